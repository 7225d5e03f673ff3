using System.Collections.Concurrent;
using PdeBinaries.Cli.Books;
using PdeBinaries.Cli.Books.Tables;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;
using static System.FormattableString;

namespace PdeBinaries.Cli.MarketData;

/// <summary>A grid of local volatilities, by time and price. One that may be meant in another way is refused.</summary>
internal sealed class LocalVolatilityFile
{
    /// <summary>A spot that is this many times beyond every price of a grid is in other units than they are.</summary>
    private const double FarRatio = 2;

    /// <summary>Whole-number times are more likely days than years if they end beyond this.</summary>
    private const double LatestLastYear = 50;

    /// <summary>Prices span less than this ratio, where times span more than its square.</summary>
    private const double NarrowRatio = 2;

    private static readonly FieldInfo TimeField = Field.Expiry.Info() with { Name = "time" };

    private readonly GridTable grid;
    private readonly ValueReader values;
    private readonly Warnings warnings;
    private readonly string name;
    private readonly double[] prices;
    private readonly double[][] volatilities;
    private readonly bool variesWithPrice;

    /// <summary>The times, if they need no valuation date.</summary>
    private readonly double[]? undatedTimes;

    private readonly LocalVolatility? undated;
    private readonly ConcurrentDictionary<Clock, LocalVolatility> byClock = new();

    public LocalVolatilityFile(BookFile file, BookOptions options, Warnings warnings)
    {
        this.warnings = warnings;
        name = file.Name;
        using ITable table = file.OpenTable(separatorScore: cells => cells.Count(cell => Numeral.Read(cell).IsNumber));
        grid = new(table, name);
        values = new(new Conventions(TypedValues(), options.Decimal, options.DateOrder, table.PointIsUsual));
        try
        {
            prices = Numbers(grid.Rows[0], Field.Spot);
            volatilities = [.. grid.Rows.Skip(1).Select(row => Numbers(row, Field.Vol))];
            variesWithPrice = volatilities.Any(row => row.Distinct().Count() > 1);
            GridCell first = grid.Rows[1][0];
            if (WrittenDate.Read(first.Text).IsDate || Moment.IsDateNumber(first.Text))
            {
                // Building it as of its own first date finds any fault before the first trade does.
                Moment start = values.Moment(first.Utf8, TimeField, first.Notation);
                Build(Times(new Clock(start, DayCount.Actual365Fixed, BusinessCalendar.WeekendsOnly)));
                return;
            }

            TradeTime[] times = Times(clock: null);
            undatedTimes = Array.ConvertAll(times, time => time.Years);
            RequireYears(undatedTimes);
            undated = Build(times);
        }
        catch (InvalidInputException fault)
        {
            throw new UsageException($"{name}: {fault.Message}");
        }
    }

    /// <exception cref="InvalidInputException">The grid does not fit the trade.</exception>
    public LocalVolatility For(Clock? clock, double spot, bool replacesVol)
    {
        if (replacesVol)
        {
            warnings.Once($"the grid of {name} takes the place of vol and vol_curve");
        }

        RequireFit(spot);
        bool followsCalendar = undated is null || grid.TimeUnit != Unit.None || grid.Rows[^1][0].IsDateOrTenor;
        if (clock is { } now && followsCalendar)
        {
            return byClock.GetOrAdd(now, each => Build(Times(each)));
        }

        return undated
            ?? throw new InvalidInputException(
                "valuation_date",
                $"is required, since the grid of {name} has calendar dates"
            );
    }

    private static bool Spans(double[] axis, double spot) => axis[0] / FarRatio <= spot && spot <= axis[^1] * FarRatio;

    private void RequireYears(double[] times)
    {
        bool variesWithTime = volatilities.Any(row => !row.SequenceEqual(volatilities[0]));
        bool isPlain = grid is { TimeUnit: Unit.None, SaysYears: false } && !grid.Rows[^1][0].IsDateOrTenor;
        bool looksLikeDays =
            times.All(double.IsInteger)
            && (Array.Find(times, time => time > 0) > GridTable.LatestFirstYear || times[^1] > LatestLastYear);
        if (isPlain && looksLikeDays && variesWithTime)
        {
            throw new UsageException(
                Invariant($"{name}: its times run to {times[^1]}, which looks more like days or prices than years; ")
                    + "write days, years or, if prices are down the side, strike in its corner cell"
            );
        }
    }

    private void RequireFit(double spot)
    {
        if (!grid.IsWayRoundKnown && undatedTimes is [_, _, ..] times && LooksTurned(times, spot))
        {
            throw new InvalidInputException(
                MarketFile.GridColumn,
                Invariant($"{name} may be transposed: the spot, {spot}, lies among what were read as times; ")
                    + "write time or strike in its corner cell for what is down the side"
            );
        }

        if (variesWithPrice && !Spans(prices, spot))
        {
            throw new InvalidInputException(
                MarketFile.GridColumn,
                Invariant($"the spot, {spot}, is far outside the prices of {name}, {prices[0]} to {prices[^1]}; ")
                    + "the grid needs prices themselves, not moneyness"
            );
        }
    }

    private bool LooksTurned(double[] times, double spot)
    {
        bool timesSurroundSpot = times[0] <= spot && spot <= times[^1];
        bool spansAreSwapped =
            times[^1] < NarrowRatio * times[0] && prices[^1] >= NarrowRatio * NarrowRatio * prices[0];
        return timesSurroundSpot && (spansAreSwapped || !Spans(prices, spot));
    }

    private IEnumerable<FieldText> TypedValues() =>
        grid
            .Rows.SelectMany(row => row.Index())
            .Where(cell => !cell.Item.Notation.IsExact)
            .Select(cell => new FieldText(cell.Index == 0 ? TimeField : Field.Spot.Info(), cell.Item.Text));

    private double[] Numbers(GridCell[] row, Field field) =>
        Array.ConvertAll(row[1..], cell => values.Number(cell.Utf8, field.Info(), cell.Notation));

    private TradeTime[] Times(Clock? clock) =>
        [
            .. grid
                .Rows.Skip(1)
                .Select(row => values.Time(row[0].Utf8, TimeField, row[0].Notation.Under(grid.TimeUnit), clock)),
        ];

    /// <summary>
    /// The surface from today on. The rows that have passed give way to one for today, linear in time.
    /// </summary>
    private LocalVolatility Build(TradeTime[] times)
    {
        int passed = times.TakeWhile(time => time.HasPassed).Count();
        List<double> years = [.. times.Skip(passed).Select(time => time.Years)];
        List<double[]> rows = [.. volatilities.Skip(passed)];
        if (years.Count == 0)
        {
            throw new InvalidInputException(MarketFile.GridColumn, $"the dates of {name} have all passed");
        }

        if (passed > 0 && years[0] > 0)
        {
            double before = times[passed - 1].Years;
            double share = -before / (years[0] - before);
            rows.Insert(
                0,
                [.. volatilities[passed - 1].Zip(rows[0], (earlier, later) => double.Lerp(earlier, later, share))]
            );
            years.Insert(0, 0);
        }

        return LocalVolatility.FromGrid(years, prices, rows);
    }
}
