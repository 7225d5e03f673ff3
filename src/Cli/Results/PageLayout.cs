using System.Text;
using PdeBinaries.Cli.Terminal;

namespace PdeBinaries.Cli.Results;

/// <summary>
/// Lays out the pages of a table, whose first column names a row and whose last is its message. To fit a width, text
/// wraps between words, messages move under their rows, and columns that are left over follow as another table. A
/// column may widen from page to page, but never narrows.
/// </summary>
/// <param name="headings">Every column's heading.</param>
/// <param name="width">The terminal's width; null for lines of any length.</param>
internal sealed class PageLayout(string[] headings, int? width)
{
    private const string Gap = "  ";
    private const string MessageIndent = "    ";

    /// <summary>A wider cell wraps, or overflows its column if there is no width to fit.</summary>
    private const int WidestColumn = 60;

    /// <summary>Names wrap to keep all columns in one table only if this much is left for them.</summary>
    private const int NarrowestNames = 20;

    /// <summary>A message stays beside its row if it fits there, or has this much room to wrap in.</summary>
    private const int NarrowestMessages = 40;

    /// <summary>While more rows may come, names get room in steps of this, so that the columns seldom move.</summary>
    private const int NameStep = 8;

    private readonly ColumnShape[] shapes = [.. headings.SkipLast(1).Select(heading => new ColumnShape(heading))];

    /// <summary>The widths under which the headings were last shown.</summary>
    private int[]? shownWidths;

    public string Lay(List<string[]> rows, bool expectsMore)
    {
        if (rows.Count == 0 && shownWidths is not null)
        {
            return "";
        }

        foreach (string[] row in rows)
        {
            for (int column = 0; column < shapes.Length; column++)
            {
                shapes[column].WidenFor(row[column]);
            }
        }

        if (expectsMore && width is not null)
        {
            shapes[0].RoundUp(NameStep);
        }

        int[] widths = FittedWidths();
        List<int[]> parts = Parts(widths);
        bool isFirstPage = shownWidths is null;
        bool needsHeadings =
            isFirstPage || (width is not null && (parts.Count > 1 || !widths.SequenceEqual(shownWidths!)));
        shownWidths = widths;
        var text = new StringBuilder();
        foreach (int[] part in parts)
        {
            bool isFirstPart = part == parts[0];
            if (!isFirstPart && rows.All(row => part[1..].All(column => row[column].Length == 0)))
            {
                continue;
            }

            if (needsHeadings && !(isFirstPage && isFirstPart))
            {
                text.Append('\n');
            }

            AppendTable(text, rows, part, widths, needsHeadings, withMessages: isFirstPart);
        }

        return text.ToString();
    }

    private static int Span(IEnumerable<int> widths) => widths.Sum(column => column + Gap.Length) - Gap.Length;

    private int[] FittedWidths()
    {
        int widestText = Math.Min(WidestColumn, width / 2 ?? WidestColumn);
        int[] widths = Array.ConvertAll(shapes, shape => shape.Width(widestText));
        int excess = Span(widths) - width ?? 0;
        if (excess > 0 && widths[0] - excess >= NarrowestNames)
        {
            widths[0] -= excess;
        }

        return widths;
    }

    /// <summary>The columns of each table that is needed. Every table starts with the names.</summary>
    private List<int[]> Parts(int[] widths)
    {
        List<int[]> parts =
        [
            [0],
        ];
        for (int column = 1; column < widths.Length; column++)
        {
            int[] wider = [.. parts[^1], column];
            if (parts[^1].Length > 1 && Span(wider.Select(each => widths[each])) > width)
            {
                parts.Add([0, column]);
            }
            else
            {
                parts[^1] = wider;
            }
        }

        return parts;
    }

    private void AppendTable(
        StringBuilder text,
        List<string[]> rows,
        int[] part,
        int[] widths,
        bool withHeadings,
        bool withMessages
    )
    {
        int longestMessage = withMessages ? rows.Select(row => TextFit.Width(row[^1])).DefaultIfEmpty().Max() : 0;
        int? room = width - Span(part.Select(column => widths[column])) - Gap.Length;
        bool messagesAreBeside = !(room < Math.Min(Math.Max(longestMessage, headings[^1].Length), NarrowestMessages));
        if (withHeadings)
        {
            // The rule under the messages is only as long as their heading.
            string lastHeading = longestMessage > 0 && messagesAreBeside ? headings[^1] : "";
            AppendRow(headings, lastHeading);
            AppendRow([.. widths.Select(each => new string('-', each))], new('-', lastHeading.Length));
        }

        foreach (string[] row in rows)
        {
            string message = withMessages ? row[^1] : "";
            AppendRow(row, messagesAreBeside ? message : "");
            if (!messagesAreBeside && message.Length > 0)
            {
                text.Append(TextFit.Hanging(MessageIndent, message, width)).Append('\n');
            }
        }

        void AppendRow(string[] row, string message)
        {
            List<string>[] cells =
            [
                .. part.Select(column => Lines(shapes[column].Aligned(row[column]), widths[column])),
            ];
            List<string> messageLines = Lines(message, Math.Max(room ?? 1, 1));
            int height = Math.Max(messageLines.Count, cells.Max(lines => lines.Count));
            for (int line = 0; line < height; line++)
            {
                IEnumerable<string> padded = part.Select(
                    (column, i) => shapes[column].Padded(cells[i].ElementAtOrDefault(line) ?? "", widths[column])
                );
                text.Append(string.Join(Gap, padded.Append(messageLines.ElementAtOrDefault(line))).TrimEnd())
                    .Append('\n');
            }
        }
    }

    /// <summary>A cell's lines. The later ones are indented, so that they do not pass for rows of their own.</summary>
    private List<string> Lines(string cell, int columns)
    {
        if (width is null || TextFit.Width(cell) <= columns)
        {
            return [cell];
        }

        return [.. TextFit.Wrap(cell, columns - Gap.Length).Select((line, i) => i == 0 ? line : Gap + line)];
    }
}
