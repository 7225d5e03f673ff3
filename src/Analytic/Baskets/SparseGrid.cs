using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Analytic.Baskets;

/// <summary>
/// The mean of a smooth function of independent standard normal variables, by a sparse grid that grows where it must
/// (Gerstner and Griebel, Computing 71, 2003). The mean is a sum of surpluses, one for each choice of a rule's level on
/// every axis. The largest surplus on the frontier is refined next, and the error comes from the frontier's sum and
/// from the last two doublings of the points.
/// </summary>
internal sealed class SparseGrid
{
    /// <summary>The frontier's surpluses and the last doubling's change count this many times in the error.</summary>
    private const double Safety = 3;

    /// <summary>The doubling before counts this much, so that two grids cannot agree by luck.</summary>
    private const double ShareOfEarlierChange = 1;

    /// <summary>Along one axis a surplus can vanish by luck, so it counts as at least this share of the last.</summary>
    private const double LeastShareOfLast = 0.1;

    /// <summary>
    /// Each of the first few axes is searched into its tails before any error is believed, since the function may be
    /// flat around the origin. The others are taken to five nodes.
    /// </summary>
    private const int SearchedAxes = 4;
    private const int LeastLevel = 2;

    private const int HighestLevel = 20;

    /// <summary>Digits beyond the tolerance, which serve differences, are worth this many points.</summary>
    private const double PointsForSpareDigits = 2000;
    private const double SpareAim = 1e-14;

    private readonly Func<double[], double> function;
    private readonly double[] point;
    private readonly double shift;
    private readonly List<NormalRule> rules = [];

    // A choice of levels is a string, with a character for each axis.
    private readonly Dictionary<string, double> products = [];
    private readonly HashSet<string> refined = [];
    private readonly PriorityQueue<(string Levels, double Surplus, double Doubt), double> frontier = new();

    private double mean;
    private double points;

    private SparseGrid(Func<double[], double> function, int dimensions, double shift)
    {
        this.function = function;
        this.shift = shift;
        point = new double[dimensions];
    }

    /// <summary>Whether the frontier still has a place that must be refined, whatever its surplus.</summary>
    private bool IsSearching => frontier.TryPeek(out _, out double priority) && double.IsInfinity(priority);

    /// <param name="function">The function. It must not keep its argument.</param>
    /// <param name="dimensions">Its variables, with those that matter most first.</param>
    /// <param name="shift">It grows no faster than exp(shift |z|).</param>
    /// <param name="budget">Its work is a number of points.</param>
    public static Estimate NormalMean(
        Func<double[], double> function,
        int dimensions,
        double shift,
        IntegrationBudget budget
    )
    {
        var grid = new SparseGrid(function, dimensions, shift);
        grid.Add(new string((char)0, dimensions), lastSurplus: 0);
        if (dimensions == 0)
        {
            return new(grid.mean, 0);
        }

        // The frontier alone can miss what lies behind a small surplus, so each doubling must also change little.
        var result = new Estimate(0, double.PositiveInfinity);
        double lastChange = double.PositiveInfinity;
        bool canGrow = true;
        while (canGrow && result.Error > (grid.points < PointsForSpareDigits ? SpareAim : budget.LooseAim))
        {
            canGrow = grid.TryGrowTo(2 * grid.points) && 2 * grid.points < budget.Work;
            double change = Math.Abs(grid.mean - result.Value);
            double onFrontier = grid.frontier.UnorderedItems.Sum(item => item.Element.Doubt);
            result = new(grid.mean, (Safety * (onFrontier + change)) + (ShareOfEarlierChange * lastChange));
            lastChange = change;
        }

        return result;
    }

    private static string Moved(string levels, int axis, int change) =>
        string.Create(levels.Length, (levels, axis, change), static (moved, move) =>
        {
            move.levels.CopyTo(moved);
            moved[move.axis] = (char)(moved[move.axis] + move.change);
        });

    private static int[] UsedAxes(string levels) =>
        [.. Enumerable.Range(0, levels.Length).Where(axis => levels[axis] > 0)];

    private bool TryGrowTo(double target)
    {
        while (points < target || IsSearching)
        {
            if (!TryRefine())
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Adds each neighbour of the largest surplus, once all that lie below that neighbour are refined.
    /// </summary>
    private bool TryRefine()
    {
        (string levels, double surplus, _) = frontier.Peek();
        if (levels.Contains((char)HighestLevel))
        {
            return false;
        }

        frontier.Dequeue();
        refined.Add(levels);
        for (int axis = 0; axis < levels.Length; axis++)
        {
            string next = Moved(levels, axis, 1);
            if (Array.TrueForAll(UsedAxes(next), used => refined.Contains(Moved(next, used, -1))))
            {
                Add(next, surplus);
            }
        }

        return true;
    }

    private void Add(string levels, double lastSurplus)
    {
        int[] axes = UsedAxes(levels);
        double surplus = Surplus(levels, axes);
        double ownDoubt = Math.Max(Math.Abs(surplus), axes.Length == 1 ? LeastShareOfLast * Math.Abs(lastSurplus) : 0);
        bool mustRefine = axes switch
        {
            [] => true,
            [int axis] => levels[axis] < (axis < SearchedAxes ? NormalRule.FirstEvenLevel : LeastLevel),
            [int first, int second] => second < SearchedAxes && levels[first] + levels[second] < 2 * LeastLevel,
            _ => false,
        };
        mean += surplus;
        frontier.Enqueue((levels, surplus, ownDoubt), mustRefine ? double.NegativeInfinity : -ownDoubt);
    }

    /// <summary>The product rule's difference, along each of some axes, from the level below.</summary>
    private double Surplus(string levels, ReadOnlySpan<int> axes) =>
        axes.IsEmpty ? Product(levels) : Surplus(levels, axes[1..]) - Surplus(Moved(levels, axes[0], -1), axes[1..]);

    private double Product(string levels)
    {
        if (!products.TryGetValue(levels, out double product))
        {
            product = Sum(levels, UsedAxes(levels));
            products[levels] = product;
        }

        return product;
    }

    private double Sum(string levels, ReadOnlySpan<int> axes)
    {
        if (axes.IsEmpty)
        {
            points++;
            return function(point);
        }

        int axis = axes[0];
        while (rules.Count <= levels[axis])
        {
            rules.Add(NormalRule.OfLevel(rules.Count, shift));
        }

        (double[] nodes, double[] weights) = rules[levels[axis]];
        double sum = 0;
        for (int i = 0; i < nodes.Length; i++)
        {
            point[axis] = nodes[i];
            sum += weights[i] * Sum(levels, axes[1..]);
        }

        point[axis] = 0;
        return sum;
    }
}
