using System.CommandLine;
using PdeBinaries.Cli.Results;
using PdeBinaries.Cli.Trades;
using PdeBinaries.Plotting;

namespace PdeBinaries.Cli.Commands;

/// <summary>Gathers a figure from each trade of a book, from any thread, and saves them as one picture.</summary>
internal sealed class PlotFile(string path, FigureFormat format, Host host)
{
    private const int MostTrades = 12;

    private readonly List<(long TradeNumber, Func<Figure> Draw)> kept = [];
    private long offered;

    public static Option<string> CreateFlag() =>
        Flag.Create("--plot", "file", "Also draw the results, to a .png or .svg file.");

    /// <summary>Null if the flag is not given.</summary>
    /// <exception cref="UsageException">The file is not a picture, or cannot be written.</exception>
    public static PlotFile? Of(ParseResult call, Option<string> flag, Host host)
    {
        if (call.GetValue(flag) is not { } path)
        {
            return null;
        }

        FigureFormat format = Figure.FormatOf(path)
            ?? throw new UsageException($"{flag.Name}: the picture's name must end in .png or .svg");

        // A path that cannot be written is refused before the work, not after it.
        new OutputFile(path, host.Interrupted).Dispose();
        return new(path, format, host);
    }

    /// <summary>A row's number alone makes a poor title.</summary>
    public static string Title(string id) => id.All(char.IsAsciiDigit) ? $"trade {id}" : id;

    public static void Write(Figure figure, string path, FigureFormat format, Host host)
    {
        using var file = new OutputFile(path, host.Interrupted);
        file.Stream.Write(figure.Render(format));
        file.Commit();
    }

    /// <summary>
    /// Offers a trade's figure, which is drawn, with a title, only if it is kept. The first trades in the book's order
    /// are kept, whichever thread finishes first.
    /// </summary>
    public void Add(BookTrade entry, Func<string, Figure> draw)
    {
        long number = entry.Number;
        string title = Title(entry.Id);
        lock (kept)
        {
            offered++;
            int firstLater = kept.FindIndex(other => other.TradeNumber > number);
            kept.Insert(firstLater < 0 ? kept.Count : firstLater, (number, () => draw(title)));
            if (kept.Count > MostTrades)
            {
                kept.RemoveAt(MostTrades);
            }
        }
    }

    public void Save()
    {
        if (offered == 0)
        {
            host.Messages.Say("no trade has anything to draw, so no picture was written");
            return;
        }

        Write(Figure.Join(kept.Select(trade => trade.Draw())), path, format, host);
        if (offered > kept.Count)
        {
            host.Messages.Say($"the picture shows the first {kept.Count} of {offered} trades");
        }
    }
}
