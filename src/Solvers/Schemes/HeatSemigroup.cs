using PdeBinaries.Grids;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.Schemes;

/// <summary>
/// A whole stage of the heat equation along one axis, exact in time: exp(duration D / 2), where D is the central second
/// difference of order 14. On equal cells that matrix is one row of taps, shifted, and the taps are the Fourier
/// coefficients of the exponential of D's symbol.
/// </summary>
internal sealed class HeatSemigroup
{
    /// <summary>Beyond so many standard deviations a tap, or a Fourier mode, is below rounding.</summary>
    private const double NegligibleDeviations = 8.5;

    private readonly double[] taps;
    private readonly double leastWeight;

    /// <param name="variance">The stage's duration over the square of the spacing.</param>
    /// <param name="reach">The standard deviations beyond which taps are dropped.</param>
    public HeatSemigroup(double variance, double reach)
    {
        int half = (int)(NegligibleDeviations * Math.Sqrt(variance)) + LagrangeKernel.High.Order;
        int period = (2 * half) + 1;
        taps = new double[period];
        leastWeight = Math.Exp(-reach * reach / 2) / Math.Sqrt(2 * Math.PI * Math.Max(variance, 1));
        for (int mode = 0; mode <= half; mode++)
        {
            double angle = 2 * Math.PI * mode / period;
            double decay = variance * Symbol(angle);
            if (decay > NegligibleDeviations * NegligibleDeviations)
            {
                break;
            }

            // Each mode but the constant stands for its negative too.
            AddCosine(amplitude: (mode == 0 ? 1 : 2) * Math.Exp(-decay / 2) / period, angle);
        }
    }

    /// <summary>
    /// The weights of an axis's nodes, from the one named, in the value at a position a stage earlier.
    /// </summary>
    public (int Start, double[] Weights) At(Axis axis, double position)
    {
        LagrangeKernel kernel = LagrangeKernel.High;
        double place = axis.Locate(position);
        double cell = Math.Floor(place);
        Span<double> interpolation = stackalloc double[kernel.Width];
        kernel.Values(place - cell, interpolation);
        double[] weights = new double[taps.Length + kernel.Order - 1];
        for (int node = 0; node < kernel.Order; node++)
        {
            Lines.AddScaled(interpolation[node], taps, weights.AsSpan(node, taps.Length));
        }

        // Keep the weights that fall on the axis and are not negligible.
        double start = cell + 1 - (kernel.Order / 2) - (taps.Length / 2);
        int from = (int)Math.Clamp(-start, 0, weights.Length);
        int to = (int)Math.Clamp(axis.Count - start, 0, weights.Length);
        while (from < to && Math.Abs(weights[from]) < leastWeight)
        {
            from++;
        }

        while (from < to && Math.Abs(weights[to - 1]) < leastWeight)
        {
            to--;
        }

        return from < to ? ((int)start + from, weights[from..to]) : (0, []);
    }

    /// <summary>Minus D's symbol: the series of (2 arcsin(s / 2))^2 in the three-point symbol s^2, cut short.</summary>
    private static double Symbol(double angle)
    {
        double threePoint = 4 * Math.Pow(Math.Sin(angle / 2), 2);
        double term = threePoint;
        double sum = 0;
        for (int k = 1; k <= LagrangeKernel.High.Order / 2; k++)
        {
            sum += term;
            term *= threePoint * k * k / ((2 * k) + 1) / ((2 * k) + 2);
        }

        return sum;
    }

    /// <summary>Turning a point by the angle from tap to tap spares a cosine for each.</summary>
    private void AddCosine(double amplitude, double angle)
    {
        int middle = taps.Length / 2;
        (double sin, double cos) = Math.SinCos(angle);
        double real = amplitude;
        double imaginary = 0;
        for (int tap = 0; tap <= middle; tap++)
        {
            taps[middle + tap] += real;
            taps[middle - tap] = taps[middle + tap];
            double turned = (real * cos) - (imaginary * sin);
            imaginary = (real * sin) + (imaginary * cos);
            real = turned;
        }
    }
}
