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
    /// <summary>At a kink the coefficients fall slowly, and a panel's error is several times the last ones.</summary>
    private const double KinkFactor = 12;

    /// <summary>The work of a panel, whose every node is a quadrature.</summary>
    private const double PanelWork = 500;

    /// <summary>The narrowest panel that is halved, as a fraction of the whole range.</summary>
    private const double NarrowestFraction = 1e-13;

    /// <summary>The standard deviations beyond which the normal density is ignored.</summary>
    private const double Reach = LinearConstraint.Far;

    private readonly double sign;

    /// <summary>The gain from the fixings after the step that is being taken, in rising order of distance.</summary>
    private List<GainPanel> laterGain = [];

    private double laterGainAtZero;

    private RunningExtreme(double sign) => this.sign = sign;

    /// <summary>The gain over a level, undiscounted and per unit of today's spot.</summary>
    /// <param name="model">A market of one asset.</param>
    /// <param name="dates">The fixings, increasing; the first is after today.</param>
    /// <param name="sign">+1 for the highest fixing, -1 for the lowest.</param>
    /// <param name="distance">
    /// <c>sign * ln(level / spot)</c>, which may be negative; null for the gain over the first fixing.
    /// </param>
    /// <param name="budget">The accuracy and the work allowed.</param>
    public static Estimate Gain(
        LognormalModel model,
        ReadOnlySpan<double> dates,
        double sign,
        double? distance,
        IntegrationBudget budget
    )
    {
        var extreme = new RunningExtreme(sign);
        IntegrationBudget stepBudget = budget.Share(dates.Length);
        double error = 0;
        double furthestDrift = 0;
        double laterVariance = 0;
        for (int k = dates.Length - 1; k > 0; k--)
        {
            var step = new FixingStep(model, dates[k - 1], dates[k], sign);

            // No later fixing gets further than the drift and the martingale's own maximum allow.
            furthestDrift = Math.Max(0, furthestDrift + (sign * step.Growth) + (step.Variance / 2));
            laterVariance += step.Variance;
            double extent = furthestDrift + (Reach * Math.Sqrt(laterVariance));
            double forward = Math.Exp(model.Growth(0, 0, dates[k - 1]));
            error += forward * extreme.RollBack(step, extent, stepBudget.Per(forward));
        }

        var first = new FixingStep(model, 0, dates[0], sign);
        double gain = distance is { } given
            ? extreme.GainBefore(first, given)
            : Math.Exp(first.Growth) * extreme.laterGainAtZero;
        return new(gain, error + extreme.Rounding(first, gain));
    }

    /// <summary>Moves the function back over a step, and returns the largest error that this adds.</summary>
    private double RollBack(FixingStep step, double extent, IntegrationBudget budget)
    {
        Func<double, double> gain = distance => GainBefore(step, distance);
        double atZero = gain(0);
        double rounding = Rounding(step, atZero);
        double largestError = 0;
        double workLeft = budget.Work;
        List<GainPanel> panels = [];
        Stack<Interval> pending = [];
        if (extent > 0)
        {
            PushHalves(new(0, extent));
        }

        while (pending.TryPop(out Interval range))
        {
            (ChebyshevSeries series, double tail) = NestedInterpolation.Of(gain, range, rounding / KinkFactor);
            workLeft -= PanelWork;
            double error = KinkFactor * tail;
            bool canHalve = range.Width > NarrowestFraction * extent && workLeft > 0;
            if (error > budget.TightAim + rounding && canHalve)
            {
                PushHalves(range);
            }
            else
            {
                panels.Add(new(range, series));
                largestError = Math.Max(largestError, error);
            }
        }

        laterGain = panels;
        laterGainAtZero = atZero;
        return largestError + rounding;

        void PushHalves(Interval range)
        {
            double middle = range.Lower + (range.Width / 2);
            pending.Push(new(middle, range.Upper));
            pending.Push(new(range.Lower, middle));
        }
    }

    private double Rounding(FixingStep step, double gain)
    {
        double largestTerm = Math.Exp(step.Growth) * (1 + laterGainAtZero) * (1 + Math.Abs(step.Growth));
        return 32 * Estimate.Rounding * (gain + largestTerm);
    }

    /// <summary>The recursion. The expectation takes the asset as numeraire.</summary>
    private double GainBefore(FixingStep step, double distance)
    {
        double meanDistance = distance - step.Mean;
        double deviation = step.Deviation;
        double growth = Math.Exp(step.Growth);
        double level = Math.Exp(sign * distance);
        if (deviation == 0)
        {
            bool passesLevel = meanDistance <= 0;
            return passesLevel
                ? (sign * (growth - level)) + (growth * laterGainAtZero)
                : growth * LaterGainAt(meanDistance);
        }

        // The probability that the next fixing passes the level, with the asset and with cash as numeraire.
        double z = -meanDistance / deviation;
        double passesInShares = Normal.Cdf(z);
        double passesInCash = Normal.Cdf(z - (sign * deviation));
        double inShares = ((sign + laterGainAtZero) * passesInShares) + ExpectedLaterGain(meanDistance, deviation);

        // A level that has overflowed is never passed.
        double inCash = passesInCash > 0 ? sign * level * passesInCash : 0;
        return (growth * inShares) - inCash;
    }

    private double LaterGainAt(double distance)
    {
        foreach (GainPanel panel in laterGain)
        {
            if (panel.Range.Upper >= distance)
            {
                return panel.Series.At(distance);
            }
        }

        return 0;
    }

    /// <summary>The later gain's integral against a normal density, over positive distances.</summary>
    private double ExpectedLaterGain(double mean, double deviation)
    {
        GaussRule rule = GaussRule.ThirtyTwo;
        Vector<double> sums = default;
        foreach (GainPanel panel in laterGain)
        {
            double from = Math.Max((panel.Range.Lower - mean) / deviation, -Reach);
            double to = Math.Min((panel.Range.Upper - mean) / deviation, Reach);
            bool isInReach = to > from;
            if (!isInReach)
            {
                continue;
            }

            int cells = to - from > Reach ? 2 : 1;
            double halfWidth = (to - from) / (2 * cells);
            for (int cell = 0; cell < cells; cell++)
            {
                var middle = Vector.Create(from + (halfWidth * ((2 * cell) + 1)));
                for (int i = 0; i < rule.Nodes.Length; i += Vector<double>.Count)
                {
                    Vector<double> z = (new Vector<double>(rule.Nodes, i) * halfWidth) + middle;
                    Vector<double> weight = new Vector<double>(rule.Weights, i) * halfWidth * Vector.Exp(z * z * -0.5);
                    sums += weight * panel.Series.At((z * deviation) + Vector.Create(mean));
                }
            }
        }

        return Vector.Sum(sums) * Normal.InverseRootTwoPi;
    }

    private readonly record struct GainPanel(Interval Range, ChebyshevSeries Series);

    /// <summary>The move of the log-price from one fixing to the next.</summary>
    private readonly struct FixingStep
    {
        public FixingStep(LognormalModel model, double from, double to, double sign)
        {
            Growth = model.Growth(0, from, to);
            Variance = model.Variance(0, from, to);
            Mean = sign * (Growth + (Variance / 2));
            Deviation = Math.Sqrt(Variance);
        }

        /// <summary>The logarithm of the expected growth.</summary>
        public double Growth { get; }

        public double Variance { get; }

        /// <summary>The mean move towards the level, with the asset as numeraire.</summary>
        public double Mean { get; }

        public double Deviation { get; }
    }
}
