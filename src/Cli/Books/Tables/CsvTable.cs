using nietras.SeparatedValues;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Tables;

/// <summary>The rows of a text file whose cells are separated by commas, semicolons, tabs or pipes.</summary>
internal sealed class CsvTable : ITable
{
    private const string UsualSeparators = ",;\t|";
    private const int MostCellsScored = 1000;

    private readonly SepReader reader;
    private readonly string name;
    private readonly char separator;
    private readonly Func<bool> endsInMidLine;

    public CsvTable(TextReader text, string name, char separator, Func<bool> endsInMidLine)
    {
        this.endsInMidLine = endsInMidLine;
        this.name = name;
        this.separator = separator;
        var options = new SepReaderOptions(new Sep(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            Unescape = true,
            Trim = SepTrim.All,
        };
        try
        {
            reader = options.From(text);
        }
        catch (NotSupportedException)
        {
            throw TooLong("line 1");
        }
    }

    public bool PointIsUsual => separator != ';';

    public int Width => reader.Current.ColCount;

    public string Place => $"line {reader.Current.LineNumberFrom}";

    public bool EndsInMidLine => endsInMidLine();

    public bool RowsKeepTheirWidth => true;

    /// <summary>
    /// The separator that a sep= line names, or else the one that gives an early line the best score.
    /// </summary>
    public static char FindSeparator(string head, Func<string[], int> score)
    {
        char best = ',';
        int bestScore = 0;
        int linesRead = 0;
        foreach (ReadOnlySpan<char> span in head.AsSpan().EnumerateLines())
        {
            string line = span.ToString();
            if (NamedSeparator(line) is { } named)
            {
                return named;
            }

            // A comment may list fields with commas, whatever separates the cells.
            int mostForLine = TableRow.StartsWithCommentMark(line)
                ? HeadingRows.ConvincingFieldCount - 1
                : int.MaxValue;
            foreach (char candidate in UsualSeparators)
            {
                int lineScore = line.Contains(candidate) ? score(line.Split(candidate, MostCellsScored)) : 0;
                lineScore = Math.Min(lineScore, mostForLine);
                if (lineScore > bestScore)
                {
                    best = candidate;
                    bestScore = lineScore;
                }
            }

            linesRead++;
            if (bestScore >= HeadingRows.ConvincingFieldCount || linesRead > Limits.TitleRows)
            {
                break;
            }
        }

        return best;
    }

    public bool Read()
    {
        try
        {
            if (!reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException)
        {
            throw TooLong("a line");
        }

        ReadOnlySpan<char> row = reader.Current.Span;
        if (row.Length > Limits.RecordBytes)
        {
            throw TooLong(Place);
        }

        if (row.Contains('"') && HasStrayQuote(row))
        {
            throw new UsageException(
                $"{name}: {Place} has a quote that is not closed, or is inside a cell; "
                    + "put that cell in quotes, and double the quotes within it"
            );
        }

        return true;
    }

    public ReadOnlySpan<char> Cell(int column, out Notation notation)
    {
        notation = Notation.Typed;
        return reader.Current[column].Span.Trim();
    }

    public void Dispose() => reader.Dispose();

    /// <summary>The separator of a line such as <c>sep=;</c>, which Excel reads; null for any other line.</summary>
    private static char? NamedSeparator(string line)
    {
        if (line.Trim('"', ' ') is not ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', char named, ..])
        {
            return null;
        }

        return named is ',' or ';' or '\t' or '|' or ':' ? named : null;
    }

    /// <summary>
    /// Whether a quote that does not open its cell hides a separator or a line end, and so would merge cells or trades.
    /// </summary>
    private bool HasStrayQuote(ReadOnlySpan<char> row)
    {
        bool inQuotes = false;
        bool cellOpensWithQuote = false;
        bool cellIsBlankSoFar = true;
        foreach (char letter in row)
        {
            bool isDelimiter = letter == separator || letter is '\n' or '\r';
            if (letter == '"')
            {
                inQuotes = !inQuotes;
                cellOpensWithQuote |= cellIsBlankSoFar;
                cellIsBlankSoFar = false;
            }
            else if (!isDelimiter)
            {
                cellIsBlankSoFar &= letter is ' ' or TextEncodings.ByteOrderMark;
            }
            else if (!inQuotes)
            {
                cellOpensWithQuote = false;
                cellIsBlankSoFar = true;
            }
            else if (!cellOpensWithQuote)
            {
                return true;
            }
        }

        return inQuotes;
    }

    private UsageException TooLong(string place) =>
        new(
            $"{name}: {place} is longer than the limit of {Limits.RecordBytes} characters, "
                + "or has a quote that is not closed"
        );
}
