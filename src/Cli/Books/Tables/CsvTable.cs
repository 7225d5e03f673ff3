using nietras.SeparatedValues;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>The rows of a text file whose cells are parted by commas, semicolons or tabs.</summary>
internal sealed class CsvTable : ITable
{
    private readonly SepReader reader;
    private readonly string name;
    private readonly char separator;

    public CsvTable(TextReader text, string name, char separator)
    {
        (this.name, this.separator) = (name, separator);
        try
        {
            reader = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All }.From(text);
        }
        catch (NotSupportedException)
        {
            throw TooLong("line 1");
        }
    }

    public bool PointIsUsual => separator != ';';

    public int Width => reader.Current.ColCount;

    public string Place => $"line {reader.Current.LineNumberFrom}";

    /// <summary>The separator that a sep= line names, or else the one that parts some early line into the most telling cells.</summary>
    public static char FindSeparator(string head, Func<string[], int> score)
    {
        (char best, int most, int lines) = (',', 0, 0);
        foreach (ReadOnlySpan<char> span in head.AsSpan().EnumerateLines())
        {
            string line = span.ToString();
            if (line.Trim('"', ' ') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', (',' or ';' or '\t' or '|' or ':') and char named, ..])
            {
                return named;
            }

            foreach (char separator in ",;\t")
            {
                int found = line.Contains(separator) ? score(line.Split(separator, 1000)) : 0;
                (best, most) = found > most ? (separator, found) : (best, most);
            }

            if (most >= 3 || ++lines > Limits.TitleRows)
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

        return !row.Contains('"') || !HasStrayQuote(row)
            ? true
            : throw new UsageException($"{name}: {Place} has a quote that is not closed, or is inside a cell; put that cell in quotes, and double the quotes within it");
    }

    public ReadOnlySpan<char> Cell(int column, out Notation notation)
    {
        notation = Notation.Typed;
        return reader.Current[column].Span.Trim();
    }

    public bool ShowsPercent(int column) => false;

    public void Dispose() => reader.Dispose();

    /// <summary>Whether a quote that does not open its cell hides a separator or a line end, and so would merge cells or trades.</summary>
    private bool HasStrayQuote(ReadOnlySpan<char> row)
    {
        bool inQuotes = false, cellIsQuoted = false, cellIsEmpty = true;
        foreach (char letter in row)
        {
            if (letter == '"')
            {
                (inQuotes, cellIsQuoted, cellIsEmpty) = (!inQuotes, cellIsQuoted || cellIsEmpty, false);
            }
            else if (letter != separator && letter is not ('\n' or '\r'))
            {
                cellIsEmpty &= letter is ' ' or '\uFEFF';
            }
            else if (!inQuotes)
            {
                (cellIsQuoted, cellIsEmpty) = (false, true);
            }
            else if (!cellIsQuoted)
            {
                return true;
            }
        }

        return inQuotes;
    }

    private UsageException TooLong(string place) => new($"{name}: {place} is longer than the limit of {Limits.RecordBytes} characters, or has a quote that is not closed");
}
