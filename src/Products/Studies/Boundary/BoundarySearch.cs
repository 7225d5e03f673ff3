using PdeBinaries.Markets;

namespace PdeBinaries.Products.Studies;

/// <summary>
/// Finds the exercise region, as ranges of prices, on one fine grid. The distance of its ends from those of two coarser
/// grids estimates their error.
/// </summary>
internal sealed class BoundarySearch(ExerciseRules rules)
{
    private const int FewestNodes = 200;
    private const int MostNodes = 8000;

    /// <summary>The loosest tolerance for the solver's errors other than the grid's, such as its truncation.</summary>
    private const double LoosestSolverTolerance = 1e-8;

    /// <summary>The search reaches this many standard deviations beyond the landmarks.</summary>
    private const double MarginInDeviations = 5;

    /// <summary>The most that those deviations count for, in log-price.</summary>
    private const double WidestMargin = 7;

    /// <summary>A price cannot fall to its escrowed dividends, so the search stops at this multiple of them.</summary>
    private const double EscrowClearance = 1.01;

    /// <summary>An end this near a strike or a barrier, in log-price, differs from it only by rounding.</summary>
    private const double LevelRounding = 1e-13;

    /// <summary>
    /// The sizes of the coarser grids, as fractions of the fine one's. They are not round, since grids that shared
    /// their nodes could agree on one by luck.
    /// </summary>
    private static readonly double[] CoarseFractions = [0.43, 0.59];

    private readonly PriceLevel[] levels = PriceLevel.Of(rules.Contract);
    private readonly LogRange searched = SearchedRange(rules);

    public double LowestPrice => Spot * Math.Exp(searched.Low);

    public double HighestPrice => Spot * Math.Exp(searched.High);

    /// <summary>The implicit solves so far on which PSOR stalled.</summary>
    public int StalledSteps { get; private set; }

    private double Spot => rules.Market.Spot;

    /// <summary>The ranges, by time and then by price; null if the grid is beyond the work limit.</summary>
    public ExerciseRange[]? Ranges(double[] times, PricingOptions options)
    {
        ExerciseHistory[]? histories = rules.IsRegionKnown ? [] : Solve(options);
        return histories is null
            ? null
            : [.. times.Where(rules.AllowsExercise).SelectMany(time => At(time, histories))];
    }

    private static LogRange SearchedRange(ExerciseRules rules)
    {
        Market market = rules.Market;
        double expiry = rules.Expiry;
        double[] landmarks = [.. rules.Landmarks()];

        double diffusion = Math.Min(MarginInDeviations * PriceLevel.Deviation(market, expiry), WidestMargin);
        double drift =
            Math.Abs(market.Rate.Integral(0, expiry) - market.Yield.Integral(0, expiry)) - market.LogKept(0, expiry);
        double margin = diffusion + drift;
        double dividends = market.DividendValue(0, expiry) / market.Spot;

        double low = landmarks.Min() - margin - dividends;
        double high = landmarks.Max() + margin + dividends;
        return new(Math.Max(low, Math.Log(EscrowClearance * rules.Dynamics.Escrow(0))), Math.Max(high, 0));
    }

    /// <summary>The fine grid's history, then the coarser ones'; null if any is beyond the work limit.</summary>
    private ExerciseHistory[]? Solve(PricingOptions options)
    {
        // A price's error is of the order of the square of a cell.
        int nodes = options.Grid?.Nodes ?? (int)Math.Clamp(2 / Math.Sqrt(options.Tolerance), FewestNodes, MostNodes);
        int steps = options.Grid?.Steps ?? (nodes / 2);
        double allowed = Math.Min(options.Tolerance, LoosestSolverTolerance) * rules.Contract.Size(Spot);

        List<ExerciseHistory> histories = [];
        foreach (double fraction in CoarseFractions.Prepend(1))
        {
            int cells = (int)Math.Ceiling(fraction * (nodes - 1));
            var grid = new HistoryGrid(cells, (int)Math.Ceiling(fraction * steps), allowed)
            {
                Covers = searched,
                Choice = options.Choice,
            };
            if (ExerciseHistory.Of(rules, grid) is not { } history)
            {
                return null;
            }

            histories.Add(history);
            StalledSteps += history.StalledSteps;
        }

        return [.. histories];
    }

    private IEnumerable<ExerciseRange> At(double time, ExerciseHistory[] histories)
    {
        if (rules.KnownRegion(time) is { } known)
        {
            return known.Select(range => InPrices(time, range, error: 0));
        }

        LogRange[] fine = Region(histories[0], time);
        LogRange[][] comparable =
        [
            .. histories.Skip(1).Select(coarse => Region(coarse, time)).Where(coarse => coarse.Length == fine.Length),
        ];
        return fine.Select((range, i) => InPrices(time, range, comparable.Max(coarse => Distance(range, coarse[i]))));
    }

    /// <summary>A grid's region at a time. An end beyond the prices searched shows as open.</summary>
    private LogRange[] Region(ExerciseHistory history, double time) =>
        [.. history.At(time).Where(searched.Meets).Select(range => range.OpenBeyond(searched))];

    private ExerciseRange InPrices(double time, LogRange range, double? error) =>
        new(time, PriceOf(range.Low), PriceOf(range.High), error);

    /// <summary>The larger distance in price between like ends; null if an end is open in one range only.</summary>
    private double? Distance(LogRange range, LogRange other)
    {
        double? Shift(double end, double otherEnd) => end == otherEnd ? 0 : PriceOf(end) - PriceOf(otherEnd);

        return Shift(range.Low, other.Low) is { } below && Shift(range.High, other.High) is { } above
            ? Math.Max(Math.Abs(below), Math.Abs(above))
            : null;
    }

    /// <summary>Null for an open end.</summary>
    private double? PriceOf(double end)
    {
        if (!double.IsFinite(end))
        {
            return null;
        }

        // An end on a strike or a barrier is that very number, not its rounding through a logarithm.
        foreach (PriceLevel level in levels)
        {
            if (Math.Abs(Math.Log(level.Price / Spot) - end) < LevelRounding)
            {
                return level.Price;
            }
        }

        return Spot * Math.Exp(end);
    }
}
