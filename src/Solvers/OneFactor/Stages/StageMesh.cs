using System.Runtime.InteropServices;
using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Decides what a stage's mesh must resolve, and what is left of that for the stage before it.</summary>
internal static class StageMesh
{
    /// <summary>The largest scale at which the price itself, e^x, is still followed well.</summary>
    private const double WidestScale = 0.8;

    /// <summary>An exercise boundary starts at a break and first moves within this share of the stage's deviation.</summary>
    private const double ExerciseSharpening = 0.3;

    public static void Gather(Stage stage, List<Feature> features)
    {
        features.Clear();
        stage.Terminal.AddFeatures(features, stage.Low.Position, stage.High.Position);
        stage.Exercise?.AddFeatures(features, stage.Low.Position, stage.High.Position);
        AddBarrier(features, stage.Low);
        AddBarrier(features, stage.High);
    }

    /// <param name="stage">The stage.</param>
    /// <param name="features">What <see cref="Gather"/> found; it is used up.</param>
    /// <param name="power">The largest power of the price, or of its inverse, that is paid.</param>
    /// <param name="startsBoundary">Whether an exercise boundary sets out from the breaks.</param>
    public static Mesh Lay(Stage stage, List<Feature> features, double power, bool startsBoundary)
    {
        if (stage.Probe is { } probe)
        {
            features.Add(Feature.Break(probe));
        }

        // With a strong drift on a still grid, fronts travel and barriers have thin layers.
        double low = stage.Low.Position, high = stage.High.Position, joint = double.PositiveInfinity;
        double peclet = stage.Peclet(0), sharpening = 1 / Math.Sqrt(1 + (peclet * peclet / 4));
        foreach (ref Feature feature in CollectionsMarshal.AsSpan(features))
        {
            double local = Math.Max(stage.Typical(Math.Clamp(feature.Position, low, high)).Deviation(stage.Length), 1e-10);
            double exercise = startsBoundary && feature.Position != stage.Probe ? ExerciseSharpening : 1;
            joint = Math.Min(joint, local);
            feature = feature.IsBreak ? feature with { Scale = local * sharpening * exercise } : feature;
        }

        // An error in a power's growth compounds over a long, volatile stage.
        double deviation = stage.Central.Deviation(stage.Length);
        double widest = power > 0 || stage.Uniform is null ? WidestScale / Math.Max(power, 1) / Math.Sqrt(1 + (power * power * deviation * deviation / 4)) : double.PositiveInfinity;
        double travel = stage.Central.Drift * stage.Length, front = deviation * (Math.Sqrt(sharpening) + (4 / (peclet * peclet)));
        if (peclet > 1 && high - low > 2 * (Math.Abs(travel) + (12 * deviation)))
        {
            AddWakes(features, travel, front);
        }
        else if (peclet > 1)
        {
            widest = Math.Min(widest, front);
        }

        return Mesh.Through(CollectionsMarshal.AsSpan(features), low, high, stage.Uniform is null ? Math.Max(joint, deviation) : joint, widest);
    }

    /// <summary>On a grid much wider than the drift's reach, only the path of each sharp feature needs fine cells.</summary>
    private static void AddWakes(List<Feature> features, double travel, double front)
    {
        foreach (Feature feature in features.ToArray())
        {
            double scale = Math.Max(feature.Scale, front);
            for (double behind = 4 * scale; behind < Math.Abs(travel) + (2 * scale); behind += 4 * scale)
            {
                features.Add(new(feature.Position - Math.CopySign(behind, travel), scale));
            }
        }
    }

    private static void AddBarrier(List<Feature> features, Edge edge)
    {
        if (edge.IsBarrier)
        {
            features.Add(Feature.Break(edge.Position));
        }
    }

    /// <summary>Each feature after the stage has blurred and carried it, without those that others cover.</summary>
    public static Feature[] Smooth(Stage stage, List<Feature> features)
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
}
