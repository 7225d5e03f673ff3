using System.Numerics;

namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// The expected amount by which the highest (or lowest) of an asset's later fixings passes a level, per unit of its
/// price now, as a function of the level's log distance y >= 0. It is the sum of Skipper and Buchen's lookback
/// binaries (50); these share one Markov recursion, so n fixings take n quadratures rather than n^2:
/// <c>gain(y) = option on the next fixing + E[growth * later gain(max(y - step, 0))]</c>.
/// The function is held in panels that halve wherever it bends, which copes with dates that nearly coincide.
/// </summary>
internal sealed class RunningExtreme
{
    /// <summary>At a kink the coefficients fall slowly, and a panel's error is several times the last of them.</summary>
    private const double KinkFactor = 12;

    private static readonly GaussRule Rule = new(32);

    private readonly double sign;
    private List<ChebyshevPanel> later = [];
    private double laterAtZero;

    private RunningExtreme(double sign) => this.sign = sign;

    /// <summary>The gain over a level, undiscounted and per unit of today's spot.</summary>
    /// <param name="model">A market of one asset.</param>
    /// <param name="dates">The fixings, increasing; the first is after today.</param>
    /// <param name="sign">+1 for the highest fixing, -1 for the lowest.</param>
    /// <param name="distance">sign * ln(level / spot), which may be negative; null for the gain over the first fixing.</param>
    /// <param name="budget">The accuracy and the work allowed.</param>
    public static Estimate Gain(Lognormals model, ReadOnlySpan<double> dates, double sign, double? distance, Budget budget)
    {
        var extreme = new RunningExtreme(sign);
        double error = 0, drift = 0, variance = 0;
        Budget each = budget.Share(dates.Length);
        for (int k = dates.Length - 1; k > 0; k--)
        {
            var step = new Step(model, dates[k - 1], dates[k], sign);

            // No later fixing gets further than the drift and the martingale's own maximum allow.
            drift = Math.Max(0, drift + (sign * step.Growth) + (step.Variance / 2));
            variance += step.Variance;
            double forward = Math.Exp(model.Growth(0, 0, dates[k - 1]));
            error += forward * extreme.RollBack(step, drift + (Slab.Far * Math.Sqrt(variance)), each.Per(forward));
        }

        var first = new Step(model, 0, dates[0], sign);
        double gain = distance is { } given ? extreme.Before(first, given) : Math.Exp(first.Growth) * extreme.laterAtZero;
        return new(gain, error + extreme.Noise(first, gain));
    }

    /// <summary>Moves the function back over a step, and returns the largest error that this adds.</summary>
    private double RollBack(Step step, double extent, Budget budget)
    {
        // The work of a panel, whose every node is a quadrature.
        const double PanelWork = 500;
        double atZero = Before(step, 0), noise = Noise(step, atZero), error = 0, work = budget.Work;
        List<ChebyshevPanel> panels = [];
        var pending = new Stack<(double From, double To)>(extent > 0 ? [(extent / 2, extent), (0, extent / 2)] : []);
        while (pending.TryPop(out (double From, double To) span))
        {
            var panel = new ChebyshevPanel(distance => Before(step, distance), span.From, span.To, noise / KinkFactor);
            double width = span.To - span.From, middle = span.From + (width / 2);
            work -= PanelWork;
            double missed = KinkFactor * panel.Tail;
            if (missed > budget.Tight + noise && width > 1e-13 * extent && work > 0)
            {
                pending.Push((middle, span.To));
                pending.Push((span.From, middle));
            }
            else
            {
                panels.Add(panel);
                error = Math.Max(error, missed);
            }
        }

        (later, laterAtZero) = (panels, atZero);
        return error + noise;
    }

    private double Noise(Step step, double gain) => 32 * Estimate.Rounding * (gain + (Math.Exp(step.Growth) * (1 + laterAtZero) * (1 + Math.Abs(step.Growth))));

    /// <summary>The recursion. The expectation takes the asset as numeraire, in which the step has mean Mean.</summary>
    private double Before(Step step, double distance)
    {
        double centre = distance - step.Mean, deviation = step.Deviation, growth = Math.Exp(step.Growth), level = Math.Exp(sign * distance);
        if (deviation == 0)
        {
            return centre <= 0 ? (sign * (growth - level)) + (growth * laterAtZero)
                : growth * (later.Find(panel => panel.To >= centre)?.At(new(centre))[0] ?? 0);
        }

        double passes = Normal.Cdf(-centre / deviation), exercised = Normal.Cdf((-centre / deviation) - (sign * deviation));
        return (growth * (((sign + laterAtZero) * passes) + Smoothed(centre, deviation))) - (exercised > 0 ? sign * level * exercised : 0);
    }

    /// <summary>The later function's integral against a normal density.</summary>
    private double Smoothed(double centre, double deviation)
    {
        Vector<double> sums = default;
        foreach (ChebyshevPanel panel in later)
        {
            double from = Math.Max((panel.From - centre) / deviation, -Slab.Far), to = Math.Min((panel.To - centre) / deviation, Slab.Far);
            int pieces = to - from > Slab.Far ? 2 : to > from ? 1 : 0;
            for (int piece = 0; piece < pieces; piece++)
            {
                double half = (to - from) / (2 * pieces);
                for (int i = 0; i < Rule.Nodes.Length; i += Vector<double>.Count)
                {
                    Vector<double> z = (new Vector<double>(Rule.Nodes, i) * half) + new Vector<double>(from + (half * ((2 * piece) + 1)));
                    sums += new Vector<double>(Rule.Weights, i) * half * Vector.Exp(z * z * -0.5) * panel.At((z * deviation) + new Vector<double>(centre));
                }
            }
        }

        return Vector.Sum(sums) * Normal.InverseRootTwoPi;
    }

    private readonly struct Step
    {
        public Step(Lognormals model, double from, double to, double sign)
        {
            (Growth, Variance) = (model.Growth(0, from, to), model.Variance(0, from, to));
            (Mean, Deviation) = (sign * (Growth + (Variance / 2)), Math.Sqrt(Variance));
        }

        public double Growth { get; }

        public double Variance { get; }

        public double Mean { get; }

        public double Deviation { get; }
    }
}
