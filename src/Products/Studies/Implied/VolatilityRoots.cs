using MathNet.Numerics.RootFinding;

namespace PdeBinaries.Products.Studies;

/// <summary>
/// A volatility that gives the quote, between the nearest on either side whose prices surely differ from it.
/// </summary>
internal readonly record struct VolatilityRoot(double Value, double Low, double High);

/// <summary>Finds the roots that the samples of a <see cref="VolatilityScan"/> bracket or touch.</summary>
internal sealed class VolatilityRoots(QuoteSampler sampler)
{
    /// <param name="samples">At least one sample, in rising order of volatility.</param>
    public List<VolatilityRoot> Among(Sample[] samples)
    {
        // Between two successive samples that have a sign, or one and an end, lie only those that match the quote.
        IEnumerable<int> signed = Enumerable.Range(0, samples.Length).Where(i => samples[i].Sign != 0);
        int[] fences = [-1, .. signed, samples.Length];

        List<VolatilityRoot> roots = [];
        foreach ((int before, int after) in fences.Zip(fences.Skip(1)))
        {
            Sample left = samples[Math.Max(before, 0)];
            Sample right = samples[Math.Min(after, samples.Length - 1)];
            if (RootBetween(left, right, matches: samples[(before + 1)..after]) is { } at)
            {
                roots.Add(new(Math.Exp(at), Math.Exp(NearestMismatch(at, left)), Math.Exp(NearestMismatch(at, right))));
            }
        }

        return roots;
    }

    /// <summary>Where the price crosses the quote, or else the best match; null if there is neither.</summary>
    private double? RootBetween(Sample left, Sample right, Sample[] matches)
    {
        if (left.Sign * right.Sign < 0)
        {
            return Crossing(left, right);
        }

        return matches.Length > 0 ? matches.MinBy(sample => Math.Abs(sample.Gap)).At : null;
    }

    /// <summary>Brent's method, between samples of opposite signs.</summary>
    private double Crossing(Sample left, Sample right)
    {
        const double Accuracy = 1e-13;
        const int MostIterations = 60;

        // A gap below this fraction of its error counts as an exact zero, on which the method stops.
        const double Negligible = 0.01;

        // The gap is measured in errors, so that the trade's size does not matter. These keep that ratio finite.
        const double LeastError = 1e-290;
        const double LargestRatio = 1e100;

        double Gap(double at)
        {
            if (at == left.At)
            {
                return left.Gap;
            }

            if (at == right.At)
            {
                return right.Gap;
            }

            return sampler.Accurate(at) is { } sample && Math.Abs(sample.Gap) > Negligible * sample.Error
                ? sample.Gap
                : 0;
        }

        double scale = 1 / Math.Max(Math.Min(left.Error, right.Error), LeastError);
        double ScaledGap(double at) => Math.Clamp(scale * Gap(at), -LargestRatio, LargestRatio);

        _ = Brent.TryFindRoot(ScaledGap, left.At, right.At, Accuracy, MostIterations, out double root);
        return Math.Clamp(root, left.At, right.At);
    }

    /// <summary>Steps from a root towards a sample until the price surely differs from the quote.</summary>
    private double NearestMismatch(double root, Sample limit)
    {
        const double LeastStep = 1e-12;
        const double StepGrowth = 3;

        if (limit.Sign == 0)
        {
            return limit.At;
        }

        // The first step goes to where the chord to the limit is two errors from the quote.
        double room = Math.Abs(limit.At - root);
        double firstStep = sampler.Accurate(root) is { } atRoot ? 2 * room * atRoot.Error / Math.Abs(limit.Gap) : room;
        for (double step = Math.Max(firstStep, LeastStep); step < room; step *= StepGrowth)
        {
            if (
                sampler.Accurate(root + Math.CopySign(step, limit.At - root)) is { } sample
                && sample.Sign == limit.Sign
            )
            {
                return sample.At;
            }
        }

        return limit.At;
    }
}
