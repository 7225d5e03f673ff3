namespace PdeBinaries.Analytic.Images;

/// <summary>
/// Log-prices that a path must touch in turn, each before an opposite barrier. Without drift the distances of
/// successive first passages add, and an opposite barrier adds a series of images; the drift is a change of measure.
/// </summary>
/// <remarks>
/// Each reflection in the opposite barrier flips a term's sign. In a narrow corridor the terms alternate and fall
/// slowly, so a smooth taper sums them: by Poisson's formula, what it cuts off cancels to below rounding.
/// </remarks>
/// <param name="before">The levels to touch first, if any.</param>
/// <param name="level">The level to touch last.</param>
/// <param name="opposite">The barrier to avoid on the way to it; infinite if there is none.</param>
internal sealed class TouchSequence(TouchSequence? before, double level, double opposite)
{
    /// <summary>Beyond this many corridor widths in a standard deviation, the series of images is tapered.</summary>
    private const double NarrowCorridor = 6;

    /// <summary>The taper is a normal distribution function, whose deviation is this many corridor widths.</summary>
    private const double TaperDeviation = 3.2;

    /// <summary>The taper's argument falls from this to its negative, so that it runs from 1 to 0.</summary>
    private const double TaperReach = 8.5;

    /// <summary>An image whose factor is below the exponential of minus this is lost in rounding.</summary>
    private const double NegligibleExponent = 40;

    public TouchSequence? Before { get; } = before;

    public double Level { get; } = level;

    /// <summary>How many of its levels have an opposite barrier. Each multiplies the work by up to 55.</summary>
    public int DoubleBarriers { get; } = (before?.DoubleBarriers ?? 0) + (double.IsFinite(opposite) ? 1 : 0);

    /// <summary>The sequence that goes on to leave a corridor by its lower end; null if it has none.</summary>
    public static TouchSequence? ToLower(TouchSequence? before, Interval corridor) =>
        double.IsFinite(corridor.Lower) ? new(before, corridor.Lower, opposite: corridor.Upper) : null;

    /// <summary>The sequence that goes on to leave a corridor by its upper end; null if it has none.</summary>
    public static TouchSequence? ToUpper(TouchSequence? before, Interval corridor) =>
        double.IsFinite(corridor.Upper) ? new(before, corridor.Upper, opposite: corridor.Lower) : null;

    /// <summary>Adds up a value over the passages from a start that matter within a step.</summary>
    public Jet Sum<TValue>(double start, in GaussianStep step, in TValue value)
        where TValue : struct, IPassageValue =>
        Sum(start, step, value, later: new(Weight: 1, Up: 0, Down: 0, Slope: 0));

    /// <summary>The passages from a start that matter within a step.</summary>
    public List<Passage> Passages(double start, in GaussianStep step)
    {
        List<Passage> passages = [];
        Sum(start, step, new Collector(passages));
        return passages;
    }

    /// <summary>Sums over the images of the passage to this level, each joined to one that follows it.</summary>
    private Jet Sum<TValue>(double start, in GaussianStep step, in TValue value, Passage later)
        where TValue : struct, IPassageValue
    {
        double from = Before?.Level ?? start;
        double toLevel = Math.Abs(Level - from);
        double toOpposite = Math.Abs(opposite - from);
        double width = toLevel + toOpposite;
        bool levelIsAbove = Level > opposite;
        bool isTapered = step.Deviation > NarrowCorridor * width;
        Jet sum = default;
        for (int reflections = 0; ; reflections++)
        {
            // The distances covered away from the level and towards it.
            double away = reflections == 0 ? 0 : (reflections / 2 * width) + (reflections % 2 * toOpposite);
            double towards = toLevel + away;
            double taper = isTapered ? TaperReach - ((towards + away) / (TaperDeviation * width)) : TaperReach;

            // The image's factor is exp(-2 * away * towards / variance).
            bool matters = 2 * away * towards <= NegligibleExponent * step.Variance && taper > -TaperReach;
            if (!matters)
            {
                return sum;
            }

            double sign = reflections % 2 == 0 ? 1 : -1;
            double weight = later.Weight * sign * (isTapered ? Normal.Cdf(taper) : 1);
            Passage passage = levelIsAbove
                ? new(weight, later.Up + towards, later.Down + away, -sign)
                : new(weight, later.Up + away, later.Down + towards, sign);
            if (Before is not null)
            {
                sum += Before.Sum(start, step, value, passage);
                continue;
            }

            Jet term = value.Of(passage);
            if (isTapered)
            {
                term = WithMovingTaper(term, taper, rate: -passage.Slope / (TaperDeviation * width));
            }

            sum += weight * term;
        }
    }

    /// <summary>The taper's argument moves with the start, so it enters the derivatives by the product rule.</summary>
    private static Jet WithMovingTaper(Jet term, double taper, double rate)
    {
        double logSlope = rate * Normal.Pdf(taper) / Normal.Cdf(taper);
        return term with
        {
            Slope = term.Slope + (logSlope * term.Value),
            Curvature = term.Curvature + (logSlope * ((2 * term.Slope) - (taper * rate * term.Value))),
        };
    }

    private readonly struct Collector(List<Passage> passages) : IPassageValue
    {
        public Jet Of(in Passage passage)
        {
            passages.Add(passage);
            return default;
        }
    }
}
