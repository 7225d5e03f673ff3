using System.Text;
using PdeBinaries.Cli.Books.Tables;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.MarketData;

/// <summary>One cell of a grid.</summary>
internal readonly record struct GridCell(string Text, Notation Notation)
{
    public byte[] Utf8 => Encoding.UTF8.GetBytes(Text);

    public bool IsNumber => Numeral.Read(Text) is { IsNumber: true } && !IsDateOrTenor;

    /// <summary>Its number with either decimal mark, which is enough to tell one axis from the other.</summary>
    public double RoughValue => Numeral.Read(Text).WithPoint ?? Numeral.Read(Text).WithComma ?? double.NaN;

    public bool IsDateOrTenor => WrittenDate.Read(Text).IsDate || Tenor.TryParse(Text, out _);
}

/// <summary>
/// The cells of a grid of volatilities, turned if need be so that each row is a time and each column a price.
/// </summary>
internal sealed class GridTable
{
    /// <summary>No grid's first time is later than this many years.</summary>
    public const double LatestFirstYear = 6;

    private static readonly string[] PriceWords = "strike strikes spot spots price prices level k s".Split(' ');
    private static readonly string[] YearWords = "year years yrs y".Split(' ');
    private static readonly string[] TimeWords =
    [
        .. YearWords,
        .. "time times t expiry maturity tenor date".Split(' '),
    ];
    private static readonly string[] RelativeWords = "moneyness delta relative ks".Split(' ');

    /// <exception cref="UsageException">The table is no such grid.</exception>
    public GridTable(ITable table, string name)
    {
        List<string> titleWords = [];
        List<GridCell[]> rows = ReadRows(table, name, titleWords);

        // A first row that starts with a time is a row of data, under headings that are not prices.
        if (rows.Count < 2 || rows[0][0].IsNumber || rows[0][0].IsDateOrTenor)
        {
            throw new UsageException(
                $"{name}: a local volatility grid needs a heading row such as 'time,80,100,120', "
                    + "then a row for each time such as '0.5,0.24,0.2,0.19'"
            );
        }

        RequireAbsolutePrices(rows[0][0].Text, titleWords, name);
        string[] corner = Spelling.Words(rows[0][0].Text);
        SaysYears = corner.Intersect(YearWords).Any();

        // A title gives the unit only after "in", as in "tenors in months".
        IEnumerable<string> afterIn = titleWords.Where((_, i) => i > 0 && titleWords[i - 1] == "in" && !SaysYears);
        TimeUnit = corner.Concat(afterIn).Select(UnitOf).FirstOrDefault(unit => unit is not null) ?? Unit.None;

        // A corner that names both axes, such as time\strike, names the rows' first.
        string? rowAxis = Array.Find(corner, word =>
            PriceWords.Contains(word) || TimeWords.Contains(word) || UnitOf(word) is not null
        );
        bool cornerSaysPrices = PriceWords.Contains(rowAxis);
        GridCell[] top = rows[0][1..];
        GridCell[] side = [.. rows.Skip(1).Select(row => row[0])];
        bool timesAreAcross = top.Any(cell => cell.IsDateOrTenor);
        bool timesAreDown = side.Any(cell => cell.IsDateOrTenor || cell.RoughValue == 0);
        IsWayRoundKnown = timesAreAcross || timesAreDown || (rowAxis is not null && !cornerSaysPrices);

        // Some files mean a price's word in the corner of the top row, and some of the side.
        bool isTurned = timesAreAcross || (cornerSaysPrices && !timesAreDown && LooksLikeTimes(top, side));
        Rows = isTurned ? [.. rows[0].Select((_, column) => rows.Select(row => row[column]).ToArray())] : rows;
    }

    /// <summary>The row of prices, then a row for each time.</summary>
    public List<GridCell[]> Rows { get; }

    /// <summary>Whether dates, tenors, a time of 0 or a time's word in the corner show which axis is which.</summary>
    public bool IsWayRoundKnown { get; }

    /// <summary>The unit of times that are numbers, if it is not the year.</summary>
    public Unit TimeUnit { get; }

    public bool SaysYears { get; }

    private static Unit? UnitOf(string word) =>
        word switch
        {
            "dte" => Unit.Days,
            "m" => Unit.Months,
            _ => Units.Named(word) is (Unit.Days or Unit.Weeks or Unit.Months) and var unit ? unit : null,
        };

    private static void RequireAbsolutePrices(string corner, List<string> titleWords, string name)
    {
        string[] words = Spelling.Words(corner);
        bool saysPercent = Units.HasPercentSign(corner) || words.Contains("pct");
        bool saysRelative = words.Append(Spelling.Fold(corner)).Intersect(RelativeWords).Any();
        if (saysRelative || titleWords.Contains("moneyness") || (saysPercent && words.Intersect(PriceWords).Any()))
        {
            throw new UsageException($"{name}: its axis is a moneyness or a delta; the grid needs prices themselves");
        }
    }

    private static double Ratio(GridCell[] axis) =>
        axis.Max(cell => cell.RoughValue) / axis.Min(cell => cell.RoughValue);

    /// <summary>
    /// Whether a row comes before the grid: it does not go on from its first cell with prices or times.
    /// </summary>
    private static bool IsTitle(GridCell[] cells)
    {
        bool hasTimesAcross = cells.Length > 2 && cells[1..].All(cell => cell.IsDateOrTenor || cell.IsNumber);
        return cells.Length < 2 || !(cells[1].IsNumber || hasTimesAcross);
    }

    private static List<GridCell[]> ReadRows(ITable table, string name, List<string> titleWords)
    {
        List<GridCell[]> rows = [];
        while (table.Read())
        {
            var row = TableRow.Of(table);
            int width = Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;
            GridCell[] cells =
            [
                .. row.Cells.Zip(row.Notations, (text, notation) => new GridCell(text, notation)).Take(width),
            ];
            bool isTitle = rows.Count == 0 && IsTitle(cells);
            if (isTitle && titleWords.Count < Limits.ListItems)
            {
                titleWords.AddRange(row.Filled.SelectMany(Spelling.Words));
            }

            if (width == 0 || isTitle || (rows.Count > 0 && row.StartsLikeComment))
            {
                continue;
            }

            rows.Add(cells);
            int prices = rows[0].Length - 1;
            if (width - 1 != prices)
            {
                throw new UsageException($"{name}: {row.Place} has {width - 1} volatilities for {prices} prices");
            }

            if ((rows.Count - 1L) * prices > Limits.GridValues)
            {
                throw new UsageException($"{name}: has more than the limit of {Limits.GridValues} volatilities");
            }
        }

        return rows;
    }

    /// <summary>Times start small, and span a wider ratio than prices do.</summary>
    private bool LooksLikeTimes(GridCell[] axis, GridCell[] other)
    {
        bool startsSmall = TimeUnit != Unit.None || axis[0].RoughValue <= LatestFirstYear;
        return other.Length > 1 && startsSmall && Ratio(axis) > Ratio(other);
    }
}
