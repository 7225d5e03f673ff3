using PdeBinaries.Grids;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>How finely one pass of backward induction divides space and time.</summary>
internal readonly record struct Resolution
{
    /// <summary>The coarse time steps of a stage that lasts the whole life, without a strong drift.</summary>
    private const double StepsOfLife = 2;

    /// <summary>The part of a step that a stage may go without, which spares it a whole step more.</summary>
    private const double SparedStep = 0.05;

    private const double MostSteps = 1e8;

    /// <summary>A coarse cell's width, in local scales.</summary>
    public double Fineness { get; init; }

    /// <summary>The parts into which each coarse cell is divided.</summary>
    public int Level { get; init; }

    /// <summary>The parts into which each coarse time step is divided.</summary>
    public int TimeLevel { get; init; }

    /// <summary>If not 0, the coarse cells of every stage, in place of <see cref="Fineness"/>.</summary>
    public int Cells { get; init; }

    /// <summary>If not 0, the coarse time steps of the whole life, in place of the solver's own choice.</summary>
    public int Steps { get; init; }

    /// <summary>Whether to use an even grid that ignores strikes and the spot, to show what that costs.</summary>
    public bool IsUnaligned { get; init; }

    /// <summary>Whether each stage is solved on four levels and extrapolated, in place of one level.</summary>
    public bool ExtrapolatesStages { get; init; }

    /// <summary>Whether the caller has set the grid's size.</summary>
    public bool IsFixed => Cells > 0;

    /// <summary>A grid of so many cells and steps, each divided into the same number of parts.</summary>
    public static Resolution Fixed(int cells, int steps, int level = 1) =>
        new()
        {
            Cells = cells,
            Steps = steps,
            Level = level,
            TimeLevel = level,
        };

    public static Resolution OfLadder(int level) =>
        new()
        {
            Fineness = Ladder.Fineness,
            Level = level,
            TimeLevel = level,
        };

    /// <summary>Gives a mesh its coarse cells.</summary>
    public void Size(Mesh mesh)
    {
        if (IsFixed)
        {
            mesh.Share(Cells);
        }
        else
        {
            mesh.Divide(Fineness);
        }
    }

    /// <summary>The time steps of a stage.</summary>
    /// <param name="scheme">The scheme that takes them.</param>
    /// <param name="length">The stage's length.</param>
    /// <param name="shareOfLife">That over the whole life.</param>
    /// <param name="pace">Its drift in standard deviations, plus the log of how much values grow or decay.</param>
    /// <param name="roughness">What makes its solution rough.</param>
    public TimeGrid Times(TimeScheme scheme, double length, double shareOfLife, double pace, Roughness roughness)
    {
        // A short stage starts as roughly as a long one, so it gets more than its share of the life's steps.
        double forRoughStart = StepsOfLife * Math.Sqrt(Math.Sqrt(shareOfLife));
        double forPace = Math.Max(0, pace - 1);
        double usual = Math.Ceiling(forRoughStart + forPace - SparedStep);
        double coarse = Steps > 0 ? Math.Round(Steps * shareOfLife) : scheme.CoarseSteps(usual, roughness);
        int steps = (int)Math.Clamp(Math.Max(coarse, 1) * TimeLevel, 1, MostSteps);
        return TimeGrid.For(scheme, length, steps, roughness);
    }
}
