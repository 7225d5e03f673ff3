namespace PdeBinaries.Analytic.Images;

/// <summary>
/// One term of the law of the time at which a route is completed: that of a first passage over the distance
/// <c>Up + Down</c>, which ends <c>Up - Down</c> from the start. <c>Slope</c> is the distance's derivative in the start.
/// </summary>
internal readonly record struct Passage(double Weight, double Up, double Down, double Slope);

/// <summary>What is earned by completing a route.</summary>
internal interface IPassageValue
{
    Jet Of(in Passage passage);
}

/// <summary>
/// Log-prices that a path must reach in turn, each before an opposite barrier. Without drift the distances of
/// successive first passages add, and an opposite barrier adds a series of images; the drift is a change of measure.
/// </summary>
/// <param name="before">The levels to reach first, if any.</param>
/// <param name="level">The level to reach last.</param>
/// <param name="opposite">The barrier to avoid on the way to it; infinite if there is none.</param>
internal sealed class Route(Route? before, double level, double opposite)
{
    /// <summary>Beyond this many corridor widths in a standard deviation, the series of images is tapered.</summary>
    private const double NarrowCorridor = 6;

    /// <summary>The taper's deviation in corridor widths, and its half-length in deviations.</summary>
    private const double TaperWidth = 3.2, TaperReach = 8.5;

    public Route? Before { get; } = before;

    public double Level { get; } = level;

    /// <summary>How many of its levels have an opposite barrier. Each multiplies the work by up to 55.</summary>
    public int Corridors { get; } = (before?.Corridors ?? 0) + (double.IsFinite(opposite) ? 1 : 0);

    /// <summary>The route that goes on to leave a corridor by its lower end; null if it has none.</summary>
    public static Route? ToLower(Route? before, Interval corridor) => double.IsFinite(corridor.Lower) ? new(before, corridor.Lower, corridor.Upper) : null;

    /// <summary>The route that goes on to leave a corridor by its upper end; null if it has none.</summary>
    public static Route? ToUpper(Route? before, Interval corridor) => double.IsFinite(corridor.Upper) ? new(before, corridor.Upper, corridor.Lower) : null;

    /// <summary>Adds up a value over the passages from a start that matter within a step.</summary>
    public Jet Sum<TValue>(double start, in Step step, in TValue value)
        where TValue : struct, IPassageValue => Sum(start, step, value, new(1, 0, 0, 0));

    /// <summary>The passages from a start that matter within a step.</summary>
    public List<Passage> Passages(double start, in Step step)
    {
        List<Passage> passages = [];
        Sum(start, step, new Collector(passages));
        return passages;
    }

    private Jet Sum<TValue>(double start, in Step step, in TValue value, Passage later)
        where TValue : struct, IPassageValue
    {
        double from = Before?.Level ?? start, near = Math.Abs(Level - from), far = Math.Abs(opposite - from), width = near + far;
        bool rises = Level > opposite, tapered = step.Deviation > NarrowCorridor * width;
        Jet sum = default;

        // Each bounce off the opposite barrier flips the sign. In a narrow corridor the terms alternate and fall slowly,
        // so a smooth taper sums them: by Poisson's formula, what it cuts off cancels to below rounding.
        for (int bounces = 0; ; bounces++)
        {
            double back = bounces == 0 ? 0 : (bounces / 2 * width) + (bounces % 2 * far), forth = near + back;
            double taper = tapered ? TaperReach - ((forth + back) / (TaperWidth * width)) : TaperReach;
            if (!(4 * back * forth <= 80 * step.Variance && taper > -TaperReach))
            {
                return sum;
            }

            double sign = bounces % 2 == 0 ? 1 : -1, weight = later.Weight * sign * (tapered ? Normal.Cdf(taper) : 1);
            Passage passage = rises ? new(weight, later.Up + forth, later.Down + back, -sign) : new(weight, later.Up + back, later.Down + forth, sign);
            if (Before is not null)
            {
                sum += Before.Sum(start, step, value, passage);
                continue;
            }

            Jet term = value.Of(passage);
            sum += weight * (tapered ? WithMovingTaper(term, taper, -passage.Slope / (TaperWidth * width)) : term);
        }
    }

    /// <summary>The taper depends on the start too, at the given rate, and so enters the derivatives by the product rule.</summary>
    private static Jet WithMovingTaper(Jet term, double taper, double rate)
    {
        double growth = rate * Normal.Pdf(taper) / Normal.Cdf(taper);
        return term with { Slope = term.Slope + (growth * term.Value), Curvature = term.Curvature + (growth * ((2 * term.Slope) - (taper * rate * term.Value))) };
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
