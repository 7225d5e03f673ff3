using PdeBinaries.Grids;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.Problems;

/// <summary>One stage of a <see cref="BackwardProblem"/>.</summary>
/// <param name="terms">The problem.</param>
/// <param name="from">The stage's start.</param>
/// <param name="to">Its end.</param>
/// <param name="terminal">The value then, whose breaks need not be nodes.</param>
/// <param name="negligible">An error that sampling it may make.</param>
/// <param name="meter">Charged for the sampling.</param>
internal sealed class ProblemStage(
    ProblemTerms terms,
    double from,
    double to,
    Func<double, double> terminal,
    double negligible,
    WorkMeter meter
) : EquationStage(terms.Equation, from, to)
{
    /// <summary>A call of the terminal value interpolates, and costs this many node updates.</summary>
    private const double WorkOfCall = 5;

    /// <summary>A break is read on each side, this share of a cell away.</summary>
    private const double Beside = 1e-9;

    /// <summary>But at least this share of its position, which is well clear of rounding.</summary>
    private const double LeastBeside = 1e-14;

    private const double SliversCompared = 100;

    public override bool HasObstacle => terms.Obstacle is not null;

    public override bool ObstacleMoves => terms.ObstacleMoves;

    /// <summary>Where the obstacle jumps on a node, the holder can have the larger side.</summary>
    public override void SampleObstacle(MeshLevel nodes, double time, Span<double> values)
    {
        ReadOnlySpan<double> x = nodes.Positions;
        for (int i = 0; i < x.Length; i++)
        {
            values[i] = terms.ObstacleAt(x[i], time);
        }

        int joint = 0;
        foreach (Segment segment in nodes.Mesh.Segments)
        {
            TakeSideIfItJumps(x, joint, side: 1, time, values);
            joint += segment.Cells * nodes.Level;
            TakeSideIfItJumps(x, joint, side: -1, time, values);
        }
    }

    protected override double TerminalAt(double x) => terminal(x);

    protected override void SampleInnerNodes(ReadOnlySpan<double> x, Span<double> values) =>
        meter.Spend(1, WorkOfCall * new HatProjection(terminal, negligible).Sample(x, values));

    /// <summary>
    /// A smooth obstacle is left as it is: it rises less over the first sliver than over a hundred more.
    /// </summary>
    private void TakeSideIfItJumps(ReadOnlySpan<double> x, int node, int side, double time, Span<double> values)
    {
        double sliver = side * Math.Max(Beside * Math.Abs(x[node + side] - x[node]), LeastBeside * Math.Abs(x[node]));
        double beside = terms.ObstacleAt(x[node] + sliver, time);
        double further = terms.ObstacleAt(x[node] + (SliversCompared * sliver), time);
        if (beside - values[node] > Math.Abs(further - beside))
        {
            values[node] = beside;
        }
    }
}
