namespace PdeBinaries.Analytic.Piecewise;

/// <summary>
/// Turns a smooth function into a <see cref="PiecewiseFunction"/>. Chebyshev panels are laid by its known details,
/// and then halved until their series converge.
/// </summary>
internal sealed class Tabulation
{
    /// <summary>Beyond this many, panels are taken as they come, and their error is charged.</summary>
    public const int MostPanels = 4000;

    /// <summary>A panel, once laid, is halved at most ten times.</summary>
    private const double MostSubdivisions = 1024;

    /// <summary>The narrowest panel, as a fraction of the largest log-price: a few doubles wide.</summary>
    private const double NarrowestRelativeWidth = 16 * Estimate.Rounding;

    /// <summary>The most by which values may vary on a panel whose error is taken relative to them.</summary>
    private const double LargestEvenRatio = 64;

    /// <summary>The relative accuracy kept where nothing matters, lest errors grow from date to date.</summary>
    private const double LoosestRelativeError = 1e-4;

    /// <summary>How many of a series' last coefficients measure its error.</summary>
    private const int TailTerms = 4;

    /// <summary>The fraction of a panel's tolerance that dropping its last terms may use.</summary>
    private const double TruncationShare = 1.0 / 16;

    private readonly Func<double, Jet> function;
    private readonly ReachableRange reachable;

    /// <summary>The first place is kept for the constant below the range.</summary>
    private readonly List<SmoothPiece> pieces = [default];

    private double firstSample;
    private double lastSample;
    private double relativeError;

    private Tabulation(Func<double, Jet> function, ReachableRange reachable)
    {
        this.function = function;
        this.reachable = reachable;
    }

    private TabulationBudget Budget => reachable.Budget;

    private bool HasPanelsLeft => pieces.Count < MostPanels;

    /// <summary>The function on the reachable part of a range, and constant beyond.</summary>
    public static PiecewiseFunction Of(
        Func<double, Jet> function,
        ReachableRange reachable,
        Interval range,
        List<BlurredDetail> details
    )
    {
        Interval needed = range.Intersect(reachable.Range);
        return needed.IsEmpty ? PiecewiseFunction.Zero : new Tabulation(function, reachable).Cover(needed, details);
    }

    private PiecewiseFunction Cover(Interval range, List<BlurredDetail> details)
    {
        double narrowest = NarrowestRelativeWidth * Math.Max(Math.Abs(range.Lower), Math.Abs(range.Upper));
        double from = range.Lower;
        while (from < range.Upper)
        {
            double leastWidth = HasPanelsLeft ? narrowest : range.Width / MostPanels;
            double width = Math.Max(WidestPanelFrom(from, details), leastWidth);
            var span = new Interval(from, Math.Min(from + width, range.Upper));
            AddPanels(span, Math.Max(narrowest, span.Width / MostSubdivisions));
            from = span.Upper;
        }

        pieces[0] = new(Interval.Below(range.Lower), [ExponentialTerm.Constant(firstSample)]);
        pieces.Add(new(Interval.Above(range.Upper), [ExponentialTerm.Constant(lastSample)], JoinsBelow: true));
        Budget.Spend(Estimate.Rounding * Budget.Size, relativeError);
        return new([.. pieces], Budget);
    }

    /// <summary>A panel must either stop short of each detail ahead, or be narrow enough to resolve it.</summary>
    private double WidestPanelFrom(double from, List<BlurredDetail> details)
    {
        double width = Budget.WidestPanel;
        foreach (BlurredDetail detail in details)
        {
            double spread = Budget.Reach * detail.Blur;
            bool isAhead = detail.Range.Upper + spread > from;
            if (isAhead)
            {
                double distance = detail.Range.Lower - spread - from;
                width = Math.Min(width, Math.Max(distance, detail.WidestPanel));
            }
        }

        return width;
    }

    /// <summary>Covers a span with one panel if that is accurate enough, and else covers each half.</summary>
    private void AddPanels(Interval span, double narrowest)
    {
        Span<double> samples = stackalloc double[ChebyshevPanel.NodeCount];
        (double least, double largest, double noise) = Sample(span, samples);
        ChebyshevSeries series = ChebyshevPanel.Fit.Interpolate(span, samples);
        double tail = series.Tail(TailTerms);
        double negligible = reachable.Negligible(span);
        double aim = Math.Min(negligible, LoosestRelativeError * (Budget.Size + largest));
        double tolerance = Math.Max(aim, 2 * noise);

        // Values so large that their rounding alone matters are charged a relative error, which needs them even.
        bool wantsRelativeError = Budget.IsPositive && 8 * Estimate.Rounding * largest > negligible;
        bool isEven = largest <= LargestEvenRatio * least;
        bool needsHalving = tail > tolerance || (wantsRelativeError && !isEven);
        if (needsHalving && span.Width > narrowest && HasPanelsLeft)
        {
            AddPanels(span.LowerHalf, narrowest);
            AddPanels(span.UpperHalf, narrowest);
            return;
        }

        (ChebyshevSeries truncated, double dropped) = series.Truncated(TruncationShare * tolerance);
        double error = tail + dropped + noise + (2 * Estimate.Rounding * largest);
        if (wantsRelativeError && isEven)
        {
            relativeError = Math.Max(relativeError, 2 * error / least);
        }
        else
        {
            reachable.Charge(span, error);
        }

        bool isFirstPanel = pieces.Count == 1;
        if (isFirstPanel)
        {
            firstSample = samples[0];
        }

        lastSample = samples[^1];
        pieces.Add(new(span, Terms: [], ChebyshevPanel.OfTruncated(truncated, noise: tolerance), JoinsBelow: true));
    }

    /// <summary>
    /// Fills in the values at a panel's nodes. Gives the least, the largest size and the worst error.
    /// </summary>
    private (double Least, double Largest, double Noise) Sample(Interval span, Span<double> samples)
    {
        double least = double.PositiveInfinity;
        double largest = 0;
        double noise = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            double y = ChebyshevPanel.Fit.Point(span, i);
            Jet sample = function(y);
            double nodeRounding = Estimate.Rounding * Math.Abs(y * sample.Slope);
            samples[i] = sample.Value;
            least = Math.Min(least, sample.Value);
            largest = Math.Max(largest, Math.Abs(sample.Value));
            noise = Math.Max(noise, sample.Error + nodeRounding);
        }

        return (least, largest, noise);
    }
}
