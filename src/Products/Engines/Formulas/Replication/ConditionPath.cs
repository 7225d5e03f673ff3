using System.Globalization;
using PdeBinaries.Analytic;
using PdeBinaries.Markets;

namespace PdeBinaries.Products.Formulas;

/// <summary>
/// The conditions met so far on the way to a payment, as a list linked from the latest backwards. Legs that begin
/// alike share those links.
/// </summary>
/// <param name="before">The earlier conditions.</param>
/// <param name="date">The date of the latest.</param>
/// <param name="ranges">The log-prices that meet it, in rising order.</param>
/// <param name="origin">The price at log-price 0.</param>
internal sealed class ConditionPath(ConditionPath? before, double date, Interval[] ranges, double origin)
{
    /// <summary>A level with no more than twelve digits is taken to have been typed.</summary>
    private const string TypedFormat = "G12";

    /// <summary>The binaries with these conditions that have been integrated so far.</summary>
    private readonly Dictionary<(double Power, double? Barrier), PowerBinary> binaries = [];

    public ConditionPath? Before { get; } = before;

    /// <summary>The number of conditions.</summary>
    public int Count { get; } = 1 + (before?.Count ?? 0);

    public PriceCondition LastCondition => field ??= new(date, ranges.Select(InPrices));

    /// <summary>The price at a log-price, rounded to give back a level as it was typed if it had few digits.</summary>
    public static double PriceAt(double logPrice, double origin)
    {
        double price = origin * Math.Exp(logPrice);
        string digits = price.ToString(TypedFormat, CultureInfo.InvariantCulture);
        double typed = double.Parse(digits, CultureInfo.InvariantCulture);
        double rounding = 4 * Estimate.Rounding * (1 + Math.Abs(logPrice)) * price;
        return Math.Abs(typed - price) <= rounding ? typed : price;
    }

    /// <summary>The path up to each of its conditions, the shortest first.</summary>
    public Stack<ConditionPath> Prefixes()
    {
        Stack<ConditionPath> prefixes = [];
        for (ConditionPath? prefix = this; prefix is not null; prefix = prefix.Before)
        {
            prefixes.Push(prefix);
        }

        return prefixes;
    }

    /// <summary>The same conditions on <c>direction * y + offset</c> in place of the log-price y.</summary>
    public ConditionPath Moved(double direction, double offset)
    {
        ConditionPath? moved = null;
        foreach (ConditionPath prefix in Prefixes())
        {
            moved = prefix.WithLastMoved(moved, direction, offset);
        }

        return moved!;
    }

    /// <summary>
    /// The value of the binary with these conditions, or of its image in a barrier. Each condition is integrated once
    /// for all the legs that share it.
    /// </summary>
    public Estimate Value(Market market, double power, double? barrier, Action onIntegral)
    {
        (double, double?) key = (power, barrier);
        Stack<ConditionPath> unintegrated = [];
        ConditionPath? integrated = this;
        while (integrated is not null && !integrated.binaries.ContainsKey(key))
        {
            unintegrated.Push(integrated);
            integrated = integrated.Before;
        }

        PowerBinary binary = integrated?.binaries[key] ?? new(market, power, barrier);
        foreach (ConditionPath prefix in unintegrated)
        {
            onIntegral();
            binary = binary.Then(prefix.LastCondition);
            prefix.binaries[key] = binary;
        }

        return binary.Value();
    }

    private Interval InPrices(Interval range) => new(PriceAt(range.Lower, origin), PriceAt(range.Upper, origin));

    private ConditionPath WithLastMoved(ConditionPath? movedBefore, double direction, double offset)
    {
        IEnumerable<Interval> oriented =
            direction > 0 ? ranges : ranges.Reverse().Select(range => new Interval(-range.Upper, -range.Lower));
        return new(movedBefore, date, [.. oriented.Select(range => range.Shift(offset))], origin);
    }
}
