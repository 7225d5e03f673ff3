using PdeBinaries.Grids;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// What all the stages of one pass of backward induction share: settings, scratch memory and a tally.
/// </summary>
internal sealed class RollbackContext(
    ClaimProblem problem,
    OneFactorSolver solver,
    Resolution resolution,
    Workspace workspace,
    WorkMeter meter
)
{
    /// <summary>A stage that extrapolates itself has this many coarse grids' worth of nodes.</summary>
    private const int GridsOfContourStage = 11;

    private Dictionary<double, int>? stepsByDate;

    public Dynamics Dynamics { get; } = problem.Dynamics;

    /// <summary>The problem before any bump.</summary>
    public ClaimProblem Unbumped => solver.Problem;

    public TruncatedDomain Domain { get; } = solver.Domain;

    public ref readonly ClaimSummary Summary => ref problem.Claim.Summary;

    public SolverSettings Settings => solver.Settings;

    public Resolution Resolution { get; } = resolution;

    public Workspace Workspace { get; } = workspace;

    public WorkMeter Meter { get; } = meter;

    /// <summary>An error so far below the tolerance that every stage may make it.</summary>
    public double Negligible { get; } =
        solver.Settings.Allowed / (ErrorConstants.NegligiblePartsOfStage * (problem.Claim.Summary.Depth + 1));

    public bool MayUseContour => Settings.Choice.Scheme is null;

    /// <summary>
    /// The meshes of an earlier pass, whose cell counts this one repeats so that they differ smoothly.
    /// </summary>
    public List<Mesh>? Pattern { get; init; }

    /// <summary>Gathers the exercise regions, if given.</summary>
    public List<ExerciseInterval>? ExerciseLog { get; init; }

    public List<Mesh> Meshes { get; } = [];

    /// <summary>The time steps, or contour steps, over the whole life. Only a fixed grid counts them.</summary>
    public int Steps => stepsByDate?.Values.Sum() ?? 0;

    /// <summary>The only log-price at which a value is wanted at a time; null if it is wanted everywhere.</summary>
    public double? ProbeAt(double time) => time == 0 && Settings.WantsOnePoint ? Settings.Low : null;

    /// <summary>Stages that end on the same date are solved side by side, and count once.</summary>
    public void CountSteps(Stage stage, int steps)
    {
        if (Resolution.IsFixed)
        {
            stepsByDate ??= [];
            stepsByDate[stage.To] = Math.Max(steps, stepsByDate.GetValueOrDefault(stage.To));
        }
    }

    public TimeGrid TimeGridFor(MarketStage stage, bool hasFreeBoundary)
    {
        double growth = Math.Max(Math.Abs(stage.Central.Rate) * stage.Length, stage.MostGrowth(Summary));
        return Resolution.Times(
            Settings.Choice.SteppingScheme,
            stage.Length,
            shareOfLife: stage.Length / Summary.Horizon,
            pace: stage.MostPeclet(Summary) + growth,
            new(hasFreeBoundary, Summary.MayJump)
        );
    }

    /// <summary>Lays a stage's mesh.</summary>
    /// <returns>The mesh, and the features that the stage's solution will have.</returns>
    public (Mesh Mesh, Feature[] Smoothed) Lay(MarketStage stage)
    {
        List<Feature> features = Workspace.Features;
        StageMesh.Gather(stage, features);
        Feature[] smoothed = stage.Probe is null ? SmoothedFeatures.After(stage, features) : [];
        bool startsBoundary = stage.HasObstacle && (Summary.MayJump || stage.To == Summary.Horizon);
        double power = Math.Max(-Summary.LowestPower, Summary.HighestPower);
        Mesh mesh = Resolution.IsUnaligned
            ? Mesh.Even(stage.Low.Position, stage.High.Position)
            : StageMesh.Lay(stage, features, power, startsBoundary);
        Adopt(mesh);
        return (mesh, smoothed);
    }

    /// <summary>Gives the pass's next mesh its cells, and books them.</summary>
    public void Adopt(Mesh mesh)
    {
        Mesh? pattern = Meshes.Count < Pattern?.Count ? Pattern[Meshes.Count] : null;
        if (pattern is null || !mesh.TryFollow(pattern))
        {
            Resolution.Size(mesh);
        }

        Meshes.Add(mesh);
        Meter.Spend((double)mesh.Cells * (Resolution.ExtrapolatesStages ? GridsOfContourStage : Resolution.Level), 1);
    }
}
