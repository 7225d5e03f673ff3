using PdeBinaries.Markets;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Pde;

/// <summary>A one-asset trade as a problem in one variable. Its price is <c>Offset + Scale * value</c>.</summary>
/// <param name="Problem">The problem.</param>
/// <param name="Scale">The price of one unit of the problem's value.</param>
/// <param name="Offset">The part of the price that is known outright.</param>
internal readonly record struct Reduction(ClaimProblem Problem, double Scale = 1, double Offset = 0)
{
    /// <summary>How the problem goes with the spot; null if its variable is the log of the asset's own price.</summary>
    public SpotDependence? OnSpot { get; init; }

    /// <summary>The same once today's fixing is made, as it is when time passes; null if today has none.</summary>
    public SpotDependence? OnceFixed { get; init; }

    public bool IsInSpot => OnSpot is null;

    /// <summary>
    /// A change of variable needs prices that scale with the spot. Null if they do, and else why not.
    /// </summary>
    public static string? RefusalUnlessScaling(Market market, double expiry) =>
        market.IsLognormal && !market.PaysCashUntil(expiry)
            ? null
            : "with cash dividends or a local volatility this product needs a second state variable, "
                + "which no method here has";

    public double PriceOf(double value) => Offset + (Scale * value);
}

/// <summary>How a reduced problem moves with the log of the spot.</summary>
/// <param name="PowerOfScale">The power of the spot that the scale goes with.</param>
/// <param name="Slope">The slope of the problem's variable.</param>
/// <param name="Curvature">Its curvature, which is 0 if it is the log of a power of the spot.</param>
internal readonly record struct SpotDependence(double PowerOfScale, double Slope, double Curvature = 0);
