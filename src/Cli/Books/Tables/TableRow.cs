using System.Buffers;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Tables;

/// <summary>A copy of a row, for the few that must be looked at more than once.</summary>
/// <param name="Cells">Each cell's text.</param>
/// <param name="Notations">How each was written.</param>
/// <param name="Place">Where the row is, for a message.</param>
internal sealed record TableRow(string[] Cells, Notation[] Notations, string Place)
{
    private static readonly SearchValues<char> RuleCharacters = SearchValues.Create("-=:+_ ");

    public IEnumerable<string> Filled => Cells.Where(cell => cell.Length > 0);

    /// <summary>Whether it is empty, or only a rule such as ---|---.</summary>
    public bool IsBlank => Cells.All(cell => !cell.AsSpan().ContainsAnyExcept(RuleCharacters));

    public bool StartsLikeComment => StartsWithCommentMark(Filled.FirstOrDefault());

    /// <summary>A cell's text; empty beyond the row's end.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public static TableRow Of(ITable table)
    {
        string[] cells = new string[table.Width];
        var notations = new Notation[cells.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = table.Cell(i, out notations[i]).TrimStart(TextEncodings.ByteOrderMark).ToString();
        }

        return new(cells, notations, table.Place);
    }

    /// <summary>A spreadsheet's error values, such as #N/A and #REF!, start like comments but are not.</summary>
    public static bool StartsWithCommentMark(ReadOnlySpan<char> cell) =>
        cell switch
        {
            "#N/A" or ['#', >= 'A' and <= 'Z', .., '!' or '?'] => cell.Contains(' '),
            _ => cell is ['#', ..] or ['/', '/', ..] or ['`', '`', '`', ..],
        };

    /// <summary>Whether a text is a number or a date.</summary>
    public static bool IsValue(string cell) =>
        cell.AsSpan().ContainsAnyInRange('0', '9') && (Numeral.Read(cell).IsNumber || WrittenDate.Read(cell).IsDate);
}
