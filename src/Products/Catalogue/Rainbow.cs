using PdeBinaries.Markets;
using PdeBinaries.Products.Formulas.MBinaries;
using PdeBinaries.Products.TwoAsset;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products;

/// <summary>What a rainbow option pays.</summary>
public enum RainbowPayoff
{
    /// <summary>The largest of the assets and the strike, if there is one.</summary>
    BestOf,

    /// <summary>The smallest of the assets and the strike, if there is one.</summary>
    WorstOf,

    /// <summary>A call on the largest asset.</summary>
    CallOnMax,

    /// <summary>A call on the smallest asset.</summary>
    CallOnMin,

    /// <summary>A put on the largest asset.</summary>
    PutOnMax,

    /// <summary>A put on the smallest asset.</summary>
    PutOnMin,
}

/// <summary>An option on the best or worst of all the assets of a market (Skipper and Buchen, section 5).</summary>
public sealed class Rainbow : Contract
{
    private Rainbow(RainbowPayoff pays, double? strike, double expiry)
    {
        Pays = pays;
        Strike = strike;
        Expiry = expiry;
    }

    /// <inheritdoc/>
    public override double Expiry { get; }

    internal RainbowPayoff Pays { get; }

    /// <summary>Null only for a best-of or worst-of without cash.</summary>
    internal double? Strike { get; }

    internal bool IsAmerican { get; private init; }

    /// <summary>One for each asset, or none.</summary>
    internal double[] LowerBarriers { get; private init; } = [];

    internal double[] MonitoringDates { get; private init; } = [];

    internal override Contract? WithoutEarlyExercise => IsAmerican ? WithExercise(isAmerican: false) : null;

    internal override IEnumerable<PriceLevel> Levels =>
        [.. PriceLevel.Strike(Strike), .. PriceLevel.Barriers(LowerBarriers is [double first, ..] ? first : null)];

    /// <summary>A European rainbow. A best-of or worst-of may leave the strike, and so the cash, out.</summary>
    public static Rainbow Create(RainbowPayoff payoff, double? strike, double expiry)
    {
        bool isCallOrPut = Require.Defined(payoff, "payoff") is not (RainbowPayoff.BestOf or RainbowPayoff.WorstOf);
        if (isCallOrPut && strike is null)
        {
            throw new InvalidInputException("strike", "is required for a call or a put");
        }

        return new(
            payoff,
            strike is { } given ? Require.Positive(given, "strike") : null,
            Require.Date(expiry, "expiry")
        );
    }

    /// <summary>The same option, exercisable at any time.</summary>
    public Rainbow American() => WithExercise(isAmerican: true);

    /// <summary>The same option, dead if any asset is at or below its barrier on a monitoring date.</summary>
    public Rainbow DownAndOut(IEnumerable<double> lowerBarriers, IEnumerable<double> monitoringDates) =>
        new(Pays, Strike, Expiry)
        {
            IsAmerican = IsAmerican,
            LowerBarriers = Require.NotEmpty(
                Require.Each(lowerBarriers, "lower_barriers", Require.NotNegative),
                "lower_barriers"
            ),
            MonitoringDates = Require.Dates(monitoringDates, "monitoring_dates", Expiry),
        };

    internal override void RequireAssets(int assets)
    {
        if (assets < 2)
        {
            throw new InvalidInputException("spots", "a rainbow needs two or more assets");
        }

        if (LowerBarriers.Length > 0)
        {
            Require.Count(LowerBarriers, "lower_barriers", assets, "one for each of spots");
        }
    }

    internal override LognormalFormula FormulaOn(int assets) => new RainbowFormula(this, assets);

    internal override TwoAssetClaim OnTwoAssets(MultiAssetMarket market, double allowed) => RainbowClaim.Of(this);

    internal override Contract? AmericanAfter(double years) => IsAmerican ? After(years) : null;

    /// <summary>What is left after some years, if it is still alive.</summary>
    private Rainbow After(double years) =>
        new(Pays, Strike, Expiry - years)
        {
            IsAmerican = IsAmerican,
            LowerBarriers = LowerBarriers,
            MonitoringDates = [.. MonitoringDates.Where(date => date >= years).Select(date => date - years)],
        };

    private Rainbow WithExercise(bool isAmerican) =>
        new(Pays, Strike, Expiry)
        {
            IsAmerican = isAmerican,
            LowerBarriers = LowerBarriers,
            MonitoringDates = MonitoringDates,
        };
}
