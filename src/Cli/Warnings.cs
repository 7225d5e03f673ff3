using System.Collections.Concurrent;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli;

/// <summary>Says each warning once, from any thread.</summary>
internal sealed class Warnings(Func<TextWriter> messages)
{
    private const int Most = 20;

    private readonly ConcurrentDictionary<string, bool> said = new();

    public void Once(string warning)
    {
        if (!said.ContainsKey(warning) && said.Count < Most && said.TryAdd(warning, true))
        {
            lock (said)
            {
                messages().WriteLine($"pdebin: warning: {Spelling.Printable(warning)}");
            }
        }
    }
}
