using PdeBinaries.Markets;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Pde;

/// <summary>A one-asset trade as a problem in one variable. Its price is <c>Offset + Scale * value</c>.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Scale">The price of one unit of the problem's value.</param>
/// <param name="Offset">The part of the price that is known outright.</param>
internal readonly record struct Reduction(ClaimProblem Problem, double Scale = 1, double Offset = 0)
{
    /// <summary>
    /// The powers of the spot that the scale and the problem's variable go with; null if that variable is the asset's
    /// own price.
    /// </summary>
    public (double Scale, double Variable)? Powers { get; init; }

    /// <summary>The same once today's fixing is made, as it is when time passes; null if today has none.</summary>
    public (double Scale, double Variable)? PowersOnceFixed { get; init; }

    public bool IsInSpot => Powers is null;

    /// <summary>
    /// A change of variable needs prices that scale with the spot. Null if they do, and else why not.
    /// </summary>
    public static string? RefusalUnlessScaling(Market market, double expiry) =>
        market.IsLognormal && market.DividendsUntil(expiry).IsEmpty
            ? null
            : "with cash dividends or a local volatility this product needs a second state variable, "
                + "which no method here has";

    public double PriceOf(double value) => Offset + (Scale * value);
}
