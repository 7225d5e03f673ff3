using PdeBinaries.Markets;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>How one claim is solved: by which solver, on which axes, and how far out.</summary>
/// <param name="Scheme">Auto is the semigroup without exercise, and explicit steps with it.</param>
/// <param name="Steps">Whether time is stepped.</param>
/// <param name="Relaxes">Whether the obstacle is met by PSOR.</param>
/// <param name="IsRegular">Whether the error falls smoothly with the spacing: no free boundary, and nothing rings.</param>
/// <param name="Reach">The standard deviations that a grid covers on each side.</param>
/// <param name="Truncation">The error of ending the grids there, as a fraction of the claim's bound.</param>
internal sealed record Method(Scheme Scheme, bool Steps, bool Relaxes, bool IsRegular, double Reach, double Truncation)
{
    /// <summary>Beyond this the assets move in a band too thin for log-spot cells, so the second axis is sheared towards it.</summary>
    private const double MostGridCorrelation = 0.7;

    /// <summary>The most standard deviations that the ratio may drift on an axis that stands still.</summary>
    private const double MostPinnedDrift = 12;

    /// <summary>The densities to try in turn. Stepping takes whole ones, so that its steps scale exactly.</summary>
    public IEnumerable<double> Densities => !Steps ? Enumerable.Range(0, 12).Select(level => 2 * Math.Pow(1.25, level))
        : new double[] { 2, 3, 4, 6, 8, 11, 14, 18, 24, 33, 45, 62, 86 }.Skip(Scheme == Scheme.Auto ? 2 : 0);

    /// <summary>Implicit steps over the whole life for each node to a standard deviation.</summary>
    public int StepsPerDensity => IsRegular ? 2 : 6;

    /// <param name="claim">What is solved.</param>
    /// <param name="scheme">The scheme asked for.</param>
    /// <param name="obstacle">The obstacle solver asked for. Naming one asks for a scheme that has a complementarity problem.</param>
    /// <param name="tolerance">The error allowed, as a fraction of the claim's bound.</param>
    public static Method For(TwoAssetClaim claim, Scheme scheme, ObstacleSolver obstacle, double tolerance)
    {
        (int dates, bool american) = (claim.Dates().Length, claim.Exercise is not null);
        scheme = american && scheme == Scheme.Auto && obstacle != ObstacleSolver.Auto ? Scheme.TrBdf2 : scheme;
        bool steps = dates > 0 && (american || scheme != Scheme.Auto);

        // A stepped grid has four sides, each reached with twice the normal tail; the semigroup drops a tail at each side
        // of each date's grid and taps. Beyond four deviations a tail is below a tenth of exp(-reach^2 / 2).
        double tails = 0.8 * (steps ? 1 : dates), truncation = Math.Clamp(tolerance / (steps ? 10 : 200), 1e-15, 1e-5);
        double reach = Math.Sqrt(2 * Math.Log(Math.Max(tails, 0.8) / truncation));
        return new(scheme, steps, american && obstacle == ObstacleSolver.Psor, !steps || (!american && scheme != Scheme.UndampedCrankNicolson), reach, dates > 0 ? truncation : 0);
    }

    /// <summary>Whether the line of equal prices must, and can, be a grid line.</summary>
    public static bool Pins(TwoAssetClaim claim, Coordinates frame)
    {
        double volatility = frame.Volatility(Coordinates.Ratio), drift = frame.Drift(Coordinates.Ratio);
        return claim.Exercise is { HasRidge: true } && volatility > 1e-9 && Math.Abs(drift) * Math.Sqrt(claim.FixingDate) < MostPinnedDrift * volatility;
    }

    public Coordinates FrameFor(TwoAssetClaim claim, MultiAssetMarket market, Pair logSpots)
    {
        Coordinates independent = Coordinates.Of(market, logSpots);

        // A free boundary that is slanted to the grid crosses cells at every phase, and their errors average out.
        return !Steps ? independent
            : Pins(claim, independent) ? independent.Pinned()
            : claim.Exercise is not null && Scheme == Scheme.Auto ? independent.Turned(Math.PI / 8)
            : Coordinates.Of(market, logSpots, Math.Clamp(market.Correlation(0, 1), -MostGridCorrelation, MostGridCorrelation));
    }

    public IGridSolver Solver(TwoAssetClaim claim, Coordinates frame, Pair[] shifts) =>
        Steps ? new SteppingSolver(claim, frame, shifts, this) : new SemigroupSolver(claim, frame, shifts, Reach);
}
