using PdeBinaries.Grids;
using PdeBinaries.Markets;
using PdeBinaries.Products.Studies;
using PdeBinaries.Solvers;

namespace PdeBinaries.Products;

/// <summary>A price's error against grid size and time spent, for each method asked for.</summary>
public sealed class ConvergenceStudy
{
    private const double MostNodesOrSteps = 2e6;

    /// <summary>Differences under this share of the size are rounding, and show no order.</summary>
    private const double Rounding = 1e-13;

    private readonly ConvergenceSubject subject;
    private readonly ConvergenceOptions options;
    private bool overflowed;

    private ConvergenceStudy(ConvergenceSubject subject, ConvergenceOptions options)
    {
        this.subject = subject;
        this.options = options;
        Reference = subject.Reference(options.Tolerance);
        ConvergenceLadder[] ladders = Reference.HasValue ? [.. Methods().SelectMany(LaddersOf)] : [];
        Ladders = Array.AsReadOnly(ladders);
        (Status, Message) = Verdict();
    }

    /// <summary>Ok if every ladder is whole; inexact if one was cut short.</summary>
    public PriceStatus Status { get; }

    /// <summary>Why the status is not ok; null when it is.</summary>
    public string? Message { get; }

    /// <summary>The price from which errors are measured. Its method tells a formula from a PDE solve.</summary>
    public PriceResult Reference { get; }

    /// <summary>The ladders.</summary>
    public IReadOnlyList<ConvergenceLadder> Ladders { get; }

    /// <summary>What the ladders refine.</summary>
    public RefinedDirection Refine => options.Refine;

    private int Levels => options.Levels ?? subject.UsualLevels;

    /// <summary>Runs a study. All but its timings are the same on every run.</summary>
    public static ConvergenceStudy Of(Trade trade, ConvergenceOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(trade);
        return new(ConvergenceSubject.Of(trade), options ?? new());
    }

    /// <summary>Runs a study of a problem of your own, on its value today at one point.</summary>
    /// <exception cref="InvalidInputException">The problem is incomplete, or the point is off its grid.</exception>
    public static ConvergenceStudy OfProblem(BackwardProblem problem, double x, ConvergenceOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(problem);
        return new(ConvergenceSubject.Of(problem, x), options ?? new());
    }

    /// <summary>Each price extrapolated from its grid and the one before, with the cost of both.</summary>
    private static ConvergenceRung Extrapolate(ConvergenceRung coarse, ConvergenceRung fine) =>
        fine with
        {
            Price = Richardson.Extrapolate(coarse.Price, fine.Price, ratio: 2),
            Seconds = coarse.Seconds + fine.Seconds,
            PsorSweeps = coarse.PsorSweeps + fine.PsorSweeps,
            StalledSteps = coarse.StalledSteps + fine.StalledSteps,
        };

    private IEnumerable<StudiedMethod> Methods()
    {
        IEnumerable<StudiedMethod> named =
            from scheme in options.Schemes
            from obstacle in options.Obstacles
            select new StudiedMethod(scheme, obstacle, OwnScheme: null);
        IEnumerable<StudiedMethod> own =
            from scheme in options.OwnSchemes
            from obstacle in options.Obstacles
            select new StudiedMethod(Scheme.Auto, obstacle, scheme);
        return named.Concat(own);
    }

    private IEnumerable<ConvergenceLadder> LaddersOf(StudiedMethod method)
    {
        ConvergenceRung[] raw = Climb(method, isUnaligned: false);
        yield return new(method, isUnaligned: false, isExtrapolated: false, WithErrors(raw));
        if (options.Extrapolated)
        {
            ConvergenceRung[] extrapolated = [.. raw.Zip(raw.Skip(1), Extrapolate)];
            yield return new(method, isUnaligned: false, isExtrapolated: true, WithErrors(extrapolated));
        }

        if (options.Unaligned && subject.UnalignedRefusal is null)
        {
            yield return new(
                method,
                isUnaligned: true,
                isExtrapolated: false,
                WithErrors(Climb(method, isUnaligned: true))
            );
        }
    }

    /// <summary>The grids of one ladder, as far as they fit the work limit and give a number.</summary>
    private ConvergenceRung[] Climb(StudiedMethod method, bool isUnaligned)
    {
        Func<NestedGrid, GridPrice?> solve = subject.SolverFor(method.Choice);
        FixedGrid coarsest = options.Coarsest ?? subject.UsualCoarsest;
        List<ConvergenceRung> rungs = [];
        for (int level = 0; level < Levels; level++)
        {
            int cellParts = 1 << (Refine == RefinedDirection.Time ? Levels - 1 : level);
            int stepParts = 1 << (Refine == RefinedDirection.Space ? Levels - 1 : level);
            var grid = new NestedGrid(coarsest, cellParts, stepParts, isUnaligned);
            bool isTooLarge =
                Math.Max((double)coarsest.Nodes * cellParts, (double)coarsest.Steps * stepParts) > MostNodesOrSteps;
            if (isTooLarge || RungTimer.Run(() => solve(grid), mayCompile: level == 0) is not { } rung)
            {
                break;
            }

            if (!double.IsFinite(rung.Price))
            {
                overflowed = true;
                break;
            }

            rungs.Add(rung);
        }

        return [.. rungs];
    }

    private ConvergenceRung[] WithErrors(ConvergenceRung[] rungs)
    {
        // When one direction is refined alone the other leaves a fixed error, which the changes between grids cancel.
        bool usesReference = Refine == RefinedDirection.Both;
        double? Gap(int i)
        {
            if (i < (usesReference ? 0 : 1))
            {
                return null;
            }

            double gap = Math.Abs(rungs[i].Price - (usesReference ? Reference.Value : rungs[i - 1].Price));
            double noise = (Rounding * subject.Size) + (usesReference ? 2 * Reference.Error : 0);
            return gap > noise ? gap : null;
        }

        ConvergenceRung Judge(ConvergenceRung rung, int i) =>
            rung with
            {
                Error = Math.Abs(rung.Price - Reference.Value),
                Order = Gap(i - 1) / Gap(i) is { } ratio ? Math.Log2(ratio) : null,
            };

        return [.. rungs.Select(Judge)];
    }

    private (PriceStatus, string?) Verdict()
    {
        if (!Reference.HasValue)
        {
            return (Reference.Status, Reference.Message);
        }

        if (options.Unaligned && subject.UnalignedRefusal is { } refusal)
        {
            return (PriceStatus.Unsupported, refusal);
        }

        int shortest = Ladders.Where(ladder => !ladder.IsExtrapolated).Min(ladder => ladder.Rungs.Count);
        if (shortest == Levels)
        {
            return (PriceStatus.Ok, null);
        }

        if (overflowed)
        {
            return (PriceStatus.Inexact, "a grid's values overflow, which ends its ladder; the scheme may be unstable");
        }

        return shortest == 0 && options.Coarsest is null
            ? (PriceStatus.Inexact, "vol is too low for a grid to follow this trade's barrier or exercise")
            : (PriceStatus.Inexact, "the finest grids are beyond the work limit; use fewer levels, nodes or steps");
    }
}
