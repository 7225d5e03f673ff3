using System.Globalization;
using PdeBinaries.Analytic;
using PdeBinaries.Markets;

namespace PdeBinaries.Products.Formulas;

/// <summary>The conditions met so far on the way to a payment, latest first. Legs that begin alike share them.</summary>
/// <param name="before">The earlier conditions.</param>
/// <param name="date">The date of this one.</param>
/// <param name="ranges">The log-prices that meet it, in rising order.</param>
/// <param name="origin">The price at log-price 0.</param>
internal sealed class Trail(Trail? before, double date, Interval[] ranges, double origin)
{
    private readonly Dictionary<(double Power, double? Barrier), BinaryPath> paths = [];

    public Trail? Before { get; } = before;

    public PriceCondition Condition => field ??= new(date, ranges.Select(range => new Interval(Price(origin, range.Lower), Price(origin, range.Upper))));

    /// <summary>The price at a log-price, rounded to give back a level as it was typed if it had few digits.</summary>
    public static double Price(double origin, double y)
    {
        double price = origin * Math.Exp(y), typed = double.Parse(price.ToString("G12", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return Math.Abs(typed - price) <= 4 * Jet.Ulp * (1 + Math.Abs(y)) * price ? typed : price;
    }

    /// <summary>This trail and those before it, earliest first.</summary>
    public Stack<Trail> Steps(Func<Trail, bool>? stopAt = null)
    {
        Stack<Trail> steps = [];
        for (Trail? step = this; step is not null && stopAt?.Invoke(step) != true; step = step.Before)
        {
            steps.Push(step);
        }

        return steps;
    }

    /// <summary>The same conditions on <c>direction * y + offset</c> in place of the log-price y.</summary>
    public Trail Moved(double direction, double offset) => Steps().Aggregate((Trail?)null, (moved, step) => step.MovedAfter(moved, direction, offset))!;

    /// <summary>The value of the binary with these conditions. Each condition is integrated once for all the legs that share it.</summary>
    public Estimate Value(Market market, double power, double? barrier, Action onStep)
    {
        foreach (Trail step in Steps(step => step.paths.ContainsKey((power, barrier))))
        {
            onStep();
            step.paths[(power, barrier)] = (step.Before?.paths[(power, barrier)] ?? new(market, power, barrier)).Then(step.Condition);
        }

        return paths[(power, barrier)].Value;
    }

    private Trail MovedAfter(Trail? earlier, double direction, double offset) =>
        new(earlier, date, [.. (direction > 0 ? ranges : ranges.Reverse().Select(range => new Interval(-range.Upper, -range.Lower))).Select(range => range.Shift(offset))], origin);
}
