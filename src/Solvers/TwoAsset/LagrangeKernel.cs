using System.Numerics;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// The cardinal functions of piecewise Lagrange interpolation on equal cells. They interpolate, and as a kernel they
/// project: they keep a function's moments up to their order, which is all that diffusion remembers of a jump.
/// </summary>
internal sealed class LagrangeKernel
{
    private readonly double[] values;
    private readonly double[] steps;

    private LagrangeKernel(int order)
    {
        (Order, Width) = (order, (order + Vector<double>.Count) / Vector<double>.Count * Vector<double>.Count);
        (values, steps) = (new double[(order + 1) * Width], new double[(order + 1) * Width]);
        double later = 0;
        for (int node = order - 1; node >= 0; node--)
        {
            double[] basis = Basis(order, node), integral = new double[order + 1];
            double whole = 0;
            for (int power = 0; power < order; power++)
            {
                values[(power * Width) + node] = basis[power];
                integral[power + 1] = basis[power] / (power + 1);
                integral[0] -= integral[power + 1] * Math.Pow(-0.5, power + 1);
                whole += power % 2 == 0 ? 2 * integral[power + 1] * Math.Pow(0.5, power + 1) : 0;
            }

            // In the cells to the left, this node's function took the shapes that the later nodes' take in this one.
            integral[0] += later;
            later += whole;
            for (int power = 0; power <= order; power++)
            {
                steps[(power * Width) + node] -= integral[power];
                steps[(power * Width) + node + 1] += integral[power];
            }
        }

        steps[0] += 1;
    }

    /// <summary>Never negative.</summary>
    public static LagrangeKernel Linear { get; } = new(2);

    public static LagrangeKernel Cubic { get; } = new(4);

    public static LagrangeKernel High { get; } = new(14);

    /// <summary>The nodes that a point draws on, half on each side.</summary>
    public int Order { get; }

    /// <summary>The length of a result: more than the order, in whole vectors, padded with zeros.</summary>
    public int Width { get; }

    /// <summary>The weights, at a fraction of a cell, of the nodes from Order / 2 - 1 before the cell's own.</summary>
    public void Values(double fraction, Span<double> result) => Evaluate(values, fraction, result);

    /// <summary>
    /// Each node's function integrated up to a fraction of a cell, less the next node's, for the nodes from Order / 2
    /// before the cell's own. Summing them from the right gives the integrals.
    /// </summary>
    public void Steps(double fraction, Span<double> result) => Evaluate(steps, fraction, result);

    /// <summary>The coefficients of one node's polynomial about the middle of the cell, where they are well conditioned.</summary>
    private static double[] Basis(int order, int node)
    {
        double[] basis = new double[order];
        basis[0] = 1;
        for (int other = 0; other < order; other++)
        {
            double root = other - ((order - 1) / 2.0);
            for (int power = order - 1; power >= 0 && other != node; power--)
            {
                basis[power] = ((power > 0 ? basis[power - 1] : 0) - (root * basis[power])) / (node - other);
            }
        }

        return basis;
    }

    private void Evaluate(double[] table, double fraction, Span<double> result)
    {
        var point = new Vector<double>(fraction - 0.5);
        for (int lane = 0; lane < Width; lane += Vector<double>.Count)
        {
            Vector<double> sum = Vector<double>.Zero;
            for (int at = (Order * Width) + lane; at >= 0; at -= Width)
            {
                sum = Vector.MultiplyAddEstimate(sum, point, Vector.LoadUnsafe(ref table[at]));
            }

            sum.CopyTo(result[lane..]);
        }
    }
}
