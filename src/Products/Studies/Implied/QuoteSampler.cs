using static System.FormattableString;

namespace PdeBinaries.Products.Studies;

/// <summary>
/// Prices a trade against its quote at any volatility, and keeps track of those that have no usable price.
/// </summary>
/// <param name="trade">The trade.</param>
/// <param name="quote">The price to match.</param>
/// <param name="options">How to price.</param>
/// <param name="asset">With several assets, the index of the one whose volatility varies.</param>
internal sealed class QuoteSampler(Trade trade, double quote, PricingOptions options, int asset)
{
    /// <summary>The tolerance that will do far from the quote.</summary>
    private const double RoughTolerance = 1e-3;

    /// <summary>An inexact price is of no use if its error is over this fraction of the trade's size.</summary>
    private const double UselessError = 0.02;

    /// <summary>The rounding noise of a price on a fixed grid, as a fraction of the trade's size.</summary>
    private const double FixedGridNoise = 1e-12;

    private const double RelativeRounding = 1e-15;

    private readonly double size = trade.Size;
    private double lowestUnusable = double.PositiveInfinity;
    private double highestUnusable;

    /// <summary>The error allowed in a price.</summary>
    public double Allowed => options.Tolerance * size;

    /// <summary>The first result that was of no use, if any.</summary>
    public PriceResult? FirstUnusable { get; private set; }

    /// <summary>Says which volatilities had no usable price; null if all had one.</summary>
    public string? UnusableNote =>
        FirstUnusable is null
            ? null
            : Invariant($"some volatilities from {lowestUnusable:G3} to {highestUnusable:G3} ")
                + $"have no usable price ({FirstUnusable.Message})";

    /// <summary>A sample within the allowed error; null if there is no usable price.</summary>
    public Sample? Accurate(double logVolatility) => Within(Allowed, logVolatility);

    /// <summary>A cheaper sample, which will do far from the quote; null if there is no usable price.</summary>
    public Sample? Rough(double logVolatility) =>
        Within(Math.Max(options.Tolerance, RoughTolerance) * size, logVolatility);

    /// <summary>The price at a sample's volatility. Taken from the gap, it would lose digits to a huge quote.</summary>
    public double PriceAt(Sample sample)
    {
        PriceResult price = Pricer.Price(WithVolatility(Math.Exp(sample.At)), options);
        return price.HasValue ? price.Value : quote + sample.Gap;
    }

    private Sample? Within(double allowed, double logVolatility)
    {
        double volatility = Math.Exp(logVolatility);
        PriceResult price = Pricer.Price(WithVolatility(volatility), options with { Tolerance = allowed / size });
        bool isUsable = price.HasValue && (price.Status == PriceStatus.Ok || price.Error <= UselessError * size);
        if (!isUsable)
        {
            FirstUnusable ??= price;
            lowestUnusable = Math.Min(lowestUnusable, volatility);
            highestUnusable = Math.Max(highestUnusable, volatility);
            return null;
        }

        // A fixed grid's own price is what is asked to match, whatever its distance from the true one.
        double error = options.Grid is null ? price.Error : FixedGridNoise * size;
        return new(logVolatility, price.Value - quote, error + (RelativeRounding * Math.Abs(quote)));
    }

    private Trade WithVolatility(double volatility)
    {
        if (trade.MultiAssetMarket is not { } several)
        {
            return new(trade.Contract, trade.Market!.WithVolatility(volatility));
        }

        return new(trade.Contract, several.With(asset, several.Asset(asset).WithVolatility(volatility)));
    }
}
