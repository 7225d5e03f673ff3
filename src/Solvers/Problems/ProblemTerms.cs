using System.Collections.Immutable;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.OneFactor;
using static System.FormattableString;

namespace PdeBinaries.Solvers.Problems;

/// <summary>The value just before a date, at a point, from the whole function just after it.</summary>
/// <param name="Date">The date.</param>
/// <param name="Apply">The condition.</param>
/// <param name="Destination">Where x jumps to, if that is what the condition does.</param>
internal sealed record ConnectingCondition(
    double Date,
    Func<double, Func<double, double>, double> Apply,
    Func<double, double>? Destination = null
);

/// <summary>All that a <see cref="BackwardProblem"/> has been told.</summary>
internal sealed record ProblemTerms(ParabolicOperator Equation, double Expiry, Func<double, double> Terminal)
{
    public double[] Nodes { get; init; } = [];

    public double[] Dates { get; init; } = [];

    public Edge? Lower { get; init; }

    public Edge? Upper { get; init; }

    public Func<double, double, double>? Obstacle { get; init; }

    public bool ObstacleMoves { get; init; }

    public ImmutableList<ConnectingCondition> Conditions { get; init; } = [];

    /// <summary>The terminal value, checked.</summary>
    public double TerminalAt(double x) => Finite(Terminal(x), "terminal", x);

    /// <summary>The obstacle, checked, and finite even where there is none.</summary>
    public double ObstacleAt(double x, double time) =>
        Finite(
            Math.Max(Obstacle?.Invoke(x, time) ?? double.NegativeInfinity, Complementarity.Obstacle.None),
            "obstacle",
            x
        );

    /// <summary>
    /// The value on a date, from that just after it: its conditions in order, and then the obstacle, since the holder
    /// may still exercise before them.
    /// </summary>
    public Func<double, double> Connect(
        double date,
        IEnumerable<ConnectingCondition> conditions,
        Func<double, double> after
    )
    {
        Func<double, double> held = conditions.Aggregate(after, (later, condition) =>
            x => Finite(condition.Apply(x, later), "condition", x)
        );
        return Obstacle is null ? held : x => Math.Max(held(x), ObstacleAt(x, date));
    }

    /// <summary>The ends of the stages from a time to expiry, in rising order.</summary>
    public double[] StageDates(double from)
    {
        List<double> dates = [from, Expiry, .. Dates, .. Conditions.Select(condition => condition.Date)];
        if (Equation.Market is { } market)
        {
            var dynamics = new Dynamics(market, Expiry);
            for (double knot = from; knot < Expiry; knot = dynamics.NextKnot(knot, Expiry))
            {
                dates.Add(knot);
            }
        }

        return [.. dates.Where(date => date >= from).Distinct().Order()];
    }

    private static double Finite(double value, string field, double x) =>
        double.IsFinite(value)
            ? value
            : throw new InvalidInputException(field, Invariant($"must be finite, but is {value} at x = {x}"));
}
