using System.Collections.Concurrent;

namespace PdeBinaries.Cli;

/// <summary>Writes each warning once, from any thread.</summary>
internal sealed class Warnings(Action<string> say)
{
    private const int MostWarnings = 20;

    private readonly ConcurrentDictionary<string, bool> written = new();

    public static Warnings Silent() => new(_ => { });

    public void Once(string warning)
    {
        // ContainsKey comes first because it takes no lock, and a warning may be repeated for every trade.
        if (written.ContainsKey(warning) || written.Count >= MostWarnings)
        {
            return;
        }

        if (written.TryAdd(warning, true))
        {
            say(written.Count < MostWarnings ? $"warning: {warning}" : $"warning: {warning}; no more will be shown");
        }
    }
}
