using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>The error that a Greek may have: a share of its own size, plus an amount.</summary>
internal readonly record struct GreekAim(double Share, double Amount)
{
    private const double Tolerances = 100;

    /// <summary>The share of the trade's size that stands beside a Greek's own.</summary>
    private const double ShareOfSize = 0.1;

    /// <summary>The aim of theta, vega and the rhos, which are amounts of money as the price is.</summary>
    public static GreekAim Of(Trade trade, PricingOptions options)
    {
        double share = Tolerances * options.Tolerance;
        return new(share / options.BaseOverSize, share * ShareOfSize * trade.Size);
    }

    public static GreekAim operator *(double factor, GreekAim aim) => new(factor * aim.Share, factor * aim.Amount);

    /// <summary>The aim of a derivative in a spot: once for delta, and twice for gamma.</summary>
    public GreekAim Per(double spot) => this with { Amount = Amount / spot };

    public double Allowed(double value) => (Share * Math.Abs(value)) + Amount;

    public bool IsMetBy(Greek greek) => greek.Error <= Allowed(greek.Value);

    /// <summary>The words for the Greeks that miss their aims; null if none does.</summary>
    public string? Misses(Greeks greeks, Trade trade)
    {
        string? misses = null;
        void Judge(string name, Greek greek, GreekAim aim, int? asset = null)
        {
            if (!aim.IsMetBy(greek))
            {
                string which = asset is null || greeks.Assets.Length == 1 ? name : Invariant($"{name} {asset + 1}");
                string miss = Invariant($"{which} has {greek.Error:0.0e+0} for {aim.Allowed(greek.Value):0.0e+0}");
                misses = misses is null ? miss : $"{misses}, {miss}";
            }
        }

        for (int asset = 0; asset < greeks.Assets.Length; asset++)
        {
            double spot = trade.Market?.Spot ?? trade.MultiAssetMarket!.Spots[asset];
            AssetGreeks own = greeks.Assets[asset];
            Judge("delta", own.Delta, Per(spot), asset);
            Judge("gamma", own.Gamma, Per(spot).Per(spot), asset);
            Judge("vega", own.Vega, this, asset);
            Judge("yield_rho", own.YieldRho, this, asset);
        }

        Judge("theta", greeks.ToTime, this);
        Judge("rho", greeks.ToRate, this);
        return misses is null ? null : $"a Greek's error is above its aim: {misses}";
    }
}
