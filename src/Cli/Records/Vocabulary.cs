using System.Numerics;
using System.Text;

namespace PdeBinaries.Cli.Records;

/// <summary>
/// A list of words with aliases. A word's exact bytes are found in a small hash table with linear probing, which
/// allocates nothing. Any other case or spelling is found in a dictionary, which is built on first use.
/// </summary>
internal class Vocabulary
{
    /// <summary>A sparse table keeps probing short.</summary>
    private const int SlotsPerWord = 4;

    private const byte EmptySlot = 0;

    /// <summary>A word with more than one edit in so many letters is another word, not a slip.</summary>
    private const int LettersPerSlip = 5;

    /// <summary>Shorter spellings, such as UO and UI, are a slip away from almost anything.</summary>
    private const int ShortestToSuggestFrom = 3;

    private readonly string[] entries;
    private readonly byte[][] utf8Words;

    /// <summary>Each holds a word's index plus one. Their number is a power of two.</summary>
    private readonly byte[] slots;

    private readonly Lazy<Dictionary<string, int>> indexOfSpelling;

    /// <summary>Each entry is a word, then its aliases, separated by spaces.</summary>
    public Vocabulary(string[] entries)
    {
        this.entries = entries;
        Words = Array.ConvertAll(entries, entry => entry.Split(' ')[0]);
        utf8Words = Array.ConvertAll(Words, Encoding.UTF8.GetBytes);
        slots = new byte[BitOperations.RoundUpToPowerOf2((uint)entries.Length * SlotsPerWord)];
        for (int i = 0; i < utf8Words.Length; i++)
        {
            int slot = Wrap(Hash(utf8Words[i]));
            while (slots[slot] != EmptySlot)
            {
                slot = Wrap(slot + 1);
            }

            slots[slot] = (byte)(i + 1);
        }

        indexOfSpelling = new(IndexSpellings);
    }

    public string[] Words { get; }

    /// <summary>The index of a word in its own spelling, or -1.</summary>
    public int FindExact(ReadOnlySpan<byte> word)
    {
        if (word.IsEmpty)
        {
            return -1;
        }

        for (int slot = Wrap(Hash(word)); slots[slot] != EmptySlot; slot = Wrap(slot + 1))
        {
            int index = slots[slot] - 1;
            if (word.SequenceEqual(utf8Words[index]))
            {
                return index;
            }
        }

        return -1;
    }

    /// <summary>The index of a word or an alias in any spelling, or -1.</summary>
    public int Find(string word) => indexOfSpelling.Value.GetValueOrDefault(Spelling.Fold(word), -1);

    /// <summary>
    /// The nearest word within so many edits; null if none is. Aliases count, except those of one letter.
    /// </summary>
    public string? Nearest(string word, int mostEdits) =>
        Within(word, mostEdits, shortestAlias: 2).FirstOrDefault().Word;

    /// <summary>
    /// Says that a word is not in the list, and suggests one only if this looks like a slip for it alone. The next
    /// nearest word is often the opposite trade.
    /// </summary>
    public string Refusal(string word)
    {
        int mostEdits = Math.Max(1, Spelling.Fold(word).Length / LettersPerSlip);
        (string Word, int Edits)[] nearest = [.. Within(word, mostEdits, ShortestToSuggestFrom).Take(2)];
        bool isSlip = nearest is [_] || (nearest is [var first, var second] && first.Edits < second.Edits);
        string suggestion = isSlip ? $"; did you mean '{nearest[0].Word}'?" : "";
        return $"{Spelling.Quote(word)} is not one of {string.Join(", ", Words)}{suggestion}";
    }

    /// <summary>
    /// Mixes the length and three letters with arbitrary odd weights, which is enough for a few words.
    /// </summary>
    private static int Hash(ReadOnlySpan<byte> word) =>
        (word.Length * 61) + (word[0] * 17) + (word[^1] * 5) + word[word.Length / 2];

    private int Wrap(int slot) => slot & (slots.Length - 1);

    /// <summary>The words with a spelling within so many edits, the nearest first.</summary>
    private IEnumerable<(string Word, int Edits)> Within(string word, int mostEdits, int shortestAlias)
    {
        string folded = Spelling.Fold(word);

        // An edit brings in at most one letter, and counting those is far quicker than aligning the two words.
        bool MayBeNear(string spelling) =>
            Math.Abs(spelling.Length - folded.Length) <= mostEdits
            && folded.Count(letter => !spelling.Contains(letter)) <= mostEdits;

        return indexOfSpelling
            .Value.Where(spelling => spelling.Key.Length >= shortestAlias && MayBeNear(spelling.Key))
            .Select(spelling => (Word: Words[spelling.Value], Edits: Spelling.EditDistance(folded, spelling.Key)))
            .Where(candidate => candidate.Edits <= mostEdits)
            .OrderBy(candidate => candidate.Edits)
            .DistinctBy(candidate => candidate.Word);
    }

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

    /// <summary>Finds the value of a word in any spelling.</summary>
    public bool TryFind(string word, out T value)
    {
        int index = Find(word);
        value = values[Math.Max(index, 0)];
        return index >= 0;
    }

    public string WordFor(T value) => Words[Array.IndexOf(values, value)];
}
