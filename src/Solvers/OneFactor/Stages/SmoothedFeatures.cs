using PdeBinaries.Grids;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>What is left of a stage's features for the stage before it to resolve.</summary>
internal ref struct SmoothedFeatures(Span<Feature> slots)
{
    /// <summary>A feature is dropped if another's mesh is at most this many times too coarse for it.</summary>
    private const double Slack = 1.1;

    private const double LeastScale = 1e-10;
    private const int MostOnStack = 32;

    private readonly Span<Feature> slots = slots;
    private int count;

    /// <summary>Each feature after the stage has blurred and carried it, without those that others cover.</summary>
    public static Feature[] After(MarketStage stage, List<Feature> features)
    {
        double low = stage.Low.Position;
        double high = stage.High.Position;
        int room = 2 * features.Count;
        var kept = new SmoothedFeatures(room <= MostOnStack ? stackalloc Feature[room] : new Feature[room]);
        foreach ((double position, double ownScale, bool isBreak) in features)
        {
            Coefficients there = stage.Typical(Math.Clamp(position, low, high));
            double ownVariance = isBreak ? 0 : ownScale * ownScale;
            double scale = Math.Sqrt(ownVariance + (2 * there.Diffusion * stage.Length) + (LeastScale * LeastScale));

            // The drift carries it no further than the grid's ends.
            double leastCarried = position - high;
            double carried = Math.Clamp(
                there.Drift * stage.Length,
                leastCarried,
                Math.Max(leastCarried, position - low)
            );
            kept.Add(new(position - stage.Shift - carried, scale));

            bool holdsItsPlace = isBreak && (stage.HasObstacle || position == low || position == high);
            if (holdsItsPlace)
            {
                // A barrier or an exercise right leaves a layer as thin as diffusion over drift.
                double layer = Math.Max(2 * there.Diffusion / Math.Abs(there.Drift), LeastScale);
                kept.Add(new(position - stage.Shift, Math.Min(scale, layer)));
            }
        }

        return [.. kept.slots[..kept.count]];
    }

    private void Add(Feature feature)
    {
        foreach (Feature other in slots[..count])
        {
            if (other.Scale <= feature.Scale && other.Covers(feature, Slack))
            {
                return;
            }
        }

        int remaining = 0;
        foreach (Feature other in slots[..count])
        {
            if (!feature.Covers(other, Slack))
            {
                slots[remaining++] = other;
            }
        }

        slots[remaining] = feature;
        count = remaining + 1;
    }
}
