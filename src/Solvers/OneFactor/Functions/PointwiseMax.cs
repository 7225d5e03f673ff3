using System.Runtime.InteropServices;
using PdeBinaries.Grids;
using PdeBinaries.Solvers.Induction;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// The larger of two functions. It finds where they cross and splices them there, so that each kink is a node of the
/// next stage. A stretch where the difference is too slight or too unlikely to matter is left to its neighbour's
/// winner, and the difference is added to the error: otherwise rounding noise would breed kinks.
/// </summary>
internal ref struct PointwiseMax
{
    private const double ScanFineness = 0.7;

    private readonly SpotFunction first;
    private readonly SpotFunction second;
    private readonly Bounds band;
    private readonly double negligible;
    private readonly Span<Stretch> stretches;
    private int count;

    private PointwiseMax(SpotFunction first, SpotFunction second, Bounds band, double negligible, Span<Stretch> stretches)
    {
        (this.first, this.second, this.band, this.negligible) = (first, second, band, negligible);
        this.stretches = stretches;
    }

    /// <param name="first">One function; it wins ties.</param>
    /// <param name="second">The other.</param>
    /// <param name="band">The range that matters.</param>
    /// <param name="negligible">A difference that may be ignored where the price is likeliest.</param>
    /// <param name="parts">How many times finer than their declared features to search.</param>
    /// <param name="workspace">Scratch memory.</param>
    /// <param name="firstWins">Gathers the ranges where the first function is the larger, if given.</param>
    public static SpotFunction Of(SpotFunction first, SpotFunction second, Bounds band, double negligible, int parts, Workspace workspace, List<(double From, double To)>? firstWins = null)
    {
        List<Feature> features = workspace.Features;
        features.Clear();
        first.AddFeatures(features, band.Low, band.High);
        second.AddFeatures(features, band.Low, band.High);
        double widest = Math.Min(1, (band.High - band.Low) / 4);
        var mesh = Mesh.Through(CollectionsMarshal.AsSpan(features), band.Low, band.High, widest, widest);
        mesh.Divide(ScanFineness / parts);

        using Workspace.Scope scope = workspace.Open();
        Span<double> x = workspace.Take(mesh.Cells + 2), gap = workspace.Take(mesh.Cells + 2);
        var envelope = new PointwiseMax(first, second, band, negligible, workspace.Take<Stretch>(3 * (mesh.Cells + (2 * mesh.Segments.Length))));
        foreach (ref readonly Segment segment in mesh.Segments.AsSpan())
        {
            int nodes = Math.Max(segment.Cells, 2) + 1;
            segment.Fill(x[..nodes]);
            gap[..nodes].Clear();
            first.Add(Component.Value, 1, segment.Middle, x[..nodes], gap[..nodes]);
            second.Add(Component.Value, -1, segment.Middle, x[..nodes], gap[..nodes]);
            envelope.Scan(segment.Middle, x[..nodes], gap[..nodes]);
        }

        return envelope.Splice(firstWins);
    }

    private void Scan(double inside, ReadOnlySpan<double> x, ReadOnlySpan<double> gap)
    {
        Visit(x[0], x[0], gap[0], inside);
        for (int i = 1; i < x.Length; i++)
        {
            // Two crossings can hide in one cell, where a parabola through the samples dips towards zero.
            double before = x[i - 1];
            if (gap[i - 1] * gap[i] > 0 && Turn(x, gap, i, inside) is (double turn, double depth))
            {
                Visit(before, turn, depth, inside);
                before = turn;
            }

            Visit(before, x[i], gap[i], inside);
        }
    }

    private readonly (double Position, double Gap)? Turn(ReadOnlySpan<double> x, ReadOnlySpan<double> gap, int cellEnd, double inside)
    {
        int centre = Math.Clamp(Math.Abs(gap[cellEnd]) < Math.Abs(gap[cellEnd - 1]) ? cellEnd : cellEnd - 1, 1, x.Length - 2);
        double bend = Math.Abs(gap[centre - 1] - (2 * gap[centre]) + gap[centre + 1]);
        if (bend <= negligible || Math.Min(Math.Abs(gap[cellEnd]), Math.Abs(gap[cellEnd - 1])) > bend)
        {
            return null;
        }

        double low = x[cellEnd - 1], high = x[cellEnd], sign = Math.Sign(gap[cellEnd]);
        if (sign * Gap(low, inside).Slope >= 0 || sign * Gap(high, inside).Slope <= 0)
        {
            return null;
        }

        for (int halving = 0; halving < 20; halving++)
        {
            double middle = (low + high) / 2;
            LocalValue at = Gap(middle, inside);
            if (sign * at.Value < 0 && halving >= 3)
            {
                return (middle, at.Value);
            }

            (low, high) = sign * at.Slope < 0 ? (middle, high) : (low, middle);
        }

        return null;
    }

    private void Visit(double before, double x, double gap, double inside)
    {
        if (count == 0 || (gap != 0 && gap > 0 != stretches[count - 1].FirstWins))
        {
            // The stretch that ends here may run right up to this sample.
            if (count > 0)
            {
                Extend(x, 0);
            }

            stretches[count++] = new() { Before = before, From = x, Inside = inside, FirstWins = gap >= 0 };
        }

        Extend(x, gap);
    }

    private readonly void Extend(double x, double gap)
    {
        ref Stretch stretch = ref stretches[count - 1];
        stretch.Largest = Math.Max(stretch.Largest, Math.Abs(gap));
        stretch.Matters = stretch.Matters || stretch.Largest * band.Likelihood(Math.Clamp(band.Centre, stretch.Before, x)) > negligible;
    }

    private readonly SpotFunction Splice(List<(double From, double To)>? firstWins)
    {
        ReadOnlySpan<Stretch> all = stretches[..count];
        int leader = 0;
        while (leader < count - 1 && !all[leader].Matters)
        {
            leader++;
        }

        bool wins = all[leader].FirstWins;
        SpotFunction result = wins ? first : second;
        double since = double.NegativeInfinity, lowDoubt = 0, highDoubt = 0, doubt = 0, lowEnd = band.Low, highStart = band.High;
        for (int i = 0; i < count; i++)
        {
            Stretch stretch = all[i];
            double end = i + 1 < count ? all[i + 1].From : band.High;
            if (stretch.FirstWins == wins)
            {
                continue;
            }

            if (stretch.Matters)
            {
                double crossing = Crossing(stretch);
                if (wins)
                {
                    firstWins?.Add((since, crossing));
                }

                (wins, since) = (stretch.FirstWins, crossing);
                result = new Spliced(crossing, result, wins ? first : second, tieGoesAbove: wins);
            }
            else if (stretch.Largest <= negligible)
            {
                doubt = Math.Max(doubt, stretch.Largest);
            }
            else if (end < band.Centre)
            {
                (lowDoubt, lowEnd) = (Math.Max(lowDoubt, stretch.Largest), end);
            }
            else
            {
                (highDoubt, highStart) = (Math.Max(highDoubt, stretch.Largest), Math.Min(highStart, stretch.Before));
            }
        }

        if (wins)
        {
            firstWins?.Add((since, double.PositiveInfinity));
        }

        result = doubt > 0 ? new WithError(result, double.NegativeInfinity, double.PositiveInfinity, doubt) : result;
        result = lowDoubt > 0 ? new WithError(result, double.NegativeInfinity, lowEnd, lowDoubt) : result;
        return highDoubt > 0 ? new WithError(result, highStart, double.PositiveInfinity, highDoubt) : result;
    }

    /// <summary>Newton's method, kept inside its bracket by bisection.</summary>
    private readonly double Crossing(Stretch stretch)
    {
        double low = stretch.Before, high = stretch.From, x = (low + high) / 2, close = 1e-9 * (high - low);
        for (int iteration = 0; iteration < 60 && high - low > close; iteration++)
        {
            LocalValue gap = Gap(x, stretch.Inside);
            (low, high) = (stretch.FirstWins ? gap.Value > 0 : gap.Value < 0) ? (low, x) : (x, high);
            double next = x - (gap.Value / gap.Slope);
            if (Math.Abs(next - x) <= 1e4 * close && next >= stretch.Before && next <= stretch.From)
            {
                return next;
            }

            x = next > low && next < high ? next : (low + high) / 2;
        }

        // A crossing on a sample may be on a break, which it must then share exactly.
        return low == stretch.Before ? low : high == stretch.From ? high : x;
    }

    private readonly LocalValue Gap(double x, double inside) => first.At(x, inside) + (-1 * second.At(x, inside));

    /// <summary>A run of samples with one winner, which starts between <see cref="Before"/> and <see cref="From"/>.</summary>
    private struct Stretch
    {
        public double Before;
        public double From;
        public double Inside;
        public double Largest;
        public bool FirstWins;
        public bool Matters;
    }
}
