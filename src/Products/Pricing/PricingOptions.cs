using PdeBinaries.Markets;
using PdeBinaries.Solvers;

namespace PdeBinaries.Products;

/// <summary>Which engine prices a trade.</summary>
public enum PricingMethod
{
    /// <summary>A formula where an exact and faster one exists, else the PDE.</summary>
    Auto,

    /// <summary>Finite differences.</summary>
    Pde,

    /// <summary>Exact formulas; never an approximation.</summary>
    Analytic,
}

/// <summary>One fixed grid, in place of a tolerance.</summary>
public sealed record FixedGrid
{
    private const int FewestNodes = 5;
    private const int MostNodesOrSteps = 1_000_000;

    /// <summary>Checks the grid's size.</summary>
    /// <param name="nodes">Nodes each way, from 5 to 1,000,000. A stage takes more if its levels need them.</param>
    /// <param name="steps">Time steps over the whole life, from 1 to 1,000,000. The contour step takes none.</param>
    public FixedGrid(int nodes, int steps)
    {
        Nodes = Within(nodes, FewestNodes, "nodes");
        Steps = Within(steps, 1, "steps");
    }

    /// <summary>Nodes in each space direction.</summary>
    public int Nodes { get; }

    /// <summary>Time steps over the whole life.</summary>
    public int Steps { get; }

    private static int Within(int count, int least, string field) =>
        count >= least && count <= MostNodesOrSteps
            ? count
            : throw new InvalidInputException(
                field,
                FormattableString.Invariant($"must be from {least} to {MostNodesOrSteps}, but is {count}")
            );
}

/// <summary>How to price. The defaults suit most uses.</summary>
public sealed record PricingOptions
{
    internal static readonly PricingOptions Default = new();

    /// <summary>The engine. Naming a scheme, an obstacle solver or a grid makes the automatic choice the PDE.</summary>
    public PricingMethod Method
    {
        get;
        init => field = Require.Defined(value, "method");
    }

    /// <summary>The error allowed, as a fraction of <see cref="Contract.Size(double)"/>.</summary>
    public double Tolerance
    {
        get;
        init => field = Require.Positive(value, "tolerance");
    } = 1e-6;

    /// <summary>The PDE's time stepper.</summary>
    public Scheme Scheme
    {
        get;
        init => field = Require.Defined(value, "scheme");
    }

    /// <summary>The PDE's complementarity solver.</summary>
    public ObstacleSolver Obstacle
    {
        get;
        init => field = Require.Defined(value, "obstacle");
    }

    /// <summary>
    /// A fixed grid. The value is then that grid's own, not extrapolated, and its error is measured against a converged
    /// solve.
    /// </summary>
    public FixedGrid? Grid { get; init; }

    /// <summary>Whether to compute <see cref="PriceResult.Greeks"/>.</summary>
    public bool Greeks { get; init; }

    /// <summary>The factor that <see cref="WithToleranceBase"/> has put on the tolerance.</summary>
    internal double BaseOverSize { get; private init; } = 1;

    internal SolverChoice Choice => SolverChoice.Of(Scheme, Obstacle);

    internal bool NamesPdeSettings => Scheme != Scheme.Auto || Obstacle != ObstacleSolver.Auto || Grid is not null;

    /// <summary>These options for one trade, with the tolerance a fraction of an amount in place of its size.</summary>
    public PricingOptions WithToleranceBase(double amount, Trade trade)
    {
        ArgumentNullException.ThrowIfNull(trade);
        double ratio = Require.Positive(amount, "tolerance_base") / trade.Size;
        return this with { Tolerance = Tolerance * amount / trade.Size, BaseOverSize = BaseOverSize * ratio };
    }
}
