namespace PdeBinaries.Analytic.Profiles;

/// <summary>A range in which a function may turn so fast that no panel wider than <c>Width</c> is sure to see it.</summary>
internal readonly record struct Feature(Interval Range, double Width)
{
    /// <summary>What a Gaussian of this deviation leaves of a detail of a given width; a jump is a detail of no width.</summary>
    public static Feature Blurred(Interval range, double width, double deviation) =>
        new(new(range.Lower - (8 * deviation), range.Upper + (8 * deviation)), double.Hypot(width, 5.4 * deviation));
}

/// <summary>Turns a smooth function into a <see cref="Profile"/>: panels laid by its known features, then halved until their series converge.</summary>
internal sealed class Tabulation
{
    /// <summary>Beyond this many, panels are taken as they come, and their error is charged.</summary>
    private const int MostPanels = 4000;

    private readonly Func<double, Jet> function;
    private readonly Region region;
    private readonly List<Piece> pieces = [default];
    private double firstSample;
    private double lastSample;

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
                width = feature.Range.Upper > from ? Math.Min(width, Math.Max(feature.Range.Lower - from, feature.Width)) : width;
            }

            width = Math.Max(width, table.pieces.Count < MostPanels ? finest : range.Width / MostPanels);
            to = Math.Min(from + width, range.Upper);
            table.Add(new(from, to), Math.Max(finest, (to - from) / 1024));
        }

        table.pieces[0] = new(new(double.NegativeInfinity, range.Lower), [new(table.firstSample, 0)]);
        table.pieces.Add(new(new(range.Upper, double.PositiveInfinity), [new(table.lastSample, 0)], Joins: true));
        region.Budget.Spend(Jet.Ulp * region.Budget.Size);
        return new([.. table.pieces], region.Budget);
    }

    private void Add(Interval panel, double finest)
    {
        Span<double> samples = stackalloc double[Series.Order];
        double largest = 0, noise = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            double y = panel.Middle + (panel.Width / 2 * Series.Points[i]);
            Jet jet = function(y);
            samples[i] = jet.Value;
            largest = Math.Max(largest, Math.Abs(jet.Value));
            noise = Math.Max(noise, jet.Error + (Jet.Ulp * Math.Abs(y * jet.Slope)));
        }

        var series = Series.Fit(panel, samples);
        double tolerance = Math.Max(region.Allowed(panel, largest), 2 * noise), tail = series.Tail;
        if (tail > tolerance && panel.Width > finest && pieces.Count < MostPanels)
        {
            Add(new(panel.Lower, panel.Middle), finest);
            Add(new(panel.Middle, panel.Upper), finest);
            return;
        }

        region.Charge(panel, tail + series.Settle(tolerance) + noise + (2 * Jet.Ulp * largest));
        (firstSample, lastSample) = (pieces.Count == 1 ? samples[0] : firstSample, samples[^1]);
        pieces.Add(new(panel, [], series, Joins: true));
    }
}
