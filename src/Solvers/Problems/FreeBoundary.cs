using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.Problems;

/// <summary>A point at which one grid's solution meets or leaves the obstacle.</summary>
/// <param name="Position">Where.</param>
/// <param name="Rise">The smooth-fit parabola's rise over the cell that it is in.</param>
/// <param name="Cell">That cell's width; 0 if it lies on a break of the obstacle, and so is exact.</param>
/// <param name="HiddenError">
/// The error, of first order, that the grid may make if the solution leaves a jump or a kink of the obstacle that is no
/// node; else 0. Levels that put it on the same node make the same error.
/// </param>
internal readonly record struct FreeBoundary(double Position, double Rise, double Cell, double HiddenError)
{
    /// <summary>The free boundaries of a grid, in rising order.</summary>
    /// <param name="grid">The grid.</param>
    /// <param name="negligible">Where waiting loses no more than this over the stage, contact is only a tie.</param>
    public static FreeBoundary[] Of(StageGrid grid, double negligible)
    {
        if (grid.Obstacle is not { } obstacle)
        {
            return [];
        }

        double leastLoss = negligible / grid.Stage.Length;
        List<FreeBoundary> found = [];
        foreach ((int first, int last) in obstacle.ContactRuns(grid.Values))
        {
            if (!obstacle.Binds(first, last, leastLoss))
            {
                continue;
            }

            // A run that reaches an end of the grid, or the node beside it, has no free boundary there.
            if (first > 1)
            {
                found.Add(Between(grid, contact: first, free: first - 1, inner: Math.Min(first + 1, last)));
            }

            if (last < grid.Values.Count - 2)
            {
                found.Add(Between(grid, contact: last, free: last + 1, inner: Math.Max(last - 1, first)));
            }
        }

        found.AddRange(AroundNarrowContacts(grid, leastLoss));
        return [.. found.OrderBy(boundary => boundary.Position)];
    }

    /// <summary>
    /// A contact narrower than a cell may have no node in it. It shows as a least excess that is under the rise, and
    /// its ends are put at the nodes on either side, until a finer level finds them.
    /// </summary>
    private static IEnumerable<FreeBoundary> AroundNarrowContacts(StageGrid grid, double leastLoss)
    {
        SmoothFitObstacle obstacle = grid.Obstacle!;
        double Excess(int node) => grid.Values[node] - obstacle.Values[node];

        for (int node = 1; node < grid.Values.Count - 1; node++)
        {
            double rise = obstacle.LargerRise(node);
            bool isBesideContact = Excess(node) > 0 && Excess(node) < rise && obstacle.Binds(node, node, leastLoss);
            if (isBesideContact && Excess(node) < Excess(node - 1) && Excess(node) <= Excess(node + 1))
            {
                double cell = (grid.Nodes[node + 1] - grid.Nodes[node - 1]) / 2;
                yield return new(grid.Nodes[node - 1], rise, cell, HiddenError: 0);
                yield return new(grid.Nodes[node + 1], rise, cell, HiddenError: 0);
            }
        }
    }

    /// <param name="grid">The grid.</param>
    /// <param name="contact">The last node of a run in contact.</param>
    /// <param name="free">Its free neighbour.</param>
    /// <param name="inner">Its other neighbour, or itself if the run has no other node.</param>
    private static FreeBoundary Between(StageGrid grid, int contact, int free, int inner)
    {
        SmoothFitObstacle obstacle = grid.Obstacle!;
        ReadOnlySpan<double> u = grid.Values;
        double position = obstacle.BoundaryBetween(u, contact, free);
        double rise = obstacle.LargerRise(free);
        double excess = u[free] - obstacle.Values[free];
        double cell = Math.Abs(grid.Nodes[free] - grid.Nodes[contact]);
        if (excess <= ErrorConstants.MostRisesOfSmoothFit * rise)
        {
            return new(position, rise, cell, HiddenError: 0);
        }

        bool isOnBreak = grid.Mesh.JointNear(grid.Nodes[contact]) * grid.Level == contact;
        if (isOnBreak)
        {
            return new(grid.Nodes[contact], Rise: 0, Cell: 0, HiddenError: 0);
        }

        // The obstacle may go on for up to a cell, while the grid's solution falls away from it.
        double overCell = Math.Abs(u[free] - u[contact]) + Math.Abs(u[contact] - u[inner]);
        return new(position, rise, cell, HiddenError: Math.Min(excess, overCell));
    }
}
