namespace PdeBinaries.Analytic.Multivariate;

/// <summary>One side of the box in which paths survive, and the waves from -Order to Order that carry their density.</summary>
internal readonly record struct FourierAxis(double Lower, double Upper, double Period, int Order)
{
    public int Count => (2 * Order) + 1;

    public double Centre => (Lower + Upper) / 2;

    public double Highest => Frequency(Count - 1);

    public double Frequency(int index) => Math.Tau * (index - Order) / Period;
}

/// <summary>
/// The density of correlated Brownian motions that have stayed in a box on each date so far, as a Fourier series
/// about the box's centre. A step multiplies each mode by a Gaussian, and the cut to a box acts on one axis at a time;
/// both are exact. The density is real, so each mode is held as the sum of its real and imaginary parts (Hartley's form).
/// </summary>
internal sealed class FourierDensity(double[][] correlation)
{
    private FourierAxis[] axes = new FourierAxis[correlation.Length];
    private double[] modes = [];

    /// <summary>The part of each row that is not zero. The modes that survive a step fill an ellipsoid, thin when correlation is high.</summary>
    private Range[] live = [];

    /// <summary>Cuts the density to its box and lets it diffuse; modes damped by more than reach deviations are dropped.</summary>
    public void Advance(double time, FourierAxis[] next, double reach)
    {
        if (modes.Length == 0)
        {
            modes = new double[next.Aggregate(1, (product, axis) => product * axis.Count)];
            Array.Fill(modes, 1);
        }
        else
        {
            for (int i = axes.Length - 1; i >= 0; i--)
            {
                modes = CutLastAxis(axes[i], next[i]);
            }
        }

        Diffuse(time, next, reach);
        axes = next;
        int count = axes[^1].Count;
        live = [.. Enumerable.Range(0, modes.Length / count).Select(row => NonZero(modes.AsSpan(row * count, count)))];
    }

    /// <summary>The density at a place on the first axis, integrated over an interval on each of the others.</summary>
    public double Section(double place, (double Lower, double Upper)[] box)
    {
        double[] real = modes, imaginary = [];
        for (int i = axes.Length - 1; i >= 0; i--)
        {
            int count = axes[i].Count;
            double[] cos = new double[count], sin = new double[count];
            double centre = (i == 0 ? place : (box[i].Lower + box[i].Upper) / 2) - axes[i].Centre;
            for (int k = 0; k <= axes[i].Order; k++)
            {
                double frequency = axes[i].Frequency(k), size = i == 0 ? 1 : Window(frequency, box[i].Upper - box[i].Lower);
                (double s, double c) = Math.SinCos(frequency * centre);
                (cos[k], cos[^(k + 1)], sin[k], sin[^(k + 1)]) = (size * c, size * c, size * s, -size * s);
            }

            double[] nextReal = new double[real.Length / count], nextImaginary = new double[nextReal.Length];
            for (int row = 0; row < nextReal.Length; row++)
            {
                Range part = real == modes ? live[row] : ..;
                ReadOnlySpan<double> re = real.AsSpan(row * count, count)[part], im = real == modes ? [] : imaginary.AsSpan(row * count, count);
                if (!re.IsEmpty)
                {
                    nextReal[row] = Vectors.Dot(re, cos.AsSpan(part)) - Vectors.Dot(im, sin);
                    nextImaginary[row] = Vectors.Dot(re, sin.AsSpan(part)) + Vectors.Dot(im, cos);
                }
            }

            (real, imaginary) = (nextReal, nextImaginary);
        }

        return real[0] - imaginary[0];
    }

    private static Range NonZero(ReadOnlySpan<double> row) => Math.Max(row.IndexOfAnyExcept(0), 0)..(row.LastIndexOfAnyExcept(0) + 1);

    /// <summary>The integral of a wave over an interval centred on 0.</summary>
    private static double Window(double frequency, double width) => frequency == 0 ? width : 2 * Math.Sin(frequency * width / 2) / frequency;

    /// <summary>Transforms the array's last axis and makes it the first, so that one turn of all axes restores their order.</summary>
    private double[] CutLastAxis(FourierAxis from, FourierAxis to)
    {
        int count = from.Count, rows = modes.Length / count;
        double[] matrix = new double[to.Count * count], result = new double[to.Count * rows];
        for (int i = 0; i <= matrix.Length / 2; i++)
        {
            matrix[i] = matrix[^(i + 1)] = Window(from.Frequency(i % count) - to.Frequency(i / count), from.Upper - from.Lower);
        }

        for (int row = 0; row < rows; row++)
        {
            Range part = NonZero(modes.AsSpan(row * count, count));
            ReadOnlySpan<double> values = modes.AsSpan(row * count, count)[part];
            for (int k = 0; k < to.Count && !values.IsEmpty; k++)
            {
                result[(k * rows) + row] = Vectors.Dot(values, matrix.AsSpan((k * count) + part.Start.Value));
            }
        }

        return result;
    }

    /// <summary>Damps each mode and its mirror image, and turns them to the next box's centre.</summary>
    private void Diffuse(double time, FourierAxis[] next, double reach)
    {
        double volume = next.Aggregate(1.0, (product, axis) => product * axis.Period);
        double[] frequency = new double[next.Length];
        for (int index = 0; index <= modes.Length / 2; index++)
        {
            double exponent = 0, phase = 0;
            for (int i = next.Length - 1, rest = index; i >= 0; i--)
            {
                (rest, int k) = Math.DivRem(rest, next[i].Count);
                frequency[i] = next[i].Frequency(k);
                phase += frequency[i] * (next[i].Centre - axes[i].Centre);
                exponent += time * frequency[i] * (frequency[i] + (2 * Vectors.Dot(frequency.AsSpan(i + 1), correlation[i].AsSpan(i + 1))));
            }

            double damping = exponent > reach * reach ? 0 : Math.Exp(-exponent / 2) / volume, own = modes[index], mirror = modes[^(index + 1)];
            (double sin, double cos) = damping == 0 ? default : Math.SinCos(phase);
            (modes[index], modes[^(index + 1)]) = (damping * ((cos * own) + (sin * mirror)), damping * ((cos * mirror) - (sin * own)));
        }
    }
}
