using System.Collections.Concurrent;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli;

/// <summary>Writes each warning once, from any thread.</summary>
internal sealed class Warnings(Func<TextWriter> openMessages)
{
    private const int MostWarnings = 20;

    private readonly ConcurrentDictionary<string, bool> written = new();

    public static Warnings Silent() => new(() => TextWriter.Null);

    public void Once(string warning)
    {
        // ContainsKey comes first because it takes no lock, and a warning may be repeated for every trade.
        if (written.ContainsKey(warning) || written.Count >= MostWarnings)
        {
            return;
        }

        if (written.TryAdd(warning, true))
        {
            lock (written)
            {
                openMessages().WriteLine($"pdebin: warning: {Spelling.Printable(warning)}");
            }
        }
    }
}
