using System.CommandLine;
using PdeBinaries.Cli.Records;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

namespace PdeBinaries.Cli.Commands;

/// <summary>
/// The options that say how to price. A command adds those that it takes; the others keep their defaults.
/// </summary>
internal sealed class PricingFlags
{
    private const int FewestNodes = 5;
    private const int MostNodesOrSteps = 1_000_000;
    private const int NodesPerStep = 2;

    public static Vocabulary<PricingMethod> Methods { get; } =
        new([PricingMethod.Auto, PricingMethod.Pde, PricingMethod.Analytic], ["auto", "pde", "analytic formula"]);

    public static Vocabulary<Scheme> Schemes { get; } =
        new(
            [
                Solvers.Scheme.Auto,
                Solvers.Scheme.CrankNicolson,
                Solvers.Scheme.TrBdf2,
                Solvers.Scheme.UndampedCrankNicolson,
            ],
            ["auto", "crank-nicolson cn", "tr-bdf2", "undamped-crank-nicolson"]
        );

    public static Vocabulary<ObstacleSolver> Obstacles { get; } =
        new([ObstacleSolver.Auto, ObstacleSolver.Psor, ObstacleSolver.Direct], ["auto", "psor", "direct"]);

    public Option<string> Method { get; } =
        Flag.Create("--method", Methods, "The engine. The default, auto, takes an exact formula where that is faster.");

    public Option<string> Tolerance { get; } =
        Flag.Create("--tolerance", "fraction", "The error allowed, as a fraction of each trade's size. Default 1e-6.");

    public Option<string> Scheme { get; } =
        Flag.Create("--scheme", "name", $"The PDE's time stepper: {string.Join(", ", Schemes.Words)}.");

    public Option<string> Obstacle { get; } =
        Flag.Create("--obstacle", Obstacles, "The PDE's solver for early exercise.");

    public Option<string> Nodes { get; } =
        Flag.Create("--nodes", "count", "Use one fixed grid with this many nodes. Alone, it takes half as many steps.");

    public Option<string> Steps { get; } =
        Flag.Create(
            "--steps",
            "count",
            "Use one fixed grid with this many steps. Alone, it takes twice as many nodes."
        );

    /// <summary>Every option but the method.</summary>
    public System.CommandLine.Option[] ForPde => [Tolerance, Scheme, Obstacle, Nodes, Steps];

    public PricingOptions Read(ParseResult call)
    {
        FixedGrid? grid = ReadGrid(call);
        var options = new PricingOptions
        {
            Method = call.Word(Method, Methods, PricingMethod.Auto),
            Scheme = call.Word(Scheme, Schemes, Solvers.Scheme.Auto),
            Obstacle = call.Word(Obstacle, Obstacles, ObstacleSolver.Auto),
            Grid = grid,
        };
        return call.Number(Tolerance) is { } tolerance ? options with { Tolerance = tolerance } : options;
    }

    /// <summary>The fixed grid, for which either of its two counts is enough; null if neither is given.</summary>
    private FixedGrid? ReadGrid(ParseResult call)
    {
        int? nodes = call.Count(Nodes, FewestNodes, MostNodesOrSteps);
        int? steps = call.Count(Steps, 1, MostNodesOrSteps);
        if (nodes is { } nodeCount)
        {
            return new(nodeCount, steps ?? nodeCount / NodesPerStep);
        }

        if (steps is { } stepCount)
        {
            return new(Math.Clamp(NodesPerStep * stepCount, FewestNodes, MostNodesOrSteps), stepCount);
        }

        return null;
    }
}
