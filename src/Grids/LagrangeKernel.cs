using System.Numerics;

namespace PdeBinaries.Grids;

/// <summary>
/// The cardinal functions of piecewise Lagrange interpolation on equal cells. They interpolate, and as a kernel they
/// project: they keep a function's moments up to their order, which is all that survives of a jump under diffusion.
/// </summary>
internal sealed class LagrangeKernel
{
    // Polynomial coefficients about the middle of a cell: a row for each power, a column for each node.
    private readonly double[] values;
    private readonly double[] integralSteps;

    private LagrangeKernel(int order)
    {
        int lanes = Vector<double>.Count;
        Order = order;
        Width = (order + lanes) / lanes * lanes;
        values = new double[(order + 1) * Width];
        integralSteps = new double[(order + 1) * Width];

        // In the cells to the left, a node's function takes the shapes that the later nodes' take in this one.
        double areaToTheLeft = 0;
        for (int node = order - 1; node >= 0; node--)
        {
            double[] basis = Basis(order, node);
            double[] integral = IntegralFromCellStart(basis);
            integral[0] += areaToTheLeft;
            areaToTheLeft += AreaInCell(integral);
            for (int power = 0; power <= order; power++)
            {
                int entry = (power * Width) + node;
                values[entry] = power < order ? basis[power] : 0;
                integralSteps[entry] -= integral[power];
                integralSteps[entry + 1] += integral[power];
            }
        }

        integralSteps[0] += 1;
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
    public void IntegralSteps(double fraction, Span<double> result) => Evaluate(integralSteps, fraction, result);

    /// <summary>One node's polynomial, about the middle of the cell, where it is well conditioned.</summary>
    private static double[] Basis(int order, int node)
    {
        double[] basis = new double[order];
        basis[0] = 1;
        for (int other = 0; other < order; other++)
        {
            if (other == node)
            {
                continue;
            }

            double root = other - ((order - 1) / 2.0);
            for (int power = order - 1; power >= 0; power--)
            {
                double raised = power > 0 ? basis[power - 1] : 0;
                basis[power] = (raised - (root * basis[power])) / (node - other);
            }
        }

        return basis;
    }

    private static double[] IntegralFromCellStart(double[] polynomial)
    {
        double[] integral = new double[polynomial.Length + 1];
        for (int power = 1; power < integral.Length; power++)
        {
            integral[power] = polynomial[power - 1] / power;
            integral[0] -= integral[power] * Math.Pow(-0.5, power);
        }

        return integral;
    }

    /// <summary>An integral's rise from -1/2 to 1/2, to which only its odd powers add.</summary>
    private static double AreaInCell(double[] integral)
    {
        double area = 0;
        for (int power = 1; power < integral.Length; power += 2)
        {
            area += 2 * integral[power] * Math.Pow(0.5, power);
        }

        return area;
    }

    /// <summary>Horner's rule, for a vector of nodes at a time.</summary>
    private void Evaluate(double[] table, double fraction, Span<double> result)
    {
        var point = new Vector<double>(fraction - 0.5);
        for (int lane = 0; lane < Width; lane += Vector<double>.Count)
        {
            Vector<double> sum = Vector<double>.Zero;
            for (int entry = (Order * Width) + lane; entry >= 0; entry -= Width)
            {
                sum = Vector.MultiplyAddEstimate(sum, point, Vector.LoadUnsafe(ref table[entry]));
            }

            sum.CopyTo(result[lane..]);
        }
    }
}
