using System.CommandLine;
using PdeBinaries.Cli.Results;
using PdeBinaries.Plotting;

namespace PdeBinaries.Cli.Commands;

/// <summary>Gathers a figure from each trade of a book, from any thread, and saves them as one picture.</summary>
internal sealed class PlotFile
{
    private const int MostTrades = 12;

    private readonly List<(long Number, Func<Figure> Draw)> kept = [];
    private readonly string path;
    private readonly FigureFormat format;
    private readonly Host host;
    private long offered;

    private PlotFile(string path, FigureFormat format, Host host) => (this.path, this.format, this.host) = (path, format, host);

    public static Option<string> CreateFlag() => Flag.Create("--plot", "file", "Also draw the results, to a .png or .svg file.");

    /// <summary>Null if the flag is not given.</summary>
    /// <exception cref="UsageException">The file is not a picture, or cannot be written.</exception>
    public static PlotFile? Of(ParseResult call, Option<string> flag, Host host)
    {
        if (call.GetValue(flag) is not { } path)
        {
            return null;
        }

        FigureFormat format = Figure.FormatOf(path) ?? throw new UsageException($"{flag.Name}: the picture's name must end in .png or .svg");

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

    /// <summary>Offers a trade's figure, which is drawn only if it is kept. Its place in the book settles the order, so threads do not.</summary>
    public void Add(long number, Func<Figure> draw)
    {
        lock (kept)
        {
            offered++;
            int place = kept.FindIndex(other => other.Number > number);
            kept.Insert(place < 0 ? kept.Count : place, (number, draw));
            kept.RemoveRange(Math.Min(MostTrades, kept.Count), Math.Max(0, kept.Count - MostTrades));
        }
    }

    public void Save()
    {
        if (kept.Count > 0)
        {
            Write(Figure.Join(kept.Select(trade => trade.Draw())), path, format, host);
        }

        if (offered == 0 || offered > kept.Count)
        {
            host.OpenMessages().WriteLine(offered == 0 ? "pdebin: no trade has anything to draw, so no picture was written" : $"pdebin: the picture shows the first {kept.Count} of {offered} trades");
        }
    }
}
