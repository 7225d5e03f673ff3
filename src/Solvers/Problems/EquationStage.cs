using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.Problems;

/// <summary>A stage whose operator, boundary conditions and obstacle are a user's own functions.</summary>
internal abstract class EquationStage(ParabolicOperator equation, double from, double to) : Stage(from, to)
{
    public override bool OperatorMoves => equation.Moves;

    public override void Discretize(ReadOnlySpan<double> x, double time, Tridiagonal rows)
    {
        for (int i = 1; i < x.Length - 1; i++)
        {
            rows.SetRow(i, x, equation.At(x[i], time));
        }

        rows.SetEnds(Row(Low, x[1] - x[0], time), Row(High, x[^2] - x[^1], time));
    }

    public override (double Low, double High) Sources(ReadOnlySpan<double> x, double time) =>
        (Source(Low, x[1] - x[0], time), Source(High, x[^2] - x[^1], time));

    public override void SampleTerminal(MeshLevel nodes, Span<double> values)
    {
        SampleInnerNodes(nodes.Positions, values);
        values[0] = Low.Condition!.ValueAt(TimeAt(0), solve: 0) ?? TerminalAt(Low.Position);
        values[^1] = High.Condition!.ValueAt(TimeAt(0), solve: 0) ?? TerminalAt(High.Position);
    }

    protected abstract double TerminalAt(double x);

    /// <summary>Writes the terminal value of every node but the two ends.</summary>
    protected abstract void SampleInnerNodes(ReadOnlySpan<double> x, Span<double> values);

    // Where the value is given, the coefficients are not needed, and may not even be defined.
    private EndRow Row(Edge edge, double inward, double time) =>
        edge.IsBarrier ? default : edge.Condition!.Row(equation.At(edge.Position, time), inward);

    private double Source(Edge edge, double inward, double time) =>
        edge.IsBarrier ? 0 : edge.Condition!.Source(equation.At(edge.Position, time), inward, time);
}
