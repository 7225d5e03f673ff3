using System.Runtime.InteropServices;
using PdeBinaries.Grids;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Kernels;

namespace PdeBinaries.Solvers.Stages;

/// <summary>What all the stages of one pass back through a chain share: its settings, its scratch memory and its tally.</summary>
internal sealed class Sweep(Claim claim, SolverSettings settings, Resolution resolution, Workspace workspace, WorkMeter meter)
{
    /// <summary>Crank-Nicolson takes this many steps for one of TR-BDF2, so that its damped start is a small part of even the coarsest level.</summary>
    private const int CrankNicolsonSteps = 4;

    public ref readonly Traits Traits => ref claim.Traits;

    public SolverSettings Settings { get; } = settings;

    public Resolution Resolution { get; } = resolution;

    public Workspace Workspace { get; } = workspace;

    public WorkMeter Meter { get; } = meter;

    /// <summary>An error so far below the tolerance that every stage may make it.</summary>
    public double Negligible { get; } = settings.Allowed / (200.0 * (claim.Traits.Depth + 1));

    /// <summary>The meshes of an earlier sweep, whose cell counts this one repeats so that the two differ smoothly.</summary>
    public List<Mesh>? Pattern { get; init; }

    /// <summary>Gathers the exercise regions, if given.</summary>
    public List<ExerciseInterval>? ExerciseLog { get; init; }

    public List<Mesh> Meshes { get; } = [];

    /// <summary>The most nodes of any stage.</summary>
    public int Nodes { get; private set; }

    /// <summary>The time steps, or contour steps, of the longest run of stages.</summary>
    public int Steps => stepsByStage is null ? 0 : stepsByStage.Values.Sum();

    private Dictionary<double, int>? stepsByStage;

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
        double share = stage.Length / claim.Horizon, drift = Math.Max(stage.Peclet(Traits.LowestPower), stage.Peclet(Traits.HighestPower));
        Coefficients typical = stage.Typical(0);
        double growth = Math.Max(Math.Abs(typical.Rate), Math.Max(typical.Growth(Traits.LowestPower), typical.Growth(Traits.HighestPower))) * stage.Length;
        double coarse = Resolution.Steps > 0
            ? Math.Max(1, Math.Round(Resolution.Steps * share))
            : Math.Ceiling((Tuning.Steps * Math.Sqrt(share)) + Math.Max(0, drift + growth - 1) - 0.05) * (Settings.Scheme == Scheme.CrankNicolson ? CrankNicolsonSteps : 1);
        return new(stage.Length, (int)Math.Clamp(Math.Max(coarse, 1) * Resolution.TimeLevel, 1, 1e8), Settings.Scheme, hasExercise, Traits.MayJump);
    }

    /// <summary>Lays a stage's mesh.</summary>
    /// <returns>The mesh, and the features that the stage's solution will have.</returns>
    public (Mesh Mesh, Feature[] Smoothed) Lay(Stage stage)
    {
        double low = stage.Low.Position, high = stage.High.Position;
        List<Feature> features = Workspace.Features;
        features.Clear();
        stage.Terminal.AddFeatures(features, low, high);
        stage.Exercise?.AddFeatures(features, low, high);
        AddBarrier(features, stage.Low);
        AddBarrier(features, stage.High);
        Feature[] smoothed = stage.WantsProbeOnly ? [] : Smooth(stage, features);
        if (stage.Probe is { } probe)
        {
            features.Add(Feature.Break(probe));
        }

        // With a strong drift on a still grid, fronts travel and barriers have thin layers.
        double peclet = stage.Peclet(0), sharpening = 1 / Math.Sqrt(1 + (peclet * peclet / 4)), joint = double.PositiveInfinity;
        Span<Feature> all = CollectionsMarshal.AsSpan(features);
        foreach (ref Feature feature in all)
        {
            double deviation = Math.Max(stage.Typical(Math.Clamp(feature.Position, low, high)).Deviation(stage.Length), 1e-10);
            joint = Math.Min(joint, deviation);
            feature = feature.IsBreak ? feature with { Scale = deviation * sharpening * (stage.Exercise is not null && feature.Position != stage.Probe ? Tuning.Kink : 1) } : feature;
        }

        double power = Math.Max(-Traits.LowestPower, Traits.HighestPower);
        double widest = power > 0 || stage.Uniform is null ? Tuning.Widest / Math.Max(power, 1) : double.PositiveInfinity;
        double variance = 2 * stage.Typical(Math.Clamp(0, low, high)).Diffusion * stage.Length;
        widest /= Math.Sqrt(1 + (power * power * variance / 4));
        widest = peclet > 1 ? Math.Min(widest, Math.Sqrt(variance) * (Math.Sqrt(sharpening) + (4 / (peclet * peclet)))) : widest;
        Mesh mesh = Resolution.IsUnaligned ? Mesh.Even(low, high) : Mesh.Through(all, low, high, stage.Uniform is null ? Math.Max(joint, Math.Sqrt(variance)) : joint, widest);
        Size(mesh, stage);
        return (mesh, smoothed);
    }

    private static void AddBarrier(List<Feature> features, Edge edge)
    {
        if (edge.IsBarrier)
        {
            features.Add(Feature.Break(edge.Position));
        }
    }

    /// <summary>Each feature after the stage has blurred and carried it, without those that others cover.</summary>
    private static Feature[] Smooth(Stage stage, List<Feature> features)
    {
        double low = stage.Low.Position, high = stage.High.Position;
        Span<Feature> kept = features.Count <= 16 ? stackalloc Feature[2 * features.Count] : new Feature[2 * features.Count];
        int count = 0;
        foreach (Feature feature in features)
        {
            Coefficients there = stage.Typical(Math.Clamp(feature.Position, low, high));
            double own = feature.IsBreak ? 0 : feature.Scale, scale = Math.Sqrt((own * own) + (2 * there.Diffusion * stage.Length) + 1e-20);
            double carried = there.Drift * stage.Length;
            Keep(kept, ref count, new(feature.Position - stage.Shift - Math.Clamp(carried, feature.Position - high, Math.Max(feature.Position - high, feature.Position - low)), scale));
            if (feature.IsBreak && (stage.Exercise is not null || feature.Position == low || feature.Position == high))
            {
                // A barrier or an exercise right holds its place, behind a layer as thin as diffusion over drift.
                Keep(kept, ref count, new(feature.Position - stage.Shift, Math.Min(scale, Math.Max(2 * there.Diffusion / Math.Abs(there.Drift), 1e-10))));
            }
        }

        return [.. kept[..count]];
    }

    private static void Keep(Span<Feature> kept, ref int count, Feature feature)
    {
        int remaining = 0;
        foreach (Feature other in kept[..count])
        {
            if (other.Scale <= feature.Scale && other.ScaleAt(feature.Position) <= 1.1 * feature.Scale)
            {
                return;
            }
        }

        foreach (Feature other in kept[..count])
        {
            kept[remaining] = other;
            remaining += feature.ScaleAt(other.Position) <= 1.1 * other.Scale ? 0 : 1;
        }

        kept[remaining] = feature;
        count = remaining + 1;
    }

    private void Size(Mesh mesh, Stage stage)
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

internal static class Tuning
{
    public static readonly double Steps = Get("STEPS", 2);
    public static readonly double Widest = Get("WIDEST", 0.8);
    public static readonly double Fine = Get("FINE", 0.56);
    public static readonly double StepFine = Get("STEPFINE", 0.9);
    public static readonly double Kink = Get("KINK", 0.3);
    public static readonly double Cell = Get("CELL", 3);
    public static readonly double Get2 = Get("PROBE", 1);
    public static readonly double Smooth = Get("SMOOTH", 0.1);
    public static readonly int Damp = (int)Get("DAMP", 1);
    public static readonly double Trace = Get("TRACE", 0);

    public static double Get(string name, double usual) => Environment.GetEnvironmentVariable(name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : usual;
}
