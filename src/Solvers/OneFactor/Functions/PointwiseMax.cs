using System.Runtime.InteropServices;
using PdeBinaries.Grids;
using PdeBinaries.Solvers.Induction;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Where and how closely to look for the crossings of two functions.</summary>
/// <param name="Range">The log-prices that matter.</param>
/// <param name="Negligible">A difference that may be ignored where the price is likeliest.</param>
/// <param name="Level">How many times finer than the functions' declared features to search.</param>
internal readonly record struct CrossingSearch(Bounds Range, double Negligible, int Level);

/// <summary>
/// The larger of two functions. It finds where they cross and splices them there, so that each kink is a node of the
/// next stage. A stretch where the difference is too slight or too unlikely to matter is left to its neighbour's
/// winner, and the difference is added to the error: otherwise rounding noise would breed kinks.
/// </summary>
internal ref struct PointwiseMax
{
    /// <summary>The samples' spacing, in local scales.</summary>
    private const double ScanFineness = 0.7;

    /// <summary>A sample starts at most this many stretches: at a dip before it, at itself, and at a break.</summary>
    private const int StretchesPerCell = 3;

    private readonly SpotFunction first;
    private readonly SpotFunction second;
    private readonly Bounds range;
    private readonly double negligible;
    private readonly Span<Stretch> stretches;
    private int count;

    private PointwiseMax(SpotFunction first, SpotFunction second, CrossingSearch search, Span<Stretch> stretches)
    {
        this.first = first;
        this.second = second;
        this.stretches = stretches;
        range = search.Range;
        negligible = search.Negligible;
    }

    /// <param name="first">One function; it wins ties.</param>
    /// <param name="second">The other.</param>
    /// <param name="search">Where to look.</param>
    /// <param name="workspace">Scratch memory.</param>
    /// <param name="firstWins">Gathers the ranges where the first function is the larger, if given.</param>
    public static SpotFunction Of(
        SpotFunction first,
        SpotFunction second,
        CrossingSearch search,
        Workspace workspace,
        List<(double From, double To)>? firstWins = null
    )
    {
        Mesh mesh = ScanMesh(first, second, search, workspace.Features);
        using Workspace.Scope scope = workspace.Open();
        Span<double> points = workspace.Take(mesh.Cells + 2);
        Span<double> gaps = workspace.Take(mesh.Cells + 2);
        int mostStretches = StretchesPerCell * (mesh.Cells + (2 * mesh.Segments.Length));
        var larger = new PointwiseMax(first, second, search, workspace.Take<Stretch>(mostStretches));
        foreach (ref readonly Segment segment in mesh.Segments.AsSpan())
        {
            int samples = Math.Max(segment.Cells, 2) + 1;
            Span<double> x = points[..samples];
            Span<double> gap = gaps[..samples];
            segment.Fill(x);
            gap.Clear();
            first.Add(Component.Value, 1, segment.Middle, x, gap);
            second.Add(Component.Value, -1, segment.Middle, x, gap);
            larger.Scan(segment.Middle, x, gap);
        }

        return larger.Splice(firstWins);
    }

    private static Mesh ScanMesh(SpotFunction first, SpotFunction second, CrossingSearch search, List<Feature> features)
    {
        (double low, double high, _, _) = search.Range;
        features.Clear();
        first.AddFeatures(features, low, high);
        second.AddFeatures(features, low, high);
        double widest = Math.Min(1, (high - low) / 4);
        var mesh = Mesh.Through(CollectionsMarshal.AsSpan(features), low, high, widest, widest);
        mesh.Divide(ScanFineness / search.Level);
        return mesh;
    }

    /// <summary>Goes through the samples of one smooth piece.</summary>
    private void Scan(double inside, ReadOnlySpan<double> x, ReadOnlySpan<double> gap)
    {
        Visit(x[0], x[0], gap[0], inside);
        for (int i = 1; i < x.Length; i++)
        {
            double before = x[i - 1];
            bool keepsSign = gap[i - 1] * gap[i] > 0;
            if (keepsSign && MayDip(gap, i))
            {
                var difference = new Difference(first, second, inside);
                if (difference.Dip(before, x[i], Math.Sign(gap[i])) is (double position, double depth))
                {
                    Visit(before, position, depth, inside);
                    before = position;
                }
            }

            Visit(before, x[i], gap[i], inside);
        }
    }

    /// <summary>Two crossings can hide in one cell, where a parabola through the samples dips towards zero.</summary>
    private readonly bool MayDip(ReadOnlySpan<double> gap, int cellEnd)
    {
        int nearer = Math.Abs(gap[cellEnd]) < Math.Abs(gap[cellEnd - 1]) ? cellEnd : cellEnd - 1;
        int centre = Math.Clamp(nearer, 1, gap.Length - 2);
        double bend = Math.Abs(gap[centre - 1] - (2 * gap[centre]) + gap[centre + 1]);
        return bend > negligible && Math.Abs(gap[nearer]) <= bend;
    }

    private void Visit(double before, double x, double gap, double inside)
    {
        bool firstWins = gap >= 0;
        bool startsStretch = count == 0 || (gap != 0 && firstWins != stretches[count - 1].FirstWins);
        if (startsStretch)
        {
            if (count > 0)
            {
                // The stretch that ends here may run right up to this sample.
                Extend(x, 0);
            }

            stretches[count++] = new()
            {
                Before = before,
                From = x,
                Inside = inside,
                FirstWins = firstWins,
            };
        }

        Extend(x, gap);
    }

    private readonly void Extend(double x, double gap)
    {
        ref Stretch stretch = ref stretches[count - 1];
        stretch.LargestGap = Math.Max(stretch.LargestGap, Math.Abs(gap));
        if (!stretch.Matters)
        {
            double likeliest = Math.Clamp(range.Centre, stretch.Before, x);
            stretch.Matters = stretch.LargestGap * range.Likelihood(likeliest) > negligible;
        }
    }

    private readonly SpotFunction Splice(List<(double From, double To)>? firstWinsIn)
    {
        bool firstWins = LowestThatMatters().FirstWins;
        SpotFunction result = firstWins ? first : second;
        double lastCrossing = double.NegativeInfinity;
        var ignored = new IgnoredGaps(range, negligible);
        for (int i = 0; i < count; i++)
        {
            Stretch stretch = stretches[i];
            if (stretch.FirstWins == firstWins)
            {
                continue;
            }

            if (!stretch.Matters)
            {
                ignored.Add(stretch.Before, i + 1 < count ? stretches[i + 1].From : range.High, stretch.LargestGap);
                continue;
            }

            var difference = new Difference(first, second, stretch.Inside);
            double crossing = difference.Zero(stretch.Before, stretch.From, rises: stretch.FirstWins);
            if (firstWins)
            {
                firstWinsIn?.Add((lastCrossing, crossing));
            }

            firstWins = stretch.FirstWins;
            lastCrossing = crossing;
            result = new Spliced(crossing, result, firstWins ? first : second, tieGoesAbove: firstWins);
        }

        if (firstWins)
        {
            firstWinsIn?.Add((lastCrossing, double.PositiveInfinity));
        }

        return ignored.AddedTo(result);
    }

    /// <summary>The lowest stretch that matters, or the last one if none does.</summary>
    private readonly Stretch LowestThatMatters()
    {
        int index = 0;
        while (index < count - 1 && !stretches[index].Matters)
        {
            index++;
        }

        return stretches[index];
    }

    /// <summary>Samples with one winner. The run starts between <see cref="Before"/> and <see cref="From"/>.</summary>
    private struct Stretch
    {
        public double Before;
        public double From;
        public double Inside;
        public double LargestGap;
        public bool FirstWins;
        public bool Matters;
    }

    /// <summary>The largest gaps left to the loser: slight ones anywhere, and unlikely ones in each tail.</summary>
    private struct IgnoredGaps(Bounds range, double negligible)
    {
        private double slight;
        private double inLowTail;
        private double inHighTail;
        private double lowTailEnd = range.Low;
        private double highTailStart = range.High;

        public void Add(double from, double to, double gap)
        {
            if (gap <= negligible)
            {
                slight = Math.Max(slight, gap);
            }
            else if (to < range.Centre)
            {
                inLowTail = Math.Max(inLowTail, gap);
                lowTailEnd = to;
            }
            else
            {
                inHighTail = Math.Max(inHighTail, gap);
                highTailStart = Math.Min(highTailStart, from);
            }
        }

        public readonly SpotFunction AddedTo(SpotFunction function)
        {
            function = WithError.Of(function, double.NegativeInfinity, double.PositiveInfinity, slight);
            function = WithError.Of(function, double.NegativeInfinity, lowTailEnd, inLowTail);
            return WithError.Of(function, highTailStart, double.PositiveInfinity, inHighTail);
        }
    }
}
