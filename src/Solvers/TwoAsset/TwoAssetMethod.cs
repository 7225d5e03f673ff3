using PdeBinaries.Markets;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>How one claim is solved: by which solver, on which axes, and how far out.</summary>
/// <param name="Choice">With no scheme named, it is the semigroup where that serves, and else explicit steps.</param>
/// <param name="TakesSteps">Whether time is stepped.</param>
/// <param name="IsRegular">Whether the error falls smoothly: there is no free boundary, and nothing rings.</param>
/// <param name="Reach">The standard deviations that a grid covers on each side.</param>
/// <param name="Truncation">
/// The error of ending the grids there, and of any polygon, as a fraction of the claim's bound.
/// </param>
internal sealed record TwoAssetMethod(
    SolverChoice Choice,
    bool TakesSteps,
    bool IsRegular,
    double Reach,
    double Truncation
)
{
    /// <summary>Beyond this the assets keep to a band too thin for log-spot cells, so the axes are sheared.</summary>
    private const double MostGridCorrelation = 0.7;

    /// <summary>The most standard deviations that the ratio may drift on an axis that stands still.</summary>
    private const double MostPinnedDrift = 12;

    private const double LeastPinnedVolatility = 1e-9;

    /// <summary>A slanted free boundary crosses cells at every phase, and their errors average out.</summary>
    private const double Slant = Math.PI / 8;

    // Cutting the grids off takes one part in so many of the tolerance. A wider semigroup costs little.
    private const double TruncationPartsOfSteps = 10;
    private const double TruncationPartsOfSemigroup = 200;
    private const double LeastTruncation = 1e-15;
    private const double MostTruncation = 1e-5;

    /// <summary>
    /// Beyond four deviations a normal tail is below a tenth of exp(-reach^2 / 2). A stepped grid has four sides, each
    /// reached with twice the tail; the semigroup drops a tail at each side of each date's grid and taps.
    /// </summary>
    private const double TailsOfGrid = 0.8;

    // Stepping takes whole densities, so that its steps scale exactly. Explicit steps skip the two coarsest.
    private static readonly double[] ImplicitDensities = [2, 3, 4, 6, 8, 11, 14, 18, 24, 33, 45, 62, 86];
    private static readonly double[] ExplicitDensities = ImplicitDensities[2..];
    private static readonly double[] SemigroupDensities =
    [
        .. Enumerable.Range(0, 12).Select(rung => 2 * Math.Pow(1.25, rung)),
    ];

    /// <summary>The densities to try in turn.</summary>
    public double[] Densities =>
        this switch
        {
            { TakesSteps: false } => SemigroupDensities,
            { Choice.Scheme: null } => ExplicitDensities,
            _ => ImplicitDensities,
        };

    public LadderErrorModel ErrorModel =>
        this switch
        {
            { TakesSteps: false } => ErrorConstants.SemigroupLadder,
            { IsRegular: true } => ErrorConstants.RegularTwoAssetLadder,
            _ => ErrorConstants.IrregularTwoAssetLadder,
        };

    /// <summary>Implicit steps over the whole life for each node to a standard deviation.</summary>
    public int StepsPerDensity => IsRegular ? 2 : 6;

    /// <param name="claim">What is solved.</param>
    /// <param name="market">Its market.</param>
    /// <param name="choice">The methods asked for.</param>
    /// <param name="tolerance">The error allowed, as a fraction of the claim's bound.</param>
    public static TwoAssetMethod For(
        TwoAssetClaim claim,
        MultiAssetMarket market,
        SolverChoice choice,
        double tolerance
    )
    {
        int dates = claim.Dates().Length;
        bool isAmerican = claim.Exercise is not null;
        if (isAmerican && choice.NamesObstacleSolver)
        {
            // Explicit steps have no complementarity problem for that solver to solve.
            choice = choice with { Scheme = choice.SteppingScheme };
        }

        // No axes are independent in every stage if the volatilities change.
        bool axesTurn = dates > 1 && !market.HasFlatVolatilities;
        bool takesSteps = dates > 0 && (isAmerican || axesTurn || choice.Scheme is not null);
        bool isRegular = !takesSteps || (!isAmerican && choice.SteppingScheme.DampsJumps);
        double parts = takesSteps ? TruncationPartsOfSteps : TruncationPartsOfSemigroup;
        double truncation = Math.Clamp(tolerance / parts, LeastTruncation, MostTruncation);
        double tails = TailsOfGrid * (takesSteps ? 1 : Math.Max(dates, 1));
        double reach = Math.Sqrt(2 * Math.Log(tails / truncation));
        return new(choice, takesSteps, isRegular, reach, (dates > 0 ? truncation : 0) + claim.EdgeError);
    }

    /// <summary>Whether the line of equal prices must, and can, be a grid line.</summary>
    public static bool PinsRidge(TwoAssetClaim claim, Coordinates coordinates)
    {
        double volatility = coordinates.Volatility(Coordinates.Ratio);
        double drift = Math.Abs(coordinates.Drift(Coordinates.Ratio));
        bool canStandStill =
            volatility > LeastPinnedVolatility && drift * Math.Sqrt(claim.FixingDate) < MostPinnedDrift * volatility;
        return claim.Exercise is { HasRidge: true } && canStandStill;
    }

    public Coordinates CoordinatesFor(TwoAssetClaim claim, MultiAssetMarket market, Pair logSpots)
    {
        var independent = Coordinates.Of(market, claim.Life, logSpots);
        if (!TakesSteps)
        {
            return independent;
        }

        if (PinsRidge(claim, independent))
        {
            return independent.Pinned();
        }

        double correlation = Math.Clamp(market.Correlation(0, 1), -MostGridCorrelation, MostGridCorrelation);
        return Choice.Scheme is null
            ? independent.Turned(Slant)
            : Coordinates.Of(market, claim.Life, logSpots, correlation);
    }

    public IGridSolver Solver(TwoAssetClaim claim, Coordinates coordinates, Pair[] shifts) =>
        TakesSteps
            ? new SteppingSolver(claim, coordinates, shifts, this)
            : new SemigroupSolver(claim, coordinates, shifts, Reach);
}
