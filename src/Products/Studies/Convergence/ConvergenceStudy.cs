using System.Diagnostics;
using PdeBinaries.Markets;
using PdeBinaries.Products.Pde;
using PdeBinaries.Products.TwoAsset;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products;

/// <summary>A trade's error against grid size and time spent, for each method asked for.</summary>
public sealed class ConvergenceStudy
{
    private const double FormulaTolerance = 1e-11;
    private const int FewestRuns = 3;

    private static readonly TimeSpan TimingBudget = TimeSpan.FromMilliseconds(3), LongSolve = TimeSpan.FromMilliseconds(100);

    private readonly Trade trade;
    private readonly ConvergenceOptions options;

    private ConvergenceStudy(Trade trade, ConvergenceOptions options)
    {
        (this.trade, this.options) = (trade, options);
        PriceResult rough = Pricer.Price(trade, new() { Method = PricingMethod.Pde, Tolerance = 1e-2 });
        PriceResult formula = rough.HasValue ? Pricer.Price(trade, new() { Method = PricingMethod.Analytic, Tolerance = FormulaTolerance }) : rough;
        Reference = formula.HasValue || !rough.HasValue ? formula
            : Pricer.Price(trade, new() { Method = PricingMethod.Pde, Tolerance = options.Tolerance ?? (trade.Market is null ? 1e-5 : 1e-8) });
        Ladders = Array.AsReadOnly(Reference.HasValue ? [.. Climb()] : Array.Empty<ConvergenceLadder>());
        (Status, Message) = !Reference.HasValue ? (Reference.Status, Reference.Message)
            : trade.Market is null && options.Unaligned ? (PriceStatus.Unsupported, "a two-asset grid has no unaligned form, so those ladders are left out")
            : Ladders.Any(ladder => !ladder.IsExtrapolated && ladder.Rungs.Count < Levels) ? (PriceStatus.Inexact, Shortfall)
            : (PriceStatus.Ok, null);
    }

    /// <summary>Ok if every ladder is whole; inexact if the work limit cut one short.</summary>
    public PriceStatus Status { get; }

    /// <summary>Why the status is not ok; null when it is.</summary>
    public string? Message { get; }

    /// <summary>The price from which errors are measured. Its method tells a formula from an extrapolated PDE solve.</summary>
    public PriceResult Reference { get; }

    /// <summary>The ladders.</summary>
    public IReadOnlyList<ConvergenceLadder> Ladders { get; }

    /// <summary>What the ladders refine.</summary>
    public RefinedDirection Refine => options.Refine;

    private string Shortfall => Ladders.Any(ladder => !ladder.IsExtrapolated && ladder.Rungs.Count == 0) && options.Coarsest is null
        ? "vol is too low for a grid to follow this trade's barrier or exercise"
        : "the finest grids are beyond the work limit; use fewer levels, nodes or steps";

    private int Levels => options.Levels ?? (trade.Market is null ? 4 : 6);

    /// <summary>Runs a study. All but its timings are the same on every run.</summary>
    public static ConvergenceStudy Of(Trade trade, ConvergenceOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(trade);
        return new(trade, options ?? new());
    }

    /// <summary>A quick solve is repeated and its best time kept, which leaves out compilation and most noise.</summary>
    private static ConvergenceRung? Timed(Func<(double Value, int Nodes, int Steps)?> solve, bool isFirst)
    {
        TimeSpan best = TimeSpan.MaxValue, spent = TimeSpan.Zero;
        for (int run = 0; ; run++)
        {
            long start = Stopwatch.GetTimestamp();
            if (solve() is not (double value, int nodes, int steps) || !double.IsFinite(value))
            {
                return null;
            }

            TimeSpan took = Stopwatch.GetElapsedTime(start);
            (best, spent) = (took < best ? took : best, spent + took);
            if (spent > (run < FewestRuns - 1 ? LongSolve : TimingBudget) && !(isFirst && run == 0))
            {
                return new(nodes, steps, value, 0, null, best.TotalSeconds);
            }
        }
    }

    private IEnumerable<ConvergenceLadder> Climb()
    {
        bool[] alignments = options.Unaligned && trade.Market is not null ? [false, true] : [false];
        foreach (PricingOptions method in options.Schemes.SelectMany(_ => options.Obstacles, (scheme, obstacle) => new PricingOptions { Scheme = scheme, Obstacle = obstacle, Tolerance = 1e-10 }))
        {
            foreach (bool unaligned in alignments)
            {
                ConvergenceRung[] raw = [.. Enumerable.Range(0, Levels).Select(level => Timed(() => Solve(method, unaligned, level), level == 0)).TakeWhile(rung => rung is not null).Select(rung => rung!.Value)];
                yield return new(method.Scheme, method.Obstacle, unaligned, isExtrapolated: false, Judged(raw));
                if (options.Extrapolated && !unaligned)
                {
                    yield return new(method.Scheme, method.Obstacle, unaligned, isExtrapolated: true, Judged([.. raw.Zip(raw.Skip(1), (coarse, fine) =>
                        fine with { Price = fine.Price + ((fine.Price - coarse.Price) / 3), Seconds = coarse.Seconds + fine.Seconds })]));
                }
            }
        }
    }

    private (double Value, int Nodes, int Steps)? Solve(PricingOptions method, bool unaligned, int level)
    {
        int space = 1 << (Refine == RefinedDirection.Time ? Levels - 1 : level), time = 1 << (Refine == RefinedDirection.Space ? Levels - 1 : level);
        FixedGrid grid = options.Coarsest ?? (trade.Market is null ? new(17, 8) : new(33, 16));
        if ((double)grid.Nodes * space > 2e6 || (double)grid.Steps * time > 2e6)
        {
            return null;
        }

        if (trade.Market is not { } market)
        {
            try
            {
                return TwoAssetEngine.OnGrid(trade, method with { Tolerance = 1e-7 }, ((grid.Nodes - 1) * space) + 1, grid.Steps * time);
            }
            catch (InvalidInputException)
            {
                return null;
            }
        }

        Reduction reduction = PdeEngine.Reduce(trade.Contract, market, method);
        var resolution = new Resolution { Cells = grid.Nodes - 1, Steps = grid.Steps, Level = space, TimeLevel = time, IsUnaligned = unaligned };
        return FixedGridSolution.On(PdeEngine.SolverFor(reduction, method.Tolerance * trade.Size, method), resolution) is { } solved
            ? (reduction.Offset + (reduction.Scale * solved.At(0).Value), solved.Nodes, solved.Steps)
            : null;
    }

    /// <summary>When one direction is refined alone the other leaves a fixed error, which the changes between grids cancel.</summary>
    private ConvergenceRung[] Judged(ConvergenceRung[] rungs)
    {
        bool both = Refine == RefinedDirection.Both;
        double floor = (1e-13 * trade.Size) + (both ? 2 * Reference.Error : 0);
        double Gap(int i) => i < (both ? 0 : 1) ? 0 : Math.Abs(rungs[i].Price - (both ? Reference.Value : rungs[i - 1].Price));
        return [.. rungs.Select((rung, i) => rung with
        {
            Error = Math.Abs(rung.Price - Reference.Value),
            Order = Math.Min(Gap(i - 1), Gap(i)) > floor ? Math.Log2(Gap(i - 1) / Gap(i)) : null,
        })];
    }
}
