using PdeBinaries.Grids;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// A stage on one level of its mesh: its nodes, values, operator and obstacle, all in scratch memory.
/// </summary>
internal sealed class StageGrid
{
    /// <summary>An obstacle this many times under the negligible error is as good as zero.</summary>
    private const double WorthlessParts = 100;

    private readonly ArraySegment<double> nodes;

    /// <summary>An obstacle at or below this is left out.</summary>
    private readonly double worthless = Complementarity.Obstacle.None;

    private readonly ObstacleGrowth? growth;

    /// <param name="stage">The stage.</param>
    /// <param name="mesh">Its mesh.</param>
    /// <param name="level">The parts of each coarse cell.</param>
    /// <param name="allowed">The error allowed in the whole solve.</param>
    /// <param name="negligible">An error that this stage may make.</param>
    /// <param name="workspace">Scratch memory, held until the caller's scope ends.</param>
    public StageGrid(Stage stage, Mesh mesh, int level, double allowed, double negligible, Workspace workspace)
    {
        int count = mesh.Nodes(level);
        Stage = stage;
        Mesh = mesh;
        Level = level;
        nodes = workspace.Reserve(count);
        Values = workspace.Reserve(count);
        Operator = new(count, workspace);
        mesh.Fill(level, nodes);
        stage.SampleTerminal(new(mesh, level, nodes), Values);
        stage.Discretize(nodes, stage.TimeAt(0), Operator.Rows);
        if (!stage.HasObstacle)
        {
            return;
        }

        // Nobody exercises for nothing what cannot be worth less. Leaving those nodes out keeps noise off them.
        if (StaysAbove(-allowed))
        {
            worthless = negligible / WorthlessParts;
        }

        growth = stage.ObstacleMoves ? new(count) : null;
        Obstacle = new(nodes, workspace.Reserve(count), workspace) { Growth = growth?.Rates };
        SampleObstacle(elapsed: 0, raised: Values);
        Obstacle.Measure(Operator.Rows);
        Operator.StartsLow = Obstacle.Values[0] >= Obstacle.Values[^1];
    }

    public Stage Stage { get; }

    public Mesh Mesh { get; }

    public int Level { get; }

    public ReadOnlySpan<double> Nodes => nodes;

    public ArraySegment<double> Values { get; }

    public TridiagonalOperator Operator { get; }

    public SmoothFitObstacle? Obstacle { get; }

    /// <summary>Whether the operator or the obstacle changes with time.</summary>
    public bool Moves => Stage.OperatorMoves || growth is not null;

    /// <summary>Brings the operator and the obstacle to some time back from the stage's end.</summary>
    public void MoveTo(double elapsed)
    {
        if (Stage.OperatorMoves)
        {
            Stage.Discretize(nodes, Stage.TimeAt(elapsed), Operator.Rows);
            Operator.RowsChanged();
        }

        if (growth is not null)
        {
            SampleObstacle(elapsed, raised: []);
        }

        Obstacle?.Measure(Operator.Rows);
    }

    private bool StaysAbove(double least)
    {
        bool endsKeepSign = Stage.Low.Condition?.KeepsSign != false && Stage.High.Condition?.KeepsSign != false;
        foreach (double value in Values.AsSpan())
        {
            if (!(value >= least))
            {
                return false;
            }
        }

        return endsKeepSign;
    }

    /// <summary>Samples the obstacle, and raises some values onto it if any are given.</summary>
    private void SampleObstacle(double elapsed, Span<double> raised)
    {
        Span<double> obstacle = Obstacle!.Values;
        Stage.SampleObstacle(new(Mesh, Level, nodes), Stage.TimeAt(elapsed), obstacle);
        growth?.Observe(obstacle, elapsed);
        for (int i = 0; i < raised.Length; i++)
        {
            raised[i] = Math.Max(raised[i], obstacle[i]);
        }

        foreach (ref double value in obstacle)
        {
            if (value <= worthless)
            {
                value = Complementarity.Obstacle.None;
            }
        }
    }
}
