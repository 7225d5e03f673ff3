using PdeBinaries.Markets;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Problems;
using static System.FormattableString;

namespace PdeBinaries.Solvers;

/// <summary>
/// A PDE of your own in one variable x, to be solved back from an expiry to a tolerance. It may have an obstacle, and
/// connecting conditions on dates. Times are years from today. Immutable: each method returns a changed copy.
/// </summary>
/// <remarks>
/// The functions that you give are called many times, from the thread that asks for a result. Bad input throws
/// <see cref="InvalidInputException"/>; a function's bad value does so when the grid reaches it.
/// </remarks>
public sealed class BackwardProblem
{
    private readonly ProblemTerms terms;

    /// <summary>Poses <c>V_t + equation(V) = 0</c> before an expiry, with <c>V = terminal(x)</c> then.</summary>
    /// <param name="equation">The operator: <see cref="BlackScholes.InLogSpot"/>, or your own.</param>
    /// <param name="expiry">The last date.</param>
    /// <param name="terminal">The value then. It may have jumps and kinks.</param>
    public BackwardProblem(ParabolicOperator equation, double expiry, Func<double, double> terminal)
    {
        ArgumentNullException.ThrowIfNull(equation);
        ArgumentNullException.ThrowIfNull(terminal);
        terms = new(equation, Require.Date(Require.Positive(expiry, "expiry"), "expiry"), terminal);
    }

    private BackwardProblem(ProblemTerms terms) => this.terms = terms;

    internal ProblemTerms Terms => terms;

    /// <summary>
    /// Puts a node on each of some points, and fine cells around it. Name every strike, every edge of a narrow
    /// feature, and any point far from the others at which you will read the solution.
    /// </summary>
    public BackwardProblem WithNodesAt(params IEnumerable<double> points) =>
        new(terms with { Nodes = [.. terms.Nodes, .. Require.Each(points, "nodes", OnGrid)] });

    /// <summary>Ends the grid below, with a condition there.</summary>
    public BackwardProblem WithLowerBoundary(double x, Boundary condition) =>
        WithEdges(EdgeAt(x, condition, "lower_boundary"), terms.Upper);

    /// <summary>Ends the grid above, with a condition there.</summary>
    public BackwardProblem WithUpperBoundary(double x, Boundary condition) =>
        WithEdges(terms.Lower, EdgeAt(x, condition, "upper_boundary"));

    /// <summary>Keeps the solution at or above a function of x. Minus infinity means no obstacle there.</summary>
    public BackwardProblem WithObstacle(Func<double, double> obstacle)
    {
        ArgumentNullException.ThrowIfNull(obstacle);
        return new(terms with { Obstacle = (x, _) => obstacle(x), ObstacleMoves = false });
    }

    /// <summary>
    /// Keeps it at or above a function of x and time. Name any date on which that jumps, or alone holds.
    /// </summary>
    public BackwardProblem WithObstacle(Func<double, double, double> obstacle)
    {
        ArgumentNullException.ThrowIfNull(obstacle);
        return new(terms with { Obstacle = obstacle, ObstacleMoves = true });
    }

    /// <summary>Names dates on which a coefficient, a boundary condition or the obstacle jumps or bends.</summary>
    public BackwardProblem WithDates(params IEnumerable<double> dates) =>
        new(terms with { Dates = [.. terms.Dates, .. Require.Each(dates, "dates", WithinLife)] });

    /// <summary>
    /// Adds a connecting condition: the value just before a date is a function of x and of the value just after it.
    /// Those of one date are applied in the order given, each to the result of the last, and any obstacle after
    /// them all.
    /// </summary>
    public BackwardProblem At(double date, Func<double, double, double> condition)
    {
        ArgumentNullException.ThrowIfNull(condition);
        return With(new(WithinLife(date, "date"), (x, after) => condition(x, after(x))));
    }

    /// <summary>
    /// Adds a connecting condition in which x jumps on a date to a function of itself, as a price does on a dividend.
    /// A jump to beyond the grid lands on its end.
    /// </summary>
    public BackwardProblem WithJump(double date, Func<double, double> destination)
    {
        ArgumentNullException.ThrowIfNull(destination);
        double Checked(double x)
        {
            double landing = destination(x);
            if (double.IsNaN(landing) || double.IsPositiveInfinity(landing))
            {
                const string Advice = "; a dividend's is Math.Log(Math.Max(Math.Exp(x) - dividend, 0))";
                throw new InvalidInputException("destination", Invariant($"is {landing} at x = {x}{Advice}"));
            }

            return landing;
        }

        return With(new(WithinLife(date, "date"), (x, after) => after(Checked(x)), Checked));
    }

    /// <summary>Solves the problem.</summary>
    /// <param name="scheme">The time scheme; by default <see cref="TrBdf2"/>.</param>
    /// <param name="solver">For the obstacle; by default <see cref="BrennanSchwartz"/>.</param>
    /// <param name="tolerance">The error allowed in a value, in the solution's own units.</param>
    /// <exception cref="InvalidInputException">A boundary is missing, or a function gives a bad value.</exception>
    public BackwardSolution Solve(
        TimeScheme? scheme = null,
        ComplementaritySolver? solver = null,
        double tolerance = 1e-6
    ) => new(new ProblemSolver(terms, new(scheme, solver), Require.Positive(tolerance, "tolerance")));

    /// <summary>On a grid in log spot, a far point is most likely a price given in place of its log.</summary>
    private double OnGrid(double x, string field)
    {
        const double FarthestFromSpot = 40;
        double logSpot = terms.Equation.Market is { } market ? Math.Log(market.Spot) : x;
        if (Math.Abs(Require.Finite(x, field) - logSpot) > FarthestFromSpot)
        {
            throw new InvalidInputException(
                field,
                Invariant($"must be the log of a price, near the spot's ({logSpot}), but is {x}")
            );
        }

        return x;
    }

    private Edge EdgeAt(double x, Boundary condition, string field)
    {
        ArgumentNullException.ThrowIfNull(condition);
        return new(OnGrid(x, field), condition);
    }

    private BackwardProblem WithEdges(Edge? lower, Edge? upper)
    {
        if (upper?.Position <= lower?.Position)
        {
            throw new InvalidInputException(
                "upper_boundary",
                Invariant($"must be above lower_boundary ({lower?.Position}), but is {upper?.Position}")
            );
        }

        return new(terms with { Lower = lower, Upper = upper });
    }

    private BackwardProblem With(ConnectingCondition condition) =>
        new(terms with { Conditions = terms.Conditions.Add(condition) });

    private double WithinLife(double date, string field) => Require.NotAfter(date, field, terms.Expiry, "expiry");
}
