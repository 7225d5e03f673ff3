using System.Diagnostics;
using PdeBinaries.Analytic.Multivariate;
using PdeBinaries.Markets;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>
/// A rainbow as an M-binary for each asset that may be paid, and up to two for the strike: Skipper and Buchen's (43)
/// to (48), each with the barriers' conditions as in (54).
/// </summary>
internal sealed class RainbowFormula(Rainbow rainbow, int assets) : BinaryPortfolio
{
    /// <summary>The Fourier series is short while the life holds fewer than this many of its finest steps.</summary>
    private const double MostQuickSteps = 40;

    public override string? Refusal
    {
        get
        {
            if (rainbow.IsAmerican)
            {
                return assets == 2
                    ? "an American rainbow has no exact formula; use method pde"
                    : "an American rainbow has no exact formula, and method pde takes two assets only";
            }

            int observations = assets * (rainbow.MonitoringDates.Length + 1);
            if (MBinaryFormula.IsTooLarge(conditions: observations, factors: observations, binaries: assets + 2))
            {
                return "monitoring_dates: too many for the formula; method pde takes them on two assets";
            }

            return null;
        }
    }

    public override bool IsQuick(Trade trade) =>
        !rainbow.IsAmerican && (rainbow.MonitoringDates.Length <= 1 || HasFewModes(trade.MultiAssetMarket!));

    protected override List<BinaryHolding> BuildHoldings()
    {
        PayoffShape shape = ShapeOf(rainbow.Pays);
        PowerCondition[] survival = [.. SurvivalConditions()];
        List<BinaryHolding> holdings = [];
        for (int asset = 0; asset < assets; asset++)
        {
            Hold(shape.Sign, [PriceAtExpiry(asset)], IsPaid(asset, shape));
        }

        if (rainbow.Strike is { } strike)
        {
            // If no asset passes the strike, the cash is the extreme, or an option on the far extreme is exercised.
            double cash = shape.CashCanBeExtreme ? shape.Sign * strike : -shape.Sign * strike;
            Hold(cash, payoff: [], NonePasses(strike, shape));

            // These two are the best or worst of the assets and the cash, less the cash.
            if (rainbow.Pays is RainbowPayoff.CallOnMax or RainbowPayoff.PutOnMin)
            {
                Hold(-shape.Sign * strike, payoff: [], conditions: []);
            }
        }

        return holdings;

        void Hold(double quantity, Observation[] payoff, IEnumerable<PowerCondition> conditions) =>
            holdings.Add(new(quantity, new MBinaryFormula(payoff, survival.Concat(conditions), rainbow.Expiry)));
    }

    private static PayoffShape ShapeOf(RainbowPayoff payoff) =>
        payoff switch
        {
            RainbowPayoff.BestOf or RainbowPayoff.CallOnMax => new(OnMax: true, PaysAboveStrike: true, Sign: 1),
            RainbowPayoff.WorstOf => new(OnMax: false, PaysAboveStrike: false, Sign: 1),
            RainbowPayoff.CallOnMin => new(OnMax: false, PaysAboveStrike: true, Sign: 1),
            RainbowPayoff.PutOnMax => new(OnMax: true, PaysAboveStrike: false, Sign: -1),
            RainbowPayoff.PutOnMin => new(OnMax: false, PaysAboveStrike: false, Sign: -1),
            _ => throw new UnreachableException(),
        };

    /// <summary>The barriers' Fourier series grows long as dates crowd together and as assets move as one.</summary>
    private bool HasFewModes(MultiAssetMarket market)
    {
        double[] dates = [.. rainbow.MonitoringDates.Append(rainbow.Expiry).Distinct()];
        double shortestGap = dates.Zip(dates.Skip(1), (earlier, later) => later - earlier).Min();
        double correlation = market.Correlation(0, 1);
        double finestStep = shortestGap * (1 - (correlation * correlation));
        return market.HasFlatVolatilities && finestStep > rainbow.Expiry / MostQuickSteps;
    }

    private Observation PriceAtExpiry(int asset, double power = 1) => new(asset, rainbow.Expiry, power);

    /// <summary>Each asset that has a barrier is above it on every monitoring date.</summary>
    private IEnumerable<PowerCondition> SurvivalConditions()
    {
        foreach (double date in rainbow.MonitoringDates)
        {
            for (int asset = 0; asset < rainbow.LowerBarriers.Length; asset++)
            {
                double barrier = rainbow.LowerBarriers[asset];
                if (barrier > 0)
                {
                    yield return new([new Observation(asset, date)], barrier, Above: true) { IsStrict = true };
                }
            }
        }
    }

    /// <summary>An asset is the extreme, and on the paying side of any strike.</summary>
    private IEnumerable<PowerCondition> IsPaid(int asset, PayoffShape shape)
    {
        for (int other = 0; other < assets; other++)
        {
            if (other != asset)
            {
                // Of assets that are certain to tie, the first is the one paid.
                Observation[] ratio = [PriceAtExpiry(asset), PriceAtExpiry(other, power: -1)];
                yield return new(ratio, Level: 1, Above: shape.OnMax) { IsStrict = other < asset };
            }
        }

        if (rainbow.Strike is { } strike)
        {
            yield return new([PriceAtExpiry(asset)], strike, Above: shape.PaysAboveStrike);
        }
    }

    /// <summary>Every asset is below the strike if the payoff is on the maximum, and else above it.</summary>
    private IEnumerable<PowerCondition> NonePasses(double strike, PayoffShape shape)
    {
        for (int asset = 0; asset < assets; asset++)
        {
            yield return new([PriceAtExpiry(asset)], strike, Above: !shape.OnMax) { IsStrict = shape.CashCanBeExtreme };
        }
    }

    /// <summary>How a payoff treats the extreme asset.</summary>
    /// <param name="OnMax">Whether the extreme is the highest price rather than the lowest.</param>
    /// <param name="PaysAboveStrike">Whether that asset changes hands above the strike rather than below.</param>
    /// <param name="Sign">1 if the holder receives it, and -1 if the holder delivers it.</param>
    private readonly record struct PayoffShape(bool OnMax, bool PaysAboveStrike, double Sign)
    {
        /// <summary>Whether the strike competes with the assets to be the extreme.</summary>
        public bool CashCanBeExtreme => OnMax == PaysAboveStrike;
    }
}
