using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Terminal;

/// <summary>
/// Standard error, from any thread: lines of text, and under them one line of progress that is redrawn. If it cannot be
/// written, the run goes on without it.
/// </summary>
/// <param name="open">Gives standard error, which is slow to set up and seldom needed.</param>
/// <param name="readWidth">Gives its terminal's width; null if it is no terminal.</param>
internal sealed class Messages(Func<TextWriter> open, Func<int?> readWidth)
{
    private const int Indent = 2;

    private readonly Lock screen = new();

    /// <summary>The length of the line of progress that is showing; 0 if there is none.</summary>
    private int progressLength;

    /// <summary>Whether the results have left a line unfinished, which progress must not overwrite.</summary>
    private bool isInMidLine;

    public int? Width => readWidth();

    /// <summary>Writes a line under the tool's name. It may hold a user's text.</summary>
    public void Say(string message) =>
        Print(TextFit.Hanging("pdebin: ", Spelling.Printable(message), Width, Indent) + Environment.NewLine);

    /// <summary>Writes whole lines as they are.</summary>
    public void Print(string lines)
    {
        lock (screen)
        {
            ShowProgress("");
            Write(lines);
        }
    }

    /// <summary>Replaces the line of progress; an empty one clears it.</summary>
    public void ShowProgress(string line)
    {
        lock (screen)
        {
            if (!isInMidLine && progressLength + line.Length > 0)
            {
                Write($"\r{line.PadRight(progressLength)}\r");
                progressLength = line.Length;
            }
        }
    }

    /// <summary>Writes results to the same terminal, in place of the line of progress.</summary>
    public void WriteResults(Stream output, ReadOnlySpan<byte> text)
    {
        lock (screen)
        {
            ShowProgress("");
            output.Write(text);
            isInMidLine = text.IsEmpty ? isInMidLine : text[^1] != '\n';
        }
    }

    private void Write(string text)
    {
        try
        {
            open().Write(text);
        }
        catch (Exception fault)
            when (fault is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
        {
            // There is nowhere left to say so, and the results and the exit code still tell what happened.
        }
    }
}
