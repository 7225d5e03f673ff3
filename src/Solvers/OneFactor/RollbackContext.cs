using PdeBinaries.Grids;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>What all the stages of one pass back through a chain share: its settings, its scratch memory and its tally.</summary>
internal sealed class RollbackContext(Claim claim, SolverSettings settings, Resolution resolution, Workspace workspace, WorkMeter meter)
{
    /// <summary>Crank-Nicolson takes this many steps for one of TR-BDF2, so that its damped start is a small part of even the coarsest level.</summary>
    private const int CrankNicolsonSteps = 4;

    /// <summary>The coarse time steps of a stage that lasts the whole life, without a strong drift.</summary>
    private const double UsualSteps = 2;

    private Dictionary<double, int>? stepsByStage;

    public ref readonly ClaimSummary Summary => ref claim.Summary;

    public SolverSettings Settings { get; } = settings;

    public Resolution Resolution { get; } = resolution;

    public Workspace Workspace { get; } = workspace;

    public WorkMeter Meter { get; } = meter;

    /// <summary>An error so far below the tolerance that every stage may make it.</summary>
    public double Negligible { get; } = settings.Allowed / (200.0 * (claim.Summary.Depth + 1));

    /// <summary>The meshes of an earlier sweep, whose cell counts this one repeats so that the two differ smoothly.</summary>
    public List<Mesh>? Pattern { get; init; }

    /// <summary>Gathers the exercise regions, if given.</summary>
    public List<ExerciseInterval>? ExerciseLog { get; init; }

    public List<Mesh> Meshes { get; } = [];

    /// <summary>The most nodes of any stage.</summary>
    public int Nodes { get; private set; }

    /// <summary>The time steps, or contour steps, of the longest run of stages.</summary>
    public int Steps => stepsByStage is null ? 0 : stepsByStage.Values.Sum();

    public void CountSteps(Stage stage, int steps)
    {
        if (Resolution.Cells > 0)
        {
            stepsByStage ??= [];
            stepsByStage[stage.To] = Math.Max(steps, stepsByStage.GetValueOrDefault(stage.To));
        }
    }

    /// <summary>The time steps for a stage; claims solved side by side share them.</summary>
    public TimeGrid TimeGridFor(Stage stage, bool hasExercise)
    {
        double share = stage.Length / claim.Horizon, drift = Math.Max(stage.Peclet(Summary.LowestPower), stage.Peclet(Summary.HighestPower));
        Coefficients typical = stage.Central;
        double growth = Math.Max(Math.Abs(typical.Rate), Math.Max(typical.Growth(Summary.LowestPower), typical.Growth(Summary.HighestPower))) * stage.Length;
        double coarse = Resolution.Steps > 0
            ? Math.Max(1, Math.Round(Resolution.Steps * share))
            : Math.Ceiling((UsualSteps * Math.Sqrt(Math.Sqrt(share))) + Math.Max(0, drift + growth - 1) - 0.05) * (Settings.Scheme == Scheme.CrankNicolson ? CrankNicolsonSteps : 1);

        // From level 2 on, every level must damp the same number of steps, or its error would not be regular.
        bool dampsJump = Resolution.Steps == 0 && Settings.Scheme == Scheme.CrankNicolson && hasExercise && Summary.MayJump;
        coarse = dampsJump ? Math.Max(coarse, 1.5 * TimeGrid.StepsToDampJump) : coarse;
        return new(stage.Length, (int)Math.Clamp(Math.Max(coarse, 1) * Resolution.TimeLevel, 1, 1e8), Settings.Scheme, hasExercise, Summary.MayJump);
    }

    /// <summary>Lays a stage's mesh.</summary>
    /// <returns>The mesh, and the features that the stage's solution will have.</returns>
    public (Mesh Mesh, Feature[] Smoothed) Lay(Stage stage)
    {
        List<Feature> features = Workspace.Features;
        StageMesh.Gather(stage, features);
        Feature[] smoothed = stage.WantsProbeOnly ? [] : StageMesh.Smooth(stage, features);
        bool startsBoundary = stage.Exercise is not null && (Summary.MayJump || stage.To == claim.Horizon);
        Mesh mesh = Resolution.IsUnaligned
            ? Mesh.Even(stage.Low.Position, stage.High.Position)
            : StageMesh.Lay(stage, features, Math.Max(-Summary.LowestPower, Summary.HighestPower), startsBoundary);
        Size(mesh);
        return (mesh, smoothed);
    }

    private void Size(Mesh mesh)
    {
        if (Pattern is not null && Meshes.Count < Pattern.Count && Pattern[Meshes.Count] is var pattern && Resembles(mesh, pattern))
        {
            mesh.Follow(pattern);
        }
        else if (Resolution.Cells > 0)
        {
            mesh.Share(Resolution.Cells);
        }
        else
        {
            mesh.Divide(Resolution.Fineness);
        }

        Meshes.Add(mesh);
        Meter.Spend((double)mesh.Cells * Math.Max(Resolution.Level, Resolution.ExtrapolatesStages ? 11 : 1), 1);
        Nodes = Math.Max(Nodes, mesh.Nodes(Resolution.Level));
    }

    private static bool Resembles(Mesh mesh, Mesh pattern)
    {
        bool same = mesh.Segments.Length == pattern.Segments.Length;
        for (int i = 0; same && i < mesh.Segments.Length; i++)
        {
            same = Math.Abs(mesh.Segments[i].Demand - pattern.Segments[i].Demand) < 0.3 + (0.1 * pattern.Segments[i].Demand);
        }

        return same;
    }
}
