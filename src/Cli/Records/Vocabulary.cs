using System.Numerics;
using System.Text;

namespace PdeBinaries.Cli.Records;

/// <summary>A list of words, found by their exact bytes at once, and in any other case or spelling more slowly.</summary>
internal class Vocabulary
{
    private readonly string[] entries;
    private readonly byte[][] exact;
    private readonly byte[] slots;
    private readonly Lazy<Dictionary<string, int>> loose;

    /// <summary>Each entry is a word, then its aliases, separated by spaces.</summary>
    public Vocabulary(string[] entries)
    {
        this.entries = entries;
        Words = Array.ConvertAll(entries, entry => entry.Split(' ')[0]);
        exact = Array.ConvertAll(Words, Encoding.UTF8.GetBytes);
        slots = new byte[BitOperations.RoundUpToPowerOf2((uint)entries.Length * 4)];
        for (int i = 0; i < exact.Length; i++)
        {
            int slot = Hash(exact[i]);
            while (slots[slot & (slots.Length - 1)] != 0)
            {
                slot++;
            }

            slots[slot & (slots.Length - 1)] = (byte)(i + 1);
        }

        loose = new(IndexSpellings);
    }

    public string[] Words { get; }

    /// <summary>The index of a word in its own spelling, or -1.</summary>
    public int FindExact(ReadOnlySpan<byte> word)
    {
        for (int slot = word.IsEmpty ? 0 : Hash(word); slots[slot & (slots.Length - 1)] - 1 is >= 0 and int index; slot++)
        {
            if (word.SequenceEqual(exact[index]))
            {
                return index;
            }
        }

        return -1;
    }

    /// <summary>The index of a word or an alias in any spelling, or -1.</summary>
    public int Find(string word) => loose.Value.GetValueOrDefault(Spelling.Fold(word), -1);

    /// <summary>The word that is fewest slips of the hand away, and how many that is.</summary>
    public (string Word, int Slips) Nearest(string word)
    {
        string folded = Spelling.Fold(word);
        return loose.Value.Where(pair => pair.Key.Length > 1).Select(pair => (Word: Words[pair.Value], Slips: Spelling.Slips(folded, pair.Key))).MinBy(pair => pair.Slips);
    }

    /// <summary>Why a word is not in the list, with the nearest that is.</summary>
    public string Refusal(string word)
    {
        (string nearest, int slips) = Nearest(word);
        string guess = slips <= Math.Max(2, nearest.Length / 2) && slips < word.Length ? $"; did you mean '{nearest}'?" : "";
        return $"{Spelling.Quote(word)} is not one of {string.Join(", ", Words)}{guess}";
    }

    private static int Hash(ReadOnlySpan<byte> word) => (word.Length * 61) + (word[0] * 17) + (word[^1] * 5) + word[word.Length / 2];

    private Dictionary<string, int> IndexSpellings()
    {
        Dictionary<string, int> index = [];
        for (int i = 0; i < entries.Length; i++)
        {
            foreach (string spelling in entries[i].Split(' ', StringSplitOptions.RemoveEmptyEntries))
            {
                index[Spelling.Fold(spelling)] = i;
            }
        }

        return index;
    }
}

/// <summary>Words that each stand for a value.</summary>
internal sealed class Vocabulary<T>(T[] values, string[] entries) : Vocabulary(entries)
{
    public T this[int index] => values[index];

    public string WordFor(T value) => Words[Array.IndexOf(values, value)];
}
