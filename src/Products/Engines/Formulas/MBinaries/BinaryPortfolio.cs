using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>A static portfolio of M-binaries.</summary>
internal sealed class BinaryPortfolio(List<(double Quantity, MBinaryFormula Binary)> legs, double power) : LognormalFormula
{
    public override (double First, double Last) Observed
    {
        get
        {
            double[] dates = [.. legs.SelectMany(leg => leg.Binary.Observations).Select(factor => factor.Date)];
            return dates.Length == 0 ? (double.PositiveInfinity, 0) : (dates.Min(), dates.Max());
        }
    }

    public override double Power => power;

    public static BinaryPortfolio Of(MBinary binary)
    {
        Observation[] Product(double[] powers) => [.. powers.Select((power, k) => new Observation(binary.Assets[k], binary.Dates[k], power))];
        IEnumerable<PowerCondition> conditions = binary.Conditions.Select((row, j) => new PowerCondition(Product(row), binary.ConditionLevels[j], binary.Sides[j] == Side.Above));
        return new([(1, new(Product(binary.Powers), conditions, binary.Expiry))], binary.Powers.Sum(Math.Abs));
    }

    /// <summary>Skipper and Buchen's (43) to (48), each leg with the barriers' conditions as in (54).</summary>
    public static BinaryPortfolio Of(Rainbow rainbow, int assets)
    {
        double expiry = rainbow.Expiry;
        (bool onMax, bool paysAbove, double quantity) = rainbow.Pays switch
        {
            RainbowPayoff.BestOf or RainbowPayoff.CallOnMax => (true, true, 1),
            RainbowPayoff.WorstOf => (false, false, 1),
            RainbowPayoff.CallOnMin => (false, true, 1),
            RainbowPayoff.PutOnMax => (true, false, -1),
            _ => (false, false, -1),
        };
        PowerCondition[] alive = [.. rainbow.MonitoringDates.SelectMany(date => rainbow.LowerBarriers
            .Select((barrier, asset) => new PowerCondition([new(asset, date)], barrier, Above: true) { Strict = true })
            .Where(condition => condition.Level > 0))];
        MBinaryFormula Leg(Observation[] payoff, IEnumerable<PowerCondition> conditions) => new(payoff, alive.Concat(conditions), expiry);

        List<(double, MBinaryFormula)> legs = [];
        for (int paid = 0; paid < assets; paid++)
        {
            // Of assets that are certain to tie, the first is the one paid.
            Observation price = new(paid, expiry);
            IEnumerable<PowerCondition> extreme = Enumerable.Range(0, assets).Where(other => other != price.Asset)
                .Select(other => new PowerCondition([price, new(other, expiry, -1)], 1, onMax) { Strict = other < price.Asset });
            legs.Add((quantity, Leg([price], rainbow.Strike is { } level ? extreme.Append(new([price], level, paysAbove)) : extreme)));
        }

        if (rainbow.Strike is { } strike)
        {
            // No asset passes the strike: then the cash is the extreme, or an option on the far extreme is exercised.
            bool cashIsExtreme = onMax == paysAbove;
            MBinaryFormula nonePasses = Leg([], Enumerable.Range(0, assets).Select(asset => new PowerCondition([new(asset, expiry)], strike, !onMax) { Strict = cashIsExtreme }));
            legs.Add(((cashIsExtreme ? quantity : -quantity) * strike, nonePasses));
            if (rainbow.Pays is RainbowPayoff.CallOnMax or RainbowPayoff.PutOnMin)
            {
                legs.Add((-quantity * strike, Leg([], [])));
            }
        }

        return new(legs, 1);
    }

    public override Estimate Value(Lognormals model, Budget budget) => legs.Aggregate(
        default(Estimate), (sum, leg) => sum.Plus(leg.Binary.Value(model, budget.Share(legs.Count).Per(leg.Quantity)).Times(leg.Quantity)));

    public override IEnumerable<(double Mean, double Deviation)> Edges(Lognormals model) =>
        legs.SelectMany(leg => leg.Binary.Margins(model)).Select(margin => (margin.Mean.Value, margin.Deviation));
}
