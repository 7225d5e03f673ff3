using System.Collections.Concurrent;

namespace PdeBinaries.Cli.Records;

/// <summary>
/// Remembers the first results of a slow function, since a book repeats its words. Safe from any thread.
/// </summary>
internal sealed class Memo<TValue>(Func<string, TValue> compute)
{
    private const int MostKept = 4096;
    private const int LongestKept = 200;

    private readonly ConcurrentDictionary<string, TValue> kept = new();
    private int count;

    public TValue this[string text]
    {
        get
        {
            if (kept.TryGetValue(text, out TValue? value))
            {
                return value;
            }

            value = compute(text);
            if (count < MostKept && text.Length <= LongestKept && kept.TryAdd(text, value))
            {
                Interlocked.Increment(ref count);
            }

            return value;
        }
    }
}
