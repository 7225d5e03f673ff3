using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PdeBinaries.Analytic.Piecewise;

namespace PdeBinaries.Analytic.Images;

/// <summary>
/// The discounted density of the log-price after a step, or one of its images. An image is written as the free density
/// times a factor of at most one, so no huge power ever meets a tiny probability. Derivatives are in the start.
/// </summary>
/// <param name="step">The step.</param>
/// <param name="start">The log-price before it.</param>
/// <param name="shift">How far below the start the image's source lies.</param>
/// <param name="isReflected">Whether that source moves against the start.</param>
internal readonly struct TransitionDensity(GaussianStep step, double start, double shift = 0, bool isReflected = false)
{
    /// <summary>The most deviations over which 32 Gauss nodes integrate a panel times the density exactly.</summary>
    private const double WidestCell = 10;

    /// <summary>The image's source is <c>SourceDirection * start + SourceOffset</c>.</summary>
    public double SourceDirection => isReflected ? -1 : 1;

    /// <inheritdoc cref="SourceDirection"/>
    public double SourceOffset => isReflected ? (2 * start) - shift : -shift;

    /// <summary>The derivative of the logarithm of the image's weight.</summary>
    private double WeightRate => isReflected ? -2 * step.Mean / step.Variance : 0;

    /// <summary>The density, above or below the level at which a passage ends, of paths that have made it.</summary>
    public static TransitionDensity After(in GaussianStep step, double start, in Passage passage, bool above)
    {
        double shift = above ? 2 * passage.Down : -2 * passage.Up;
        bool startsDownwards = passage.Slope > 0;
        return new(step, start, shift, isReflected: above == startsDownwards);
    }

    /// <summary>The value of a payoff on a range: closed forms for exponentials, quadrature for panels.</summary>
    public Jet Integrate(PiecewiseFunction payoff, Interval range)
    {
        Interval window = payoff.Budget is { } budget ? Window(budget) : Interval.Line;
        SmoothPiece[] pieces = payoff.Pieces;
        Moments moments = default;
        Jet sum = default;
        for (int i = 0; i < pieces.Length; i++)
        {
            ref readonly SmoothPiece piece = ref pieces[i];
            bool isBelowWindow = piece.Range.Upper - start - step.Mean <= window.Lower;
            if (isBelowWindow)
            {
                continue;
            }

            Interval part = piece.Range.Intersect(range);
            Interval departures = part.Shift(-start).Shift(-step.Mean).Intersect(window);
            bool isAboveWindow = departures.Lower >= window.Upper;
            if (isAboveWindow)
            {
                break;
            }

            if (piece.Panel is { } panel && !departures.IsEmpty)
            {
                AddMoments(panel.Series, departures, ref moments);
            }

            if (part.IsEmpty)
            {
                continue;
            }

            foreach (ExponentialTerm term in piece.Terms)
            {
                bool joinsBelow = part.Lower == piece.Range.Lower && piece.JoinsBelow;
                bool joinsAbove = part.Upper == piece.Range.Upper && i + 1 < pieces.Length && pieces[i + 1].JoinsBelow;
                sum += term.Coefficient * IntegratePower(term.Power, part, joinsBelow, joinsAbove);
            }
        }

        return payoff.IsExact ? sum : sum + FromMoments(moments);
    }

    /// <summary>
    /// The first-order power binary (O and Choe, equation 8) on a range, or its image. An end that joins another piece
    /// is no jump, so rounding its place costs nothing.
    /// </summary>
    public Jet IntegratePower(double power, Interval range, bool joinsBelow = false, bool joinsAbove = false)
    {
        // The integrand is a Gaussian. Each end gives the tail that faces away from its peak, and a range that holds
        // the peak adds the integral over the whole line.
        double peak = step.Mean - shift + (power * step.Variance);
        double lowerZ = (range.Lower - start - peak) / step.Deviation;
        double upperZ = (range.Upper - start - peak) / step.Deviation;
        double wholeLine = 0;
        double roundings = 0;
        if (lowerZ < 0 && upperZ >= 0)
        {
            double logForward = power * (start + peak - (power * step.Variance / 2));
            double exponent = logForward - step.Interest - (shift * step.Mean / step.Variance);
            double meanSensitivity = 1 + Math.Abs(power) + (2 * Math.Abs(shift) / step.Variance);
            wholeLine = Math.Exp(exponent);
            roundings = wholeLine * (2 + (2 * Math.Abs(exponent)) + (step.MeanMagnitude * meanSensitivity));
        }

        Jet tails = Tail(power, range.Lower, lowerZ, joinsBelow) - Tail(power, range.Upper, upperZ, joinsAbove);
        double value = wholeLine + tails.Value;
        double rate = WeightRate + (power * SourceDirection);
        double slope = (rate * value) + tails.Slope;
        return new(value, slope, (rate * slope) + tails.Curvature, (Estimate.Rounding * roundings) + tails.Error);
    }

    /// <summary>What a lower end, z deviations above the peak, adds to a binary and to its derivatives.</summary>
    private Jet Tail(double power, double end, double z, bool joins)
    {
        if (double.IsInfinity(end))
        {
            return default;
        }

        double move = end - start;
        double departure = move - step.Mean;
        double decay = ((departure * departure) + (shift * ((2 * move) + shift))) / (2 * step.Variance);
        double height = Math.Exp((power * end) - step.Interest - decay);
        if (height == 0)
        {
            return default;
        }

        double tail = height * Normal.ScaledTail(Math.Abs(z));
        double density = height * Normal.InverseRootTwoPi / step.Deviation;
        double roundings = tail * (4 + (2 * (Math.Abs(power * end) + Math.Abs(step.Interest) + Math.Abs(decay))));
        if (!joins)
        {
            roundings += density * (Math.Abs(end) + Math.Abs(start) + Math.Abs(shift) + step.MeanMagnitude);
        }

        double curvature = density * ((SourceDirection * WeightRate) + ((departure + shift) / step.Variance));
        return new(z < 0 ? -tail : tail, SourceDirection * density, curvature, Estimate.Rounding * roundings);
    }

    /// <summary>The departures from the mean move outside which nothing that the budget allows for matters.</summary>
    private Interval Window(TabulationBudget budget)
    {
        double reach = budget.Reach * step.Deviation;
        double lowestPeak = budget.Powers.Lower * step.Variance;
        double highestPeak = budget.Powers.Upper * step.Variance;
        var free = new Interval(lowestPeak - reach, highestPeak + reach);
        if (shift == 0)
        {
            return free;
        }

        // An image is a Gaussian about its own source, whose weight shortens or lengthens its reach.
        double heaviestPeak = shift > 0 ? lowestPeak : highestPeak;
        double imageReach = Math.Sqrt(Math.Max(0, (reach * reach) - (2 * shift * (step.Mean + heaviestPeak))));
        return free.Intersect(new(lowestPeak - shift - imageReach, highestPeak - shift + imageReach));
    }

    /// <summary>Gauss quadrature of a series times the density, over some departures from the mean move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddMoments(in ChebyshevSeries series, Interval departures, ref Moments moments)
    {
        Span<double> payoffs = stackalloc double[ChebyshevSeries.SampleCount];
        GaussRule rule = GaussRule.ThirtyTwo;
        int cells = (int)Math.Ceiling(departures.Width / (WidestCell * step.Deviation));
        double halfWidth = departures.Width / (2 * cells);
        double exponentScale = -0.5 / step.Variance;
        double meanInSeries = start - series.Middle + step.Mean;
        for (int cell = 0; cell < cells; cell++)
        {
            double middle = departures.Lower + (((2 * cell) + 1) * halfWidth);

            // An image adds shift * (2 * move + shift) to the squared departure in the exponent.
            double imageAtMiddle =
                shift * ((2 * (departures.Lower + step.Mean)) + shift + (((4 * cell) + 2) * halfWidth));
            series.Sample(meanInSeries + middle, halfWidth, rule.Nodes, payoffs);
            for (int i = 0; i < ChebyshevSeries.SampleCount; i += Vector512<double>.Count)
            {
                Vector512<double> node = halfWidth * Vector512.Create(rule.Nodes, i);
                Vector512<double> weight = halfWidth * Vector512.Create(rule.Weights, i);
                Vector512<double> departure = Vector512.Create(middle) + node;
                Vector512<double> square =
                    (departure * departure) + Vector512.Create(imageAtMiddle) + (2 * shift * node);
                Vector512<double> height = Vector512.Exp(exponentScale * square);
                Vector512<double> mass = weight * Vector512.Create<double>(payoffs[i..]) * height;
                Vector512<double> fromPeak = departure + Vector512.Create(shift);
                moments.Mass += mass;
                moments.First += mass * fromPeak;
                moments.Second += mass * fromPeak * fromPeak;
                moments.AbsoluteMass += Vector512.Abs(mass);
            }
        }
    }

    /// <summary>A Gaussian's derivatives are polynomials times itself, so the moments give the integral's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Jet FromMoments(in Moments moments)
    {
        double mass = Vector512.Sum(moments.Mass);
        double sourceSlope = SourceDirection * Vector512.Sum(moments.First) / step.Variance;
        double sourceCurvature = ((Vector512.Sum(moments.Second) / step.Variance) - mass) / step.Variance;

        double weightRate = WeightRate;
        double slope = (weightRate * mass) + sourceSlope;
        double curvature = (weightRate * ((weightRate * mass) + (2 * sourceSlope))) + sourceCurvature;
        double roundings =
            8 + (2 * Math.Abs(step.Interest)) + (2 * Math.Abs(shift) * step.MeanMagnitude / step.Variance);
        double error = Estimate.Rounding * roundings * Vector512.Sum(moments.AbsoluteMass);
        double factor = Math.Exp(-step.Interest) * Normal.InverseRootTwoPi / step.Deviation;
        return factor * new Jet(mass, slope, curvature, error);
    }

    /// <summary>Running sums of the integrand, and of it times powers of the distance from the peak.</summary>
    private struct Moments
    {
        public Vector512<double> Mass;
        public Vector512<double> First;
        public Vector512<double> Second;
        public Vector512<double> AbsoluteMass;
    }
}
