using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.Averages;

/// <summary>An average's grid as a time scheme sees it. Each step has the mean of the coefficient over it.</summary>
internal sealed class AverageSystem : DiscreteSystem
{
    private readonly AverageEquation equation;
    private readonly StageGrid grid;

    /// <summary>The rows of ½ u_zz, which the coefficient multiplies.</summary>
    private readonly ArraySegment<double> lower;
    private readonly ArraySegment<double> upper;

    private Noise noise;
    private double laterDate;

    /// <param name="equation">The equation.</param>
    /// <param name="grid">Its nodes are values of z less its start, and its operator is ½ u_zz.</param>
    /// <param name="resources">Scratch memory.</param>
    public AverageSystem(AverageEquation equation, StageGrid grid, SolveResources resources)
        : base(grid.Values, grid.Operator, obstacle: null, solver: null, resources)
    {
        this.equation = equation;
        this.grid = grid;
        lower = resources.Workspace.Reserve(grid.Values.Count);
        upper = resources.Workspace.Reserve(grid.Values.Count);
        grid.Operator.Rows.Lower.CopyTo(lower);
        grid.Operator.Rows.Upper.CopyTo(upper);
    }

    /// <summary>Carries the values back from a date through some steps.</summary>
    public void RollBack(double from, TimeGrid times)
    {
        laterDate = from;
        times.March(this);
    }

    internal override void BeginStep(TimeStep step)
    {
        Noise total = equation.Over(laterDate - step.End, laterDate - step.Start);
        Noise perYear = total with { Variance = total.Variance / step.Length };
        if (perYear == noise && noise != default)
        {
            return;
        }

        noise = perYear;
        ReadOnlySpan<double> x = grid.Nodes;
        Tridiagonal rows = grid.Operator.Rows;
        ReadOnlySpan<double> below = lower;
        ReadOnlySpan<double> above = upper;
        for (int i = 0; i < x.Length; i++)
        {
            double coefficient = perYear.Variance * perYear.MeanSquareGap(equation.Start + x[i]);
            rows.Lower[i] = coefficient * below[i];
            rows.Upper[i] = coefficient * above[i];
        }

        grid.Operator.RowsChanged();
    }

    private protected override void WriteExplicitStep(double weight, Span<double> result)
    {
        ReadOnlySpan<double> u = Values;
        Tridiagonal rows = grid.Operator.Rows;
        for (int i = 0; i < u.Length; i++)
        {
            result[i] = u[i] + (weight * rows.Apply(u, i));
        }
    }

    private protected override ReadOnlySpan<double> Prepare(
        double weight,
        ReadOnlySpan<double> rightSide,
        double elapsed
    ) => rightSide;
}
