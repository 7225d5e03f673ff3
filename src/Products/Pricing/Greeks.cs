using System.Collections.ObjectModel;

namespace PdeBinaries.Products;

/// <summary>
/// A price's sensitivities, each per unit of its input and with an error bar. Curves and surfaces shift in parallel.
/// </summary>
/// <remarks>
/// Each aims at an error of 100 tolerances of its own size plus a tenth of the trade's, which is taken over the spot
/// for delta and over its square for gamma. <see cref="PriceResult.Message"/> names any that misses.
/// </remarks>
public sealed class Greeks
{
    internal Greeks(Greek delta, Greek gamma, Greek theta, Greek vega, Greek rho, Greek yieldRho)
        : this([new(delta, gamma, vega, yieldRho)], theta, rho) { }

    internal Greeks(AssetGreeks[] assets, Greek theta, Greek rho)
    {
        Assets = assets;
        ToTime = theta;
        ToRate = rho;
    }

    /// <summary>The change with the (first) asset's spot.</summary>
    public double Delta => Assets[0].Delta.Value;

    /// <summary>The change of <see cref="Delta"/> with that spot.</summary>
    public double Gamma => Assets[0].Gamma.Value;

    /// <summary>The change per calendar year that passes.</summary>
    public double Theta => ToTime.Value;

    /// <summary>The change per 1.00 of the (first) asset's volatility.</summary>
    public double Vega => Assets[0].Vega.Value;

    /// <summary>The change per 1.00 of the rate, with the yield held.</summary>
    public double Rho => ToRate.Value;

    /// <summary>The change per 1.00 of the (first) asset's yield, or of the foreign rate.</summary>
    public double YieldRho => Assets[0].YieldRho.Value;

    /// <summary>The delta to each asset.</summary>
    public IReadOnlyList<double> Deltas => Each(asset => asset.Delta.Value);

    /// <summary>The gamma to each asset's own spot.</summary>
    public IReadOnlyList<double> Gammas => Each(asset => asset.Gamma.Value);

    /// <summary>The vega to each asset's volatility.</summary>
    public IReadOnlyList<double> Vegas => Each(asset => asset.Vega.Value);

    /// <summary>The rho to each asset's yield.</summary>
    public IReadOnlyList<double> YieldRhos => Each(asset => asset.YieldRho.Value);

    /// <summary>The error bar of each, under the same name: that of delta is <c>Errors.Delta</c>.</summary>
    /// <remarks>An error bar has no error of its own, so all of <c>Errors.Errors</c> are 0.</remarks>
    public Greeks Errors => field ??= With(this, (greek, _) => new(greek.Error));

    internal AssetGreeks[] Assets { get; }

    internal Greek ToTime { get; }

    internal Greek ToRate { get; }

    internal bool IsFinite
    {
        get
        {
            Greek sum = ToTime + ToRate;
            foreach (AssetGreeks asset in Assets)
            {
                sum += asset.Delta + asset.Gamma + asset.Vega + asset.YieldRho;
            }

            return double.IsFinite(sum.Value + sum.Error);
        }
    }

    /// <summary>Each Greek combined with its like among others.</summary>
    internal Greeks With(Greeks others, Func<Greek, Greek, Greek> combine)
    {
        var assets = new AssetGreeks[Assets.Length];
        for (int i = 0; i < assets.Length; i++)
        {
            AssetGreeks own = Assets[i];
            AssetGreeks other = others.Assets[i];
            assets[i] = new(
                combine(own.Delta, other.Delta),
                combine(own.Gamma, other.Gamma),
                combine(own.Vega, other.Vega),
                combine(own.YieldRho, other.YieldRho)
            );
        }

        return new(assets, combine(ToTime, others.ToTime), combine(ToRate, others.ToRate));
    }

    /// <summary>One grid's own Greeks, with errors that are measured against converged ones.</summary>
    internal Greeks MeasuredAgainst(Greeks converged) =>
        With(converged, (own, better) => new(own.Value, Math.Abs(own.Value - better.Value) + better.Error));

    private ReadOnlyCollection<double> Each(Converter<AssetGreeks, double> read) =>
        Array.AsReadOnly(Array.ConvertAll(Assets, read));
}

/// <summary>The Greeks that each asset has of its own.</summary>
internal readonly record struct AssetGreeks(Greek Delta, Greek Gamma, Greek Vega, Greek YieldRho);
