namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// The density of correlated Brownian motions that have stayed in a box on each date so far, as a Fourier series
/// about the box's centre. A step multiplies each mode by a Gaussian, and the cut to a box acts on one axis at a time;
/// both are exact.
/// </summary>
/// <remarks>
/// The density is real, so each mode is held as the sum of its real and imaginary parts (Hartley's form). The modes
/// lie in one array, in rows along the last axis. The mode of the opposite frequencies is as far from the other end.
/// </remarks>
internal sealed class FourierDensity(double[][] correlation)
{
    private FourierAxis[] axes = new FourierAxis[correlation.Length];
    private double[] modes = [];

    /// <summary>
    /// The part of each row that is not zero. The modes that survive a step fill an ellipsoid, which is thin when
    /// correlation is high.
    /// </summary>
    private Range[] nonZeroParts = [];

    /// <summary>
    /// Cuts the density to its box and lets it diffuse. Modes that are damped by more than a Gaussian is at
    /// <paramref name="reach"/> deviations are dropped.
    /// </summary>
    public void Advance(double time, FourierAxis[] next, double reach)
    {
        bool isFirstStep = modes.Length == 0;
        if (isFirstStep)
        {
            // All paths start at the origin, and every mode of a point mass there is 1.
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
        int rowLength = axes[^1].Count;
        nonZeroParts = new Range[modes.Length / rowLength];
        for (int row = 0; row < nonZeroParts.Length; row++)
        {
            nonZeroParts[row] = NonZeroPart(modes.AsSpan(row * rowLength, rowLength));
        }
    }

    /// <summary>The density at a place on the first axis, integrated over a box's sides on the others.</summary>
    public double Section(double place, Interval[] box)
    {
        ComplexArray sums = SumLastAxisOfModes(WaveIntegrals(axes[^1], box[^1]));
        for (int i = axes.Length - 2; i > 0; i--)
        {
            sums = SumLastAxis(sums, WaveIntegrals(axes[i], box[i]));
        }

        sums = SumLastAxis(sums, Waves(axes[0], place, width: null));
        return sums.Real[0] - sums.Imaginary[0];
    }

    private static Range NonZeroPart(ReadOnlySpan<double> row)
    {
        int first = Math.Max(row.IndexOfAnyExcept(0), 0);
        int end = row.LastIndexOfAnyExcept(0) + 1;
        return first..end;
    }

    /// <summary>The integral of a wave over an interval centred on 0.</summary>
    private static double CentredIntegral(double frequency, double width) =>
        frequency == 0 ? width : 2 * Math.Sin(frequency * width / 2) / frequency;

    private static ComplexArray WaveIntegrals(FourierAxis axis, Interval side) => Waves(axis, side.Middle, side.Width);

    /// <summary>Each wave of an axis at a place or, given a width, its integral over that width about it.</summary>
    private static ComplexArray Waves(FourierAxis axis, double place, double? width)
    {
        var waves = new ComplexArray(axis.Count);
        double fromCentre = place - axis.Range.Middle;
        for (int k = 0; k <= axis.Order; k++)
        {
            double frequency = axis.Frequency(k);
            double amplitude = width is { } given ? CentredIntegral(frequency, given) : 1;
            (double sin, double cos) = Math.SinCos(frequency * fromCentre);
            Index opposite = ^(k + 1);
            waves.Real[k] = amplitude * cos;
            waves.Imaginary[k] = amplitude * sin;
            waves.Real[opposite] = amplitude * cos;
            waves.Imaginary[opposite] = -amplitude * sin;
        }

        return waves;
    }

    /// <summary>The dot product of each row with some weights, which leaves an array with one axis fewer.</summary>
    private static ComplexArray SumLastAxis(ComplexArray array, ComplexArray weights)
    {
        int rowLength = weights.Length;
        var sums = new ComplexArray(array.Length / rowLength);
        for (int row = 0; row < sums.Length; row++)
        {
            ReadOnlySpan<double> real = array.Real.AsSpan(row * rowLength, rowLength);
            ReadOnlySpan<double> imaginary = array.Imaginary.AsSpan(row * rowLength, rowLength);
            sums.Real[row] = Vectors.Dot(real, weights.Real) - Vectors.Dot(imaginary, weights.Imaginary);
            sums.Imaginary[row] = Vectors.Dot(real, weights.Imaginary) + Vectors.Dot(imaginary, weights.Real);
        }

        return sums;
    }

    /// <summary><see cref="SumLastAxis"/> for the modes themselves, which are real and mostly zero.</summary>
    private ComplexArray SumLastAxisOfModes(ComplexArray weights)
    {
        int rowLength = weights.Length;
        var sums = new ComplexArray(modes.Length / rowLength);
        for (int row = 0; row < sums.Length; row++)
        {
            Range part = nonZeroParts[row];
            ReadOnlySpan<double> values = modes.AsSpan(row * rowLength, rowLength)[part];
            if (!values.IsEmpty)
            {
                sums.Real[row] = Vectors.Dot(values, weights.Real.AsSpan(part));
                sums.Imaginary[row] = Vectors.Dot(values, weights.Imaginary.AsSpan(part));
            }
        }

        return sums;
    }

    /// <summary>
    /// Cuts the last axis to its side of the box, in the next date's waves. It becomes the first axis, so that the
    /// order is restored once every axis has been cut.
    /// </summary>
    private double[] CutLastAxis(FourierAxis from, FourierAxis to)
    {
        int rowLength = from.Count;
        double[] matrix = new double[to.Count * rowLength];
        for (int i = 0; i <= matrix.Length / 2; i++)
        {
            double frequency = from.Frequency(i % rowLength) - to.Frequency(i / rowLength);
            matrix[i] = CentredIntegral(frequency, from.Range.Width);
            matrix[^(i + 1)] = matrix[i];
        }

        int rows = modes.Length / rowLength;
        double[] result = new double[to.Count * rows];
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<double> wholeRow = modes.AsSpan(row * rowLength, rowLength);
            Range part = NonZeroPart(wholeRow);
            ReadOnlySpan<double> values = wholeRow[part];
            if (values.IsEmpty)
            {
                continue;
            }

            for (int k = 0; k < to.Count; k++)
            {
                result[(k * rows) + row] = Vectors.Dot(values, matrix.AsSpan((k * rowLength) + part.Start.Value));
            }
        }

        return result;
    }

    /// <summary>Damps each mode and its opposite, and shifts their phase to the next box's centre.</summary>
    private void Diffuse(double time, FourierAxis[] next, double reach)
    {
        double volume = next.Aggregate(1.0, (product, axis) => product * axis.Period);
        double[] frequencies = new double[next.Length];
        for (int index = 0; index <= modes.Length / 2; index++)
        {
            // The variance of the mode's phase over the step is time * frequencies' * correlation * frequencies.
            double variance = 0;
            double phase = 0;
            int outerIndex = index;
            for (int i = next.Length - 1; i >= 0; i--)
            {
                (outerIndex, int wave) = Math.DivRem(outerIndex, next[i].Count);
                frequencies[i] = next[i].Frequency(wave);
                double withLaterAxes = Vectors.Dot(frequencies.AsSpan(i + 1), correlation[i].AsSpan(i + 1));
                variance += time * frequencies[i] * (frequencies[i] + (2 * withLaterAxes));
                phase += frequencies[i] * (next[i].Range.Middle - axes[i].Range.Middle);
            }

            Index oppositeIndex = ^(index + 1);
            if (variance > reach * reach)
            {
                modes[index] = 0;
                modes[oppositeIndex] = 0;
                continue;
            }

            double damping = Math.Exp(-variance / 2) / volume;
            double own = modes[index];
            double opposite = modes[oppositeIndex];
            (double sin, double cos) = Math.SinCos(phase);
            modes[index] = damping * ((cos * own) + (sin * opposite));
            modes[oppositeIndex] = damping * ((cos * opposite) - (sin * own));
        }
    }

    private readonly struct ComplexArray(int length)
    {
        public double[] Real { get; } = new double[length];

        public double[] Imaginary { get; } = new double[length];

        public int Length => Real.Length;
    }
}
