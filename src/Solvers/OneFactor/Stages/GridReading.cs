using PdeBinaries.Grids;
using PdeBinaries.Solvers.Complementarity;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Turns the values on one level of a mesh into a function, minding where they rest on the floor.</summary>
internal readonly ref struct GridReading(Stage stage, Resolution resolution, Mesh mesh, Span<double> nodes, Span<double> values, Obstacle obstacle)
{
    private readonly Span<double> x = nodes;
    private readonly Span<double> u = values;
    private readonly Obstacle obstacle = obstacle;

    private int Level => resolution.Level;

    public Parabola AtProbe()
    {
        double probe = stage.Probe!.Value;
        if (!resolution.IsUnaligned)
        {
            int node = mesh.JointNear(probe) * Level;
            return RestsOnKink(node) ? Read(node, -1) : stage.Read(x, u, node, mesh.Sliver / 1000);
        }

        int cell = Math.Clamp((int)((probe - x[0]) / (x[1] - x[0])), 0, x.Length - 2);
        return QuinticSpline.Between(x[cell], Read(cell, 1), x[cell + 1], Read(cell + 1, -1), probe);
    }

    /// <summary>The derivatives at a node as a cell on one side sees them. They differ where the solution rests on a kink of the floor.</summary>
    private Parabola Read(int node, int side) => RestsOnKink(node) ? Differences.OneSided(x, u, node, side, mesh.Sliver) : stage.Read(x, u, node, mesh.Sliver);

    private bool RestsOnKink(int node) =>
        !obstacle.IsEmpty && node > 0 && node < u.Length - 1 && Rests(node) && node % Level == 0 && mesh.JointNear(x[node]) * Level == node;

    /// <summary>
    /// Within a few cells of the exercise boundary no expansion of the error holds yet, and every level may even agree
    /// that the probe rests on the floor. The error there is a small part of the excess's rise over one cell.
    /// </summary>
    private double DoubtBesideBoundary()
    {
        const int Cells = 3;
        const double ShareOfRise = 0.06;
        int probe = mesh.JointNear(stage.Probe!.Value) * Level;
        double doubt = 0;
        for (int side = -1; side <= 1 && !obstacle.IsEmpty; side += 2)
        {
            // A sliver beside the probe has many nodes but no width, so cells are counted from its far end.
            int node = probe, last = side < 0 ? 0 : u.Length - 1;
            for (int cells = 0; cells < (Rests(probe) ? 1 : Cells) && node != last; node += side)
            {
                cells += Math.Abs(x[node + side] - x[probe]) > mesh.Finest / Level / 2 ? 1 : 0;
                int free = Rests(node) ? node + side : node, resting = Rests(node) ? node : node + side;
                doubt = Rests(resting) && !Rests(free) ? Math.Max(doubt, ShareOfRise * Math.Max(obstacle.Rise(true)[free], obstacle.Rise(false)[free])) : doubt;
            }
        }

        return doubt;
    }

    private bool Rests(int node) => u[node] <= obstacle.Floor[node];

    /// <summary>Gives a free probe's resting neighbour its ghost value (see <see cref="Obstacle"/>), so that gamma is the free side's.</summary>
    private void ContinuePastBoundary()
    {
        int node = mesh.JointNear(stage.Probe!.Value) * Level;
        for (int side = -1; side <= 1 && !obstacle.IsEmpty && !resolution.IsUnaligned && node > 0 && node < u.Length - 1; side += 2)
        {
            double excess = u[node] - obstacle.Floor[node], rise = obstacle.Rise(side < 0)[node];
            if (excess > 0 && excess < rise && Rests(node + side))
            {
                u[node + side] += Math.Pow(Math.Sqrt(rise) - Math.Sqrt(excess), 2);
            }
        }
    }

    public SpotFunction Result(Feature[] features)
    {
        if (stage.WantsProbeOnly)
        {
            double doubt = DoubtBesideBoundary();
            ContinuePastBoundary();
            Parabola there = AtProbe();
            return new ConstantFunction(stage.Discount * new LocalValue(there.Value, there.Slope, there.Curvature, Error: doubt));
        }

        double[] nodes = new double[x.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            nodes[i] = x[i] - stage.Shift;
            u[i] *= stage.Discount;
        }

        var spline = new QuinticSpline(nodes);
        Parabola start = Read(0, 1);
        for (int i = 1; i < nodes.Length; i++)
        {
            Parabola end = Read(i, -1);
            spline.SetCell(i - 1, start, end);
            start = RestsOnKink(i) ? Read(i, 1) : end;
        }

        if (stage.Exercise is { } exercise)
        {
            // The solution may keep the floor's kinks.
            List<Feature> all = [.. features];
            exercise.AddFeatures(all, x[0], x[^1]);
            features = [.. all];
        }

        return new InterpolatedFunction(spline, null, features);
    }
}
