using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PdeBinaries.Analytic;

/// <summary>
/// Chebyshev interpolation at a fixed set of nodes: a discrete cosine transform turns the samples into a
/// <see cref="ChebyshevSeries"/>. Making one tabulates the transform, so keep it in a static field.
/// </summary>
internal sealed class ChebyshevFit
{
    /// <summary>Row i is what sample i adds to each coefficient.</summary>
    private readonly double[] transform;

    /// <summary>The number of coefficients, padded with zeros to whole vectors.</summary>
    private readonly int rowLength;

    /// <summary>Node i is <c>-cos(pi * (i + offset) / divisions)</c>.</summary>
    private ChebyshevFit(int count, double offset, int divisions)
    {
        int lanes = Vector512<double>.Count;
        rowLength = (count + lanes - 1) / lanes * lanes;
        Nodes = new double[count];
        transform = new double[count * rowLength];
        for (int i = 0; i < count; i++)
        {
            Nodes[i] = -double.CosPi((i + offset) / divisions);

            // Angles are in units of pi / divisions, in which whole turns drop out without rounding.
            double angle = divisions - i - offset;
            for (int k = 0; k < count; k++)
            {
                double cosine = double.CosPi(k * angle % (2 * divisions) / divisions);
                double weight = 2 * TrapezoidWeight(k) * TrapezoidWeight(angle);
                transform[(i * rowLength) + k] = cosine * weight / divisions;
            }
        }

        double TrapezoidWeight(double position) => position == 0 || position == divisions ? 0.5 : 1;
    }

    /// <summary>Where to sample, on [-1, 1] and in rising order.</summary>
    public double[] Nodes { get; }

    /// <summary>The Chebyshev-Gauss nodes, which never sample an end of the range.</summary>
    public static ChebyshevFit AtInteriorNodes(int count) => new(count, offset: 0.5, divisions: count);

    /// <summary>The Chebyshev-Lobatto nodes, which include both ends of the range.</summary>
    public static ChebyshevFit AtNodesWithEnds(int count) => new(count, offset: 0, divisions: count - 1);

    /// <summary>The point of a range at which to take a sample.</summary>
    public double Point(Interval range, int index) => range.AtNode(Nodes[index]);

    /// <summary>The series through a function's values at each <see cref="Point"/> of a range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ChebyshevSeries Interpolate(Interval range, ReadOnlySpan<double> samples)
    {
        // Fitting the departure from one sample keeps a constant exact, and the rounding in proportion to the
        // function's variation.
        int count = Nodes.Length;
        double level = samples[count / 2];
        double[] coefficients = new double[rowLength];
        for (int k = 0; k < rowLength; k += Vector512<double>.Count)
        {
            Vector512<double> sum = default;
            for (int i = 0; i < count; i++)
            {
                sum += (samples[i] - level) * Vector512.Create(transform, (i * rowLength) + k);
            }

            sum.CopyTo(coefficients, k);
        }

        coefficients[0] += level;
        return new(range.Middle, range.Width / 2, coefficients, count);
    }
}
