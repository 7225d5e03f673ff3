using CSparse;
using CSparse.Double.Factorization;
using PdeBinaries.Markets;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Solves (I - step A) values = right, keeping the values at or above a floor if there is one.</summary>
internal interface IImplicitSystem
{
    /// <summary>The values come in as a first guess; the right side may be overwritten.</summary>
    void Solve(double step, double[] right, double[]? floor, double[] values);
}

/// <summary>
/// CSparse's LU in a minimum-degree order, kept until the step changes. A floor is met by operator splitting (Ikonen
/// and Toivanen, 2004), which carries the floor's reaction from step to step and so never needs another factor.
/// </summary>
internal sealed class FactoredSystem(Stencil stencil) : IImplicitSystem
{
    /// <summary>Of a factor near the size limit, with the slack of its growing arrays.</summary>
    public const double BytesPerNode = 2400;

    /// <summary>The matrix is diagonally dominant, so the diagonal is a safe pivot and keeps the order's sparsity.</summary>
    private const double PivotTolerance = 1e-8;

    private readonly double[] reaction = new double[stencil.Rows * stencil.Columns];
    private SparseLU? factor;
    private double factoredStep;

    /// <summary>Whether two steps differ by more than the rounding of their dates.</summary>
    public static bool NeedsNewFactor(double step, double previous) => Math.Abs(step - previous) > 1e-11 * step;

    public void Solve(double step, double[] right, double[]? floor, double[] values)
    {
        if (factor is null || NeedsNewFactor(step, factoredStep))
        {
            // Let go first, so that two factors are never held at once.
            factor = null;
            Memory.MakeRoom(BytesPerNode * values.Length);
            (factor, factoredStep) = (SparseLU.Create(stencil.ImplicitMatrix(step), ColumnOrdering.MinimumDegreeAtPlusA, PivotTolerance), step);
        }

        Lines.AddScaled(step, reaction, right);
        factor.Solve(right, values);
        for (int node = 0; floor is not null && node < values.Length; node++)
        {
            double free = values[node] - (step * reaction[node]);
            values[node] = Math.Max(free, floor[node]);
            reaction[node] = (values[node] - free) / step;
        }
    }
}

/// <summary>Projected successive over-relaxation, with Young's factor for the system without a floor.</summary>
/// <param name="stencil">The operator.</param>
/// <param name="scale">Values smaller than this need only be right to a fraction of it.</param>
/// <param name="mostSweeps">It throws rather than go on, or stop unconverged.</param>
internal sealed class RelaxedSystem(Stencil stencil, double scale, int mostSweeps = 5000) : IImplicitSystem
{
    private const double Accuracy = 1e-11;

    public void Solve(double step, double[] right, double[]? floor, double[] values)
    {
        double inverse = 1 / (1 + (step * stencil.Outflow)), jacobi = (1 - inverse) * Math.Cos(Math.PI / Math.Max(stencil.Rows, stencil.Columns));
        double relaxation = stencil.IsSymmetric ? 2 / (1 + Math.Sqrt(1 - (jacobi * jacobi))) : 1;
        for (int sweep = 0; sweep < mostSweeps; sweep++)
        {
            bool settled = true;
            for (int row = 1; row < stencil.Rows - 1; row++)
            {
                // Alternate nodes first, so that one update need not wait for the last.
                for (int parity = 1; parity <= 2; parity++)
                {
                    for (int node = (row * stencil.Columns) + parity; node < ((row + 1) * stencil.Columns) - 1; node += 2)
                    {
                        double old = values[node], moved = old + (relaxation * (((right[node] + (step * stencil.Inflow(values, node))) * inverse) - old));
                        values[node] = moved = floor is null ? moved : double.MaxNative(moved, floor[node]);
                        settled &= Math.Abs(moved - old) <= Accuracy * (scale + Math.Abs(old));
                    }
                }
            }

            if (settled)
            {
                return;
            }
        }

        throw new InvalidInputException("obstacle", FormattableString.Invariant($"psor did not converge in {mostSweeps} sweeps; take more steps, or obstacle auto"));
    }
}
