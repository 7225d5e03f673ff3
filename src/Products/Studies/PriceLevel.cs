using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>A price that a contract names.</summary>
/// <param name="Name">What it is: <c>strike</c>, <c>barrier</c> or <c>level</c>.</param>
/// <param name="Price">The price.</param>
public readonly record struct PriceLevel(string Name, double Price)
{
    /// <summary>A contract's levels in rising order, each price once.</summary>
    internal static PriceLevel[] Of(Contract contract) =>
        [
            .. contract
                .Levels.Where(level => level.Price > 0 && double.IsFinite(level.Price))
                .DistinctBy(level => level.Price)
                .OrderBy(level => level.Price),
        ];

    /// <summary>The standard deviation of the log-price by a date, at today's spot.</summary>
    internal static double Deviation(Market market, double date) =>
        market.LocalVolatility is { } surface
            ? surface.At(market.Spot, date / 2) * Math.Sqrt(date)
            : Math.Sqrt(market.Variance.Integral(0, date));

    internal static IEnumerable<PriceLevel> Strike(double? price) => Named("strike", price);

    internal static IEnumerable<PriceLevel> Barriers(params double?[] prices) => Named("barrier", prices);

    internal static IEnumerable<PriceLevel> Within(Claim claim) =>
        claim.AllParts().SelectMany(part => part.Accept(OwnLevels.Instance, null));

    private static IEnumerable<PriceLevel> Named(string name, params double?[] prices) =>
        prices.OfType<double>().Select(price => new PriceLevel(name, price));

    /// <summary>The levels that a claim names itself, without those of its parts.</summary>
    private sealed class OwnLevels : IClaimVisitor<object?, IEnumerable<PriceLevel>>
    {
        public static readonly OwnLevels Instance = new();

        public IEnumerable<PriceLevel> Visit(Payment payment, object? state) => [];

        public IEnumerable<PriceLevel> Visit(SmoothPayment payment, object? state) => Strike(payment.Level);

        public IEnumerable<PriceLevel> Visit(DelayedPayment payment, object? state) => [];

        public IEnumerable<PriceLevel> Visit(Portfolio portfolio, object? state) => [];

        public IEnumerable<PriceLevel> Visit(PowerUnits units, object? state) => [];

        public IEnumerable<PriceLevel> Visit(Choice choice, object? state) => [];

        public IEnumerable<PriceLevel> Visit(Branch branch, object? state) => Named("level", branch.Level);

        public IEnumerable<PriceLevel> Visit(Period period, object? state) =>
            Barriers(period.Lower?.Level, period.Upper?.Level);
    }
}
