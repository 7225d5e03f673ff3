using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// What the obstacle adds to a grid's values in one solve: the Lagrange multiplier of the complementarity problem. On a
/// break of the obstacle it is the jump in slope, which is the local time's source. The rest is the carry's.
/// </summary>
internal sealed class Reaction
{
    private readonly StageGrid grid;

    /// <summary>The nodes on which the obstacle jumps or bends.</summary>
    private readonly int[] breaks;

    public Reaction(StageGrid grid, SpotFunction exercise)
    {
        this.grid = grid;
        List<Feature> features = [];
        exercise.AddFeatures(features, grid.Nodes[0], grid.Nodes[^1]);
        breaks =
        [
            .. features
                .Where(feature => feature.IsBreak)
                .Select(feature => grid.Mesh.JointNear(feature.Position) * grid.Level)
                .Where(node => node > 0 && node < grid.Nodes.Length - 1)
                .Distinct(),
        ];
    }

    /// <summary>The reaction of the solve <c>(I - weight A) u = rightSide</c> that gave the grid its values.</summary>
    public (double[] Carry, double[] LocalTime) Of(double weight, ReadOnlySpan<double> rightSide)
    {
        ReadOnlySpan<double> u = grid.Values;
        double[] carry = new double[u.Length];
        double[] localTime = new double[u.Length];
        int first = grid.Stage.Low.IsBarrier ? 1 : 0;
        int last = u.Length - (grid.Stage.High.IsBarrier ? 2 : 1);
        for (int node = first; node <= last; node++)
        {
            // A free node beside the boundary has a share of the exercise region in its cell, through its ghost.
            if (IsInContact(node) || IsInContact(node - 1) || IsInContact(node + 1))
            {
                carry[node] = u[node] - (weight * grid.Operator.Rows.Apply(u, node)) - rightSide[node];
            }
        }

        foreach (int node in breaks)
        {
            if (IsInContact(node))
            {
                double smooth = weight * (LossToSide(node, -1) + LossToSide(node, 1));
                localTime[node] = carry[node] - smooth;
                carry[node] = smooth;
            }
        }

        return (carry, localTime);
    }

    private bool IsInContact(int node) =>
        node >= 0 && node < grid.Values.Count && grid.Values[node] <= grid.Obstacle!.Values[node];

    /// <summary>The carry in the half cell on one side of a break, if the holder exercises there too.</summary>
    private double LossToSide(int node, int side)
    {
        ReadOnlySpan<double> x = grid.Nodes;
        double loss = grid.Obstacle!.Losses[node + side];
        double shareOfCell = Math.Abs(x[node + side] - x[node]) / (x[node + 1] - x[node - 1]);
        return IsInContact(node + side) && double.IsFinite(loss) ? shareOfCell * loss : 0;
    }
}
