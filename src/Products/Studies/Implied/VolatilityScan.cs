namespace PdeBinaries.Products.Studies;

/// <summary>
/// Samples a price so that every volatility at which it meets a quote is bracketed. It samples the logarithm of the
/// volatility evenly, then more closely where the curve bends enough to reach the quote, and locates each peak and
/// trough near it. Between those the price is monotone, so two close roots have a sample between them, and a tangent
/// root is a sample itself.
/// </summary>
internal sealed class VolatilityScan
{
    private const int Peak = 1;
    private const int Trough = -1;
    private const int FewestCells = 8;

    /// <summary>The widest spacing of the even samples, in log-volatility.</summary>
    private const double WidestSpacing = 0.25;

    /// <summary>Cells are halved until they are about this narrow.</summary>
    private const double ClosestSpacing = 0.01;

    /// <summary>A peak or a trough is located to within this width.</summary>
    private const double ExtremeWidth = 1e-4;

    private readonly QuoteSampler sampler;
    private readonly SortedList<double, Sample> samples = [];

    private VolatilityScan(QuoteSampler sampler) => this.sampler = sampler;

    /// <summary>The usable samples, in rising order of volatility.</summary>
    public IList<Sample> Samples => samples.Values;

    /// <summary>Scans a range of log-volatilities.</summary>
    public static VolatilityScan Over(QuoteSampler sampler, double low, double high)
    {
        var scan = new VolatilityScan(sampler);
        scan.SampleEvenly(low, high);
        for (double spacing = WidestSpacing; spacing > ClosestSpacing; spacing /= 2)
        {
            scan.HalveCellsAtBends();
        }

        scan.LocateTurningPoints();
        return scan;
    }

    /// <summary>The lowest price of the whole range.</summary>
    public Sample Lowest() => Extreme(Trough);

    /// <summary>The highest price of the whole range.</summary>
    public Sample Highest() => Extreme(Peak);

    /// <summary>Whether the curve is far enough off its chord to hide a root between these samples.</summary>
    private static bool IsBend(Neighbourhood around)
    {
        // The curve between samples may stray this many times as far as it does at them.
        const double Safety = 4;

        (Sample left, Sample centre, Sample right) = around;
        double chord = double.Lerp(left.Gap, right.Gap, (centre.At - left.At) / (right.At - left.At));
        double bend = Math.Abs(centre.Gap - chord) - centre.Error - around.NeighbourError;
        double leastGap = Math.Min(Math.Abs(centre.Gap), Math.Min(Math.Abs(left.Gap), Math.Abs(right.Gap)));
        double leastChange = Math.Min(Math.Abs(around.AboveLeft), Math.Abs(around.AboveRight));

        bool mayReachQuote = Safety * bend > leastGap;
        bool mayTurn = Safety * bend > leastChange;
        return mayReachQuote && mayTurn;
    }

    /// <summary>
    /// Whether a sample is above or below both neighbours by more than noise, and near enough to reach the quote. A
    /// turning point may hide beside an end of the range too.
    /// </summary>
    private bool IsTurningPoint(Neighbourhood around)
    {
        // A change below this fraction of the allowed error is noise, however exact the prices are.
        const double Negligible = 1e-3;

        double height = Math.Max(Math.Abs(around.AboveLeft), Math.Abs(around.AboveRight));
        double noise = around.Centre.Error + around.NeighbourError + (Negligible * sampler.Allowed);
        bool isExtreme = around.AboveLeft * around.AboveRight >= 0;
        bool mayReachQuote = Math.Abs(around.Centre.Gap) <= (2 * height) + sampler.Allowed;
        return isExtreme && height > noise && mayReachQuote;
    }

    private void SampleEvenly(double low, double high)
    {
        int cells = Math.Max(FewestCells, (int)Math.Ceiling((high - low) / WidestSpacing));
        for (int i = 0; i <= cells; i++)
        {
            AddSample(double.Lerp(low, high, (double)i / cells));
        }
    }

    private void HalveCellsAtBends()
    {
        IEnumerable<Neighbourhood> bends = Neighbourhoods().Skip(1).SkipLast(1).Where(IsBend);
        double[] midpoints = [.. bends.SelectMany(bend => bend.Midpoints).Distinct()];
        foreach (double midpoint in midpoints)
        {
            AddSample(midpoint);
        }
    }

    private void LocateTurningPoints()
    {
        Neighbourhood[] turningPoints = [.. Neighbourhoods().Where(IsTurningPoint)];
        foreach (Neighbourhood around in turningPoints)
        {
            LocateExtreme(around, side: Math.Sign(around.AboveLeft + around.AboveRight));
        }
    }

    /// <summary>Samples roughly, and again accurately if that is within a few errors of the quote.</summary>
    private void AddSample(double at)
    {
        const double NearInErrors = 4;

        Sample? sample = sampler.Rough(at);
        if (sample is { } rough && rough.Error > sampler.Allowed && Math.Abs(rough.Gap) <= NearInErrors * rough.Error)
        {
            sample = sampler.Accurate(at);
        }

        if (sample is { } usable)
        {
            samples[at] = usable;
        }
    }

    private Sample Extreme(int side) => LocateExtreme(Neighbourhoods().MaxBy(around => side * around.Centre.Gap), side);

    /// <summary>Finds a <see cref="Peak"/> or a <see cref="Trough"/> by golden-section search, and keeps it.</summary>
    private Sample LocateExtreme(Neighbourhood around, int side)
    {
        // (3 - sqrt(5)) / 2.
        const double GoldenSection = 0.3819660112501051;

        // Prices that differ by less than this fraction of their error are as good as equal.
        const double Flatness = 0.01;

        double low = around.Left.At;
        double high = around.Right.At;
        Sample best = sampler.Accurate(around.Centre.At) ?? samples[around.Centre.At];
        while (high - low > ExtremeWidth)
        {
            double fartherEnd = best.At - low > high - best.At ? low : high;
            double trialAt = best.At + (GoldenSection * (fartherEnd - best.At));
            Sample? trial = sampler.Accurate(trialAt);
            double change = (trial?.Gap - best.Gap) ?? 0;
            bool isFlat = high - low < ClosestSpacing && Math.Abs(change) < Flatness * best.Error;

            // The worse of the two points becomes an end of the bracket.
            double worseAt = trialAt;
            if (trial is { } better && side * better.Gap > side * best.Gap)
            {
                worseAt = best.At;
                best = better;
            }

            if (isFlat)
            {
                break;
            }

            if (worseAt < best.At)
            {
                low = worseAt;
            }
            else
            {
                high = worseAt;
            }
        }

        // An extreme that stops short of the quote by less than the tolerance touches it.
        bool stopsShort = side * best.Gap < 0;
        Sample extreme = stopsShort ? best with { Error = Math.Max(best.Error, sampler.Allowed) } : best;
        samples[extreme.At] = extreme;
        return extreme;
    }

    private IEnumerable<Neighbourhood> Neighbourhoods()
    {
        int last = Samples.Count - 1;
        for (int i = 0; i <= last; i++)
        {
            yield return new(Samples[Math.Max(i - 1, 0)], Samples[i], Samples[Math.Min(i + 1, last)]);
        }
    }

    /// <summary>A sample between its neighbours. At an end of the range it stands in for the missing one.</summary>
    private readonly record struct Neighbourhood(Sample Left, Sample Centre, Sample Right)
    {
        public double AboveLeft => Centre.Gap - Left.Gap;

        public double AboveRight => Centre.Gap - Right.Gap;

        public double NeighbourError => Math.Max(Left.Error, Right.Error);

        public double[] Midpoints => [(Left.At + Centre.At) / 2, (Centre.At + Right.At) / 2];
    }
}
