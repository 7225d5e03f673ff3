using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PdeBinaries.Analytic.Profiles;

namespace PdeBinaries.Analytic.Images;

/// <summary>
/// The discounted density of the log-price after a step, or one of its images. An image is written as the free density
/// times a factor of at most one, so no huge power ever meets a tiny probability.
/// </summary>
/// <param name="step">The step.</param>
/// <param name="start">The log-price before it.</param>
/// <param name="shift">How far below the start the image's source lies.</param>
/// <param name="reflected">Whether that source moves against the start.</param>
internal readonly struct Kernel(Step step, double start, double shift = 0, bool reflected = false)
{
    /// <summary>The most standard deviations over which 32 Gauss points integrate a series times the density to rounding.</summary>
    private const double WidestCell = 10;

    /// <summary>The image's source as a function of the start: <c>Direction * start + Offset</c>.</summary>
    public (double Direction, double Offset) Source => reflected ? (-1, (2 * start) - shift) : (1, -shift);

    /// <summary>The derivative in the start of the source, and of the log of the image's weight.</summary>
    private (double Source, double Weight) Rates => reflected ? (-1, -2 * step.Mean / step.Variance) : (1, 0);

    /// <summary>The density, above or below a route's last level, of the paths that have made a passage to it.</summary>
    public static Kernel After(in Step step, double start, in Passage passage, bool above) =>
        new(step, start, above ? 2 * passage.Down : -2 * passage.Up, above == passage.Slope > 0);

    /// <summary>The value of a profile that is paid on a range: closed forms for its exponentials, quadrature for its series.</summary>
    public Jet Integrate(Profile profile, Interval range)
    {
        Interval window = profile.Budget is { } budget ? Window(budget) : Interval.Line;
        Moments moments = default;
        Jet sum = default;
        for (int i = 0; i < profile.Pieces.Length; i++)
        {
            ref readonly Piece piece = ref profile.Pieces[i];
            if (piece.Range.Upper - start - step.Mean <= window.Lower)
            {
                continue;
            }

            Interval part = piece.Range.Intersect(range), moves = part.Shift(-start).Shift(-step.Mean).Intersect(window);
            if (moves.Lower >= window.Upper)
            {
                break;
            }

            if (piece.Series is { } series && !moves.IsEmpty)
            {
                Accumulate(series, moves, ref moments);
            }

            foreach (Exponential term in part.IsEmpty ? [] : piece.Terms)
            {
                bool joinsAbove = part.Upper == piece.Range.Upper && i + 1 < profile.Pieces.Length && profile.Pieces[i + 1].Joins;
                sum += term.Coefficient * Integrate(term.Power, part, piece.Joins && part.Lower == piece.Range.Lower, joinsAbove);
            }
        }

        return profile.Budget is null ? sum : sum + Total(moments);
    }

    /// <summary>
    /// The first-order power binary (O and Choe, equation 8) on a range, or its image. An end that joins another piece is
    /// no jump, so rounding its place costs nothing.
    /// </summary>
    public Jet Integrate(double power, Interval range, bool joinsBelow = false, bool joinsAbove = false)
    {
        double peak = step.Mean - shift + (power * step.Variance), whole = 0, error = 0;
        double lower = (range.Lower - start - peak) / step.Deviation, upper = (range.Upper - start - peak) / step.Deviation;
        if (lower < 0 && upper >= 0)
        {
            double exponent = (power * (start + peak - (power * step.Variance / 2))) - step.Interest - (shift * step.Mean / step.Variance);
            whole = Math.Exp(exponent);
            error = whole * (2 + (2 * Math.Abs(exponent)) + (step.MeanTerms * (1 + Math.Abs(power) + (2 * Math.Abs(shift) / step.Variance))));
        }

        Jet ends = End(power, range.Lower, lower, joinsBelow) + (-1 * End(power, range.Upper, upper, joinsAbove));
        (double source, double weight) = Rates;
        double value = whole + ends.Value, rate = weight + (power * source), slope = (rate * value) + ends.Slope;
        return new(value, slope, (rate * slope) + ends.Curvature, (Jet.Ulp * error) + ends.Error);
    }

    /// <summary>What a lower end, z deviations above the peak, adds to a binary and to its derivatives.</summary>
    private Jet End(double power, double end, double z, bool joins)
    {
        double move = end - start, miss = move - step.Mean;
        double fall = ((miss * miss) + (shift * ((2 * move) + shift))) / (2 * step.Variance);
        double height = double.IsInfinity(end) ? 0 : Math.Exp((power * end) - step.Interest - fall);
        if (height == 0)
        {
            return default;
        }

        (double source, double weight) = Rates;
        double tail = height * Normal.ScaledTail(Math.Abs(z)), density = height * Normal.InverseRootTwoPi / step.Deviation;
        double error = (tail * (4 + (2 * (Math.Abs(power * end) + Math.Abs(step.Interest) + Math.Abs(fall)))))
            + (joins ? 0 : density * (Math.Abs(end) + Math.Abs(start) + Math.Abs(shift) + step.MeanTerms));
        return new(z < 0 ? -tail : tail, source * density, density * ((source * weight) + ((miss + shift) / step.Variance)), Jet.Ulp * error);
    }

    /// <summary>The departures from the mean move outside which nothing that the budget allows for can matter.</summary>
    private Interval Window(ErrorBudget budget)
    {
        double reach = budget.Reach * step.Deviation;
        (double least, double most) = (budget.Powers.Lower * step.Variance, budget.Powers.Upper * step.Variance);
        var free = new Interval(least - reach, most + reach);
        if (shift == 0)
        {
            return free;
        }

        reach = Math.Sqrt(Math.Max(0, (reach * reach) - (2 * shift * (step.Mean + (shift > 0 ? least : most)))));
        return free.Intersect(new(least - shift - reach, most - shift + reach));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate(Series series, Interval moves, ref Moments moments)
    {
        Span<double> values = stackalloc double[Series.Order];
        GaussRule rule = GaussRule.ThirtyTwo;
        int cells = (int)Math.Ceiling(moves.Width / (WidestCell * step.Deviation));
        double half = moves.Width / (2 * cells), scale = -0.5 / step.Variance, offset = start - series.Middle + step.Mean;
        for (int cell = 0; cell < cells; cell++)
        {
            double middle = moves.Lower + (((2 * cell) + 1) * half), image = shift * ((2 * (moves.Lower + step.Mean)) + shift + (((4 * cell) + 2) * half));
            series.Sample(offset + middle, half, rule.Nodes, values);
            for (int i = 0; i < Series.Order; i += Vector512<double>.Count)
            {
                Vector512<double> node = half * Vector512.Create(rule.Nodes, i), move = Vector512.Create(middle) + node;
                Vector512<double> height = Vector512.Exp(scale * ((move * move) + Vector512.Create(image) + (2 * shift * node)));
                Vector512<double> mass = half * Vector512.Create(rule.Weights, i) * Vector512.Create<double>(values[i..]) * height;
                move += Vector512.Create(shift);
                moments.Mass += mass;
                moments.First += mass * move;
                moments.Second += mass * move * move;
                moments.Size += Vector512.Abs(mass);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Jet Total(in Moments moments)
    {
        (double source, double weight) = Rates;
        double factor = Math.Exp(-step.Interest) * Normal.InverseRootTwoPi / step.Deviation, size = Vector512.Sum(moments.Size);
        double mass = Vector512.Sum(moments.Mass), first = source * Vector512.Sum(moments.First) / step.Variance;
        double second = ((Vector512.Sum(moments.Second) / step.Variance) - mass) / step.Variance;
        double rounding = 8 + (2 * Math.Abs(step.Interest)) + (2 * Math.Abs(shift) * step.MeanTerms / step.Variance);
        return factor * new Jet(mass, (weight * mass) + first, (weight * ((weight * mass) + (2 * first))) + second, Jet.Ulp * rounding * size);
    }

    /// <summary>Running sums of the integrand, times powers of the distance from the source, and of its absolute value.</summary>
    private struct Moments
    {
        public Vector512<double> Mass, First, Second, Size;
    }
}
