namespace PdeBinaries.Analytic.Profiles;

/// <summary>A range that held details of some width, a jump being one of no width, before a Gaussian of some deviation blurred it.</summary>
internal readonly record struct Feature(Interval Range, double Detail, double Blur)
{
    /// <summary>The widest panel that can resolve what is left.</summary>
    public double Width { get; } = double.Hypot(Detail, 5.4 * Blur);
}

/// <summary>Turns a smooth function into a <see cref="Profile"/>: panels laid by its known features, then halved until their series converge.</summary>
internal sealed class Tabulation
{
    /// <summary>Beyond this many, panels are taken as they come, and their error is charged.</summary>
    public const int MostPanels = 4000;

    /// <summary>The most by which values may vary on a panel whose error is taken relative to them.</summary>
    private const double EvenPanel = 64;

    /// <summary>The relative accuracy kept even where nothing matters, so that errors there cannot grow from date to date.</summary>
    private const double Roughest = 1e-4;

    private readonly Func<double, Jet> function;
    private readonly Region region;
    private readonly List<Piece> pieces = [default];
    private double firstSample;
    private double lastSample;
    private double relativeError;

    private Tabulation(Func<double, Jet> function, Region region) => (this.function, this.region) = (function, region);

    /// <summary>The function on the reachable part of a range, and constant beyond.</summary>
    public static Profile Of(Func<double, Jet> function, Region region, Interval range, List<Feature> features)
    {
        range = range.Intersect(region.Range);
        if (range.IsEmpty)
        {
            return Profile.Zero;
        }

        var table = new Tabulation(function, region);
        double finest = 16 * Jet.Ulp * Math.Max(Math.Abs(range.Lower), Math.Abs(range.Upper));
        for (double from = range.Lower, to; from < range.Upper; from = to)
        {
            double width = region.Budget.WidestPanel;
            foreach (Feature feature in features)
            {
                double spread = region.Budget.Reach * feature.Blur;
                width = feature.Range.Upper + spread > from ? Math.Min(width, Math.Max(feature.Range.Lower - spread - from, feature.Width)) : width;
            }

            width = Math.Max(width, table.pieces.Count < MostPanels ? finest : range.Width / MostPanels);
            to = Math.Min(from + width, range.Upper);
            table.Add(new(from, to), Math.Max(finest, (to - from) / 1024));
        }

        table.pieces[0] = new(new(double.NegativeInfinity, range.Lower), [new(table.firstSample, 0)]);
        table.pieces.Add(new(new(range.Upper, double.PositiveInfinity), [new(table.lastSample, 0)], Joins: true));
        region.Budget.Spend(Jet.Ulp * region.Budget.Size, table.relativeError);
        return new([.. table.pieces], region.Budget);
    }

    private void Add(Interval panel, double finest)
    {
        Span<double> samples = stackalloc double[Series.Order];
        double largest = 0, least = double.PositiveInfinity, noise = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            double y = panel.Middle + (panel.Width / 2 * Series.Points[i]);
            Jet jet = function(y);
            samples[i] = jet.Value;
            (least, largest) = (Math.Min(least, jet.Value), Math.Max(largest, Math.Abs(jet.Value)));
            noise = Math.Max(noise, jet.Error + (Jet.Ulp * Math.Abs(y * jet.Slope)));
        }

        var series = Series.Fit(panel, samples);
        double negligible = region.Negligible(panel), tail = series.Tail;
        double tolerance = Math.Max(Math.Min(negligible, Roughest * (region.Budget.Size + largest)), 2 * noise);
        bool isHuge = region.Budget.IsPositive && 8 * Jet.Ulp * largest > negligible, isEven = largest <= EvenPanel * least;
        if ((tail > tolerance || (isHuge && !isEven)) && panel.Width > finest && pieces.Count < MostPanels)
        {
            Add(new(panel.Lower, panel.Middle), finest);
            Add(new(panel.Middle, panel.Upper), finest);
            return;
        }

        double error = tail + series.Settle(tolerance) + noise + (2 * Jet.Ulp * largest);
        if (isHuge && isEven)
        {
            relativeError = Math.Max(relativeError, 2 * error / least);
        }
        else
        {
            region.Charge(panel, error);
        }

        (firstSample, lastSample) = (pieces.Count == 1 ? samples[0] : firstSample, samples[^1]);
        pieces.Add(new(panel, [], series, Joins: true));
    }
}
