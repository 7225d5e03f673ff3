using System.Runtime.InteropServices;
using PdeBinaries.Grids;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Decides what the mesh of a claim's stage must resolve, and how finely.</summary>
internal static class StageMesh
{
    /// <summary>An exercise boundary starts at a break, and first moves within this share of the deviation.</summary>
    public const double ExerciseSharpening = 0.3;

    /// <summary>The largest scale at which the price itself, e^x, is still followed well.</summary>
    private const double WidestScale = 0.8;

    private const double LeastDeviation = 1e-10;

    /// <summary>A front is felt this many standard deviations beyond the path that it travels.</summary>
    private const double FrontDeviations = 12;

    /// <summary>Along a front's path, the features are this many of its widths apart.</summary>
    private const double WidthsBetweenFeatures = 4;

    /// <summary>Lists the features of the terminal value and of the obstacle, and any barriers or wall.</summary>
    public static void Gather(MarketStage stage, List<Feature> features)
    {
        features.Clear();
        stage.Terminal.AddFeatures(features, stage.Low.Position, stage.High.Position);
        stage.Exercise?.AddFeatures(features, stage.Low.Position, stage.High.Position);
        foreach (Edge edge in (ReadOnlySpan<Edge>)[stage.Low, stage.High])
        {
            if (edge.Condition is not null)
            {
                features.Add(Feature.Break(edge.Position));
            }
        }
    }

    /// <param name="stage">The stage.</param>
    /// <param name="features">What <see cref="Gather"/> found; it is used up.</param>
    /// <param name="power">The largest power of the price, or of its inverse, that is paid.</param>
    /// <param name="startsBoundary">Whether an exercise boundary sets out from the breaks.</param>
    public static Mesh Lay(MarketStage stage, List<Feature> features, double power, bool startsBoundary)
    {
        if (stage.Probe is { } probe)
        {
            features.Add(Feature.Break(probe));
        }

        double low = stage.Low.Position;
        double high = stage.High.Position;
        double peclet = stage.Peclet(0);
        double sharpening = DriftSharpening(peclet);
        double widestAtJoint = double.PositiveInfinity;
        foreach (ref Feature feature in CollectionsMarshal.AsSpan(features))
        {
            Coefficients there = stage.Typical(Math.Clamp(feature.Position, low, high));
            double localDeviation = Math.Max(there.Deviation(stage.Length), LeastDeviation);
            widestAtJoint = Math.Min(widestAtJoint, localDeviation);
            if (feature.IsBreak)
            {
                double forExercise = startsBoundary && feature.Position != stage.Probe ? ExerciseSharpening : 1;
                feature = feature with { Scale = localDeviation * sharpening * forExercise };
            }
        }

        double deviation = stage.Central.Deviation(stage.Length);
        double widest = WidestForPowers(stage, power, deviation);
        if (peclet > 1)
        {
            widest = Math.Min(widest, ResolveFronts(stage, features, deviation, peclet));
        }

        if (stage.Uniform is null)
        {
            widestAtJoint = Math.Max(widestAtJoint, deviation);
        }

        return Mesh.Through(CollectionsMarshal.AsSpan(features), low, high, widestAtJoint, widest);
    }

    /// <summary>A strong drift on a still grid leaves a layer at each barrier: this share of the deviation.</summary>
    public static double DriftSharpening(double peclet) => 1 / Math.Sqrt(1 + (peclet * peclet / 4));

    /// <summary>An error in a power's growth compounds over a long, volatile stage. Cash needs no limit.</summary>
    private static double WidestForPowers(MarketStage stage, double power, double deviation)
    {
        if (power == 0 && stage.Uniform is not null)
        {
            return double.PositiveInfinity;
        }

        return WidestScale / Math.Max(power, 1) / Math.Sqrt(1 + (power * power * deviation * deviation / 4));
    }

    /// <summary>With a strong drift each sharp feature travels as a front, whose whole path needs fine cells.</summary>
    /// <returns>The widest scale that this leaves for the rest of the grid.</returns>
    private static double ResolveFronts(MarketStage stage, List<Feature> features, double deviation, double peclet)
    {
        double travel = stage.Central.Drift * stage.Length;
        double frontWidth = deviation * (Math.Sqrt(DriftSharpening(peclet)) + (4 / (peclet * peclet)));
        double reachOfFronts = 2 * (Math.Abs(travel) + (FrontDeviations * deviation));
        if (stage.High.Position - stage.Low.Position <= reachOfFronts)
        {
            return frontWidth;
        }

        foreach (Feature feature in features.ToArray())
        {
            double scale = Math.Max(feature.Scale, frontWidth);
            double spacing = WidthsBetweenFeatures * scale;
            for (double along = spacing; along < Math.Abs(travel) + (spacing / 2); along += spacing)
            {
                features.Add(new(feature.Position - Math.CopySign(along, travel), scale));
            }
        }

        return double.PositiveInfinity;
    }
}
