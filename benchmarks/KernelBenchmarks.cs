using BenchmarkDotNet.Attributes;
using PdeBinaries.Products.Pde;
using PdeBinaries.Solvers;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Benchmarks;

/// <summary>One raw grid by each kernel, at the usual size and at ten times the nodes or the steps.</summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    private const double Allowed = 1e-4;

    public static IEnumerable<string> Sizes => ["200x50", "2000x50", "200x500"];

    [ParamsSource(nameof(Sizes))]
    public string NodesBySteps { get; set; } = "";

    [Benchmark]
    public double Contour() => Solve("up-out-call", Scheme.Auto, ObstacleSolver.Auto);

    [Benchmark]
    public double CrankNicolson() => Solve("up-out-call", Scheme.CrankNicolson, ObstacleSolver.Auto);

    [Benchmark]
    public double TrBdf2Direct() => Solve("american-put", Scheme.TrBdf2, ObstacleSolver.Direct);

    [Benchmark]
    public double CrankNicolsonPsor() => Solve("american-put", Scheme.CrankNicolson, ObstacleSolver.Psor);

    private double Solve(string book, Scheme scheme, ObstacleSolver obstacle)
    {
        int[] size = Array.ConvertAll(NodesBySteps.Split('x'), int.Parse);
        var choice = SolverChoice.Of(scheme, obstacle);
        Reduction reduction = PdeEngine.Reduce(Books.Trade(book).Contract, Books.Market, choice);
        OneFactorSolver solver = PdeEngine.SolverFor(reduction, Allowed, choice);
        return FixedGridSolution.On(solver, Resolution.Fixed(cells: size[0] - 1, steps: size[1]))!.At(0).Value;
    }
}
