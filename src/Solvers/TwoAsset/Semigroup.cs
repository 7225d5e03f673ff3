namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// A whole stage along one axis, exact in time: exp(duration D / 2), where D is the central second difference of
/// order 14. On equal cells that matrix is one row of taps, shifted, and the taps are the Fourier coefficients of the
/// exponential of D's symbol.
/// </summary>
internal sealed class Semigroup
{
    /// <summary>Beyond so many standard deviations a tap, or a Fourier mode, is below rounding.</summary>
    private const double Negligible = 8.5;

    private readonly double[] taps;
    private readonly double floor;

    /// <param name="variance">The stage's duration over the square of the spacing.</param>
    /// <param name="reach">The standard deviations beyond which taps are dropped.</param>
    public Semigroup(double variance, double reach)
    {
        int half = (int)(Negligible * Math.Sqrt(variance)) + LagrangeKernel.High.Order, period = (2 * half) + 1;
        taps = new double[period];
        floor = Math.Exp(-reach * reach / 2) / Math.Sqrt(2 * Math.PI * Math.Max(variance, 1));
        for (int mode = 0; mode <= half; mode++)
        {
            double angle = 2 * Math.PI * mode / period, decay = variance * Symbol(angle);
            if (decay > Negligible * Negligible)
            {
                break;
            }

            (double sin, double cos) = Math.SinCos(angle);
            (double real, double imaginary) = ((mode == 0 ? 1 : 2) * Math.Exp(-decay / 2) / period, 0);
            for (int tap = 0; tap <= half; tap++)
            {
                taps[half - tap] = taps[half + tap] += real;
                (real, imaginary) = ((real * cos) - (imaginary * sin), (real * sin) + (imaginary * cos));
            }
        }
    }

    /// <summary>The weights of an axis's nodes, from the one named, in the value at a position when the stage begins.</summary>
    public (int Start, double[] Weights) At(Axis axis, double position)
    {
        LagrangeKernel kernel = LagrangeKernel.High;
        double place = axis.Locate(position), cell = Math.Floor(place);
        Span<double> interpolation = stackalloc double[kernel.Width];
        kernel.Values(place - cell, interpolation);
        double[] weights = new double[taps.Length + kernel.Order - 1];
        for (int node = 0; node < kernel.Order; node++)
        {
            Lines.AddScaled(interpolation[node], taps, weights.AsSpan(node, taps.Length));
        }

        double start = cell + 1 - (kernel.Order / 2) - (taps.Length / 2);
        int from = (int)Math.Clamp(-start, 0, weights.Length), to = (int)Math.Clamp(axis.Count - start, 0, weights.Length);
        while (from < to && Math.Abs(weights[from]) < floor)
        {
            from++;
        }

        while (from < to && Math.Abs(weights[to - 1]) < floor)
        {
            to--;
        }

        return from < to ? ((int)start + from, weights[from..to]) : (0, []);
    }

    /// <summary>Minus the symbol of D: the series of (2 arcsin(s / 2))^2 in s^2, the three-point symbol, cut at D's order.</summary>
    private static double Symbol(double angle)
    {
        double square = 4 * Math.Pow(Math.Sin(angle / 2), 2), term = square, sum = 0;
        for (int k = 1; k <= LagrangeKernel.High.Order / 2; k++)
        {
            sum += term;
            term *= square * k * k / ((2 * k) + 1) / ((2 * k) + 2);
        }

        return sum;
    }
}
