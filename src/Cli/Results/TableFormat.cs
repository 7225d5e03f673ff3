using System.Runtime.ExceptionServices;
using System.Text;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Results;

/// <summary>
/// Aligned columns for a person to read. Rows are laid out a page at a time, so that a book of any size streams, and a
/// page ends early once its first row has waited long enough.
/// </summary>
internal sealed class TableFormat : CellRowsFormat
{
    private const int PageRows = 500;

    /// <summary>How long an interruption waits for a write that is under way.</summary>
    private static readonly TimeSpan InterruptionWait = TimeSpan.FromMilliseconds(200);

    private readonly Lock writing = new();
    private readonly List<string[]> page = [];
    private readonly PageLayout layout;
    private readonly int? width;
    private readonly TimeSpan longestWait;
    private Timer? waitEnds;
    private Stream output = Stream.Null;

    /// <summary>A write that failed on the timer's thread, to be thrown on the next call.</summary>
    private ExceptionDispatchInfo? fault;

    /// <param name="columns">The command's own columns.</param>
    /// <param name="width">The terminal's width; null for lines of any length.</param>
    /// <param name="longestWait">How long a row may wait for others to be aligned with.</param>
    public TableFormat(string[] columns, int? width, TimeSpan longestWait)
        : base(columns)
    {
        this.width = width;
        this.longestWait = longestWait;
        layout = new([.. AllColumns.Select(name => Spelling.Printable(name))], width);
    }

    /// <summary>Totals as a table of their own.</summary>
    public static string Show(Totals totals, int? width, int mostUnderlyings = int.MaxValue)
    {
        List<string[]> rows = [.. totals.Rows(mostUnderlyings).Select(row => Array.ConvertAll(row, Shown))];
        return new PageLayout(Totals.Headings, width).Lay(rows, expectsMore: false);
    }

    public override void Begin(Stream output) => this.output = output;

    /// <summary>Writes the rows that are waiting, before the process is ended.</summary>
    public void Interrupt()
    {
        if (writing.TryEnter(InterruptionWait))
        {
            WriteWaitingRows();
            writing.Exit();
        }
    }

    public override void End(Stream output, Totals? totals)
    {
        lock (writing)
        {
            WritePage(expectsMore: false);
            if (totals is not null)
            {
                output.Write(Encoding.UTF8.GetBytes("\n" + Show(totals, width)));
            }
        }
    }

    public override void Dispose()
    {
        lock (writing)
        {
            waitEnds?.Dispose();
            page.Clear();
        }

        base.Dispose();
    }

    protected override void Emit(string[][] rows, Stream output)
    {
        lock (writing)
        {
            fault?.Throw();
            if (page.Count == 0 && rows.Length > 0)
            {
                waitEnds ??= new(_ => WriteWaitingRows());
                waitEnds.Change(longestWait, Timeout.InfiniteTimeSpan);
            }

            page.AddRange(rows);
            if (page.Count >= PageRows)
            {
                WritePage(expectsMore: true);
            }
        }
    }

    protected override string Show(Cell cell) => Shown(cell);

    private static string Shown(Cell cell) =>
        cell switch
        {
            { Number: { } number, Accuracy: { } error } => NumberTag + TableNumbers.SupportedDigits(number, error),
            { Number: { } number, IsError: true } => NumberTag + TableNumbers.Error(number),
            { Number: { } number } => NumberTag + TableNumbers.Plain(WithoutNegativeZero(number)),
            { Content: string words } => Spelling.Printable(words),
            { Content: { } errors, IsError: true } => Joined(errors, TableNumbers.Error),
            { Content: { } list } => Joined(list, TableNumbers.Plain),
            _ => "",
        };

    private void WriteWaitingRows()
    {
        lock (writing)
        {
            try
            {
                if (page.Count > 0)
                {
                    WritePage(expectsMore: true);
                }
            }
            catch (Exception failure)
            {
                fault ??= ExceptionDispatchInfo.Capture(failure);
            }
        }
    }

    private void WritePage(bool expectsMore)
    {
        fault?.Throw();
        string text = layout.Lay(page, expectsMore);
        page.Clear();
        output.Write(Encoding.UTF8.GetBytes(text));
    }
}
