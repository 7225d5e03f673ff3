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

    public bool IsDateOrTenor => WrittenDate.Read(Text).IsDate || Tenor.TryParse(Text, out _);
}

/// <summary>
/// The cells of a grid of volatilities, turned if need be so that each row is a time and each column a price.
/// </summary>
internal sealed class GridTable
{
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

        string corner = rows[0][0].Text;
        string[] words = Spelling.Words(corner);
        bool isPercentOfPrice =
            (Units.HasPercentSign(corner) || words.Contains("pct")) && words.Intersect(PriceWords).Any();
        bool isRelative =
            words.Append(Spelling.Fold(corner)).Intersect(RelativeWords).Any() || titleWords.Contains("moneyness");
        if (isRelative || isPercentOfPrice)
        {
            throw new UsageException($"{name}: its axis is a moneyness or a delta; the grid needs prices themselves");
        }

        // A corner that names both axes, such as time\strike, names the rows' first.
        string? rowAxis = Array.Find(words, word =>
            PriceWords.Contains(word) || TimeWords.Contains(word) || UnitOf(word) is not null
        );
        bool timesAreAcross = rows[0][1..].Any(cell => cell.IsDateOrTenor);
        bool timesAreDown = rows.Skip(1).Any(row => row[0].IsDateOrTenor || Numeral.Read(row[0].Text).WithPoint == 0);
        bool cornerSaysPrices = PriceWords.Contains(rowAxis);

        // Some files mean a price's word in the corner of the top row, and some of the side.
        bool isTurned = timesAreAcross || (cornerSaysPrices && !timesAreDown && TopSpansWiderRatio(rows));
        IsWayRoundKnown = timesAreAcross || timesAreDown || (rowAxis is not null && !cornerSaysPrices);
        SaysYears = words.Intersect(YearWords).Any();

        // A title gives the unit only after "in", as in "tenors in months".
        IEnumerable<string> afterIn = titleWords.Where((_, i) => i > 0 && titleWords[i - 1] == "in" && !SaysYears);
        TimeUnit = words.Concat(afterIn).Select(UnitOf).FirstOrDefault(unit => unit is not null) ?? Unit.None;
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

    /// <summary>
    /// Times span a wider ratio than prices do, so prices are down the side if the top's ratio is the wider.
    /// </summary>
    private static bool TopSpansWiderRatio(List<GridCell[]> rows) =>
        !(Ratio(rows.Skip(1).Select(row => row[0])) > Ratio(rows[0][1..]));

    private static double Ratio(IEnumerable<GridCell> axis)
    {
        double[] values =
        [
            .. axis.Select(cell => Numeral.Read(cell.Text)).Select(number => number.WithPoint ?? number.WithComma ?? 0),
        ];
        return values.Max() / values.Min();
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
            bool isTitle =
                rows.Count == 0 && (width < 2 || !(cells[1].IsNumber || (cells[1].IsDateOrTenor && width > 2)));
            titleWords.AddRange(
                isTitle && titleWords.Count < Limits.ListItems ? row.Filled.SelectMany(Spelling.Words) : []
            );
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
}
