using System.Globalization;
using System.Text;

namespace PdeBinaries.Cli.Records;

/// <summary>
/// One trade as its book wrote it: each field's text in UTF-8, with lists joined by | and matrix rows by /, whatever
/// the file's format. A record is reused for many trades, so that reading allocates nothing.
/// </summary>
internal sealed class TradeRecord
{
    private const int UsualBytes = 512;

    /// <summary>A buffer that one long trade has grown beyond this is not kept for the next.</summary>
    private const int MostBytesKept = 16 * 1024;

    private const int MostUtf8BytesPerChar = 3;

    private readonly Slice[] slices = new Slice[Fields.All.Count];
    private readonly List<(int Index, Range Text)> kept = [];
    private byte[] bytes = new byte[UsualBytes];

    /// <summary>The trade's place in its book, from 1.</summary>
    public long Number { get; set; }

    /// <summary>The line on which a JSON trade starts.</summary>
    public long Line { get; set; }

    /// <summary>The fields that have a value.</summary>
    public FieldSet Present { get; private set; }

    /// <summary>Those of them whose heading is less than certain.</summary>
    public FieldSet Tentative { get; private set; }

    /// <summary>The first reason found why the record cannot be read.</summary>
    public string? Fault { get; private set; }

    /// <summary>The doubtful headings under which it has a value.</summary>
    public List<Heading> Doubts { get; } = [];

    /// <summary>The headings whose value gave way to a different one from a surer source.</summary>
    public List<Heading> Overruled { get; } = [];

    /// <summary>What the trade's results must say, though it can be priced.</summary>
    public string? Notes { get; private set; }

    public int Length { get; private set; }

    /// <summary>All the text appended so far.</summary>
    public ReadOnlySpan<byte> Bytes => bytes.AsSpan(0, Length);

    /// <summary>A field's text; empty if it has no value.</summary>
    public ReadOnlySpan<byte> this[Field field] => Present.Has(field) ? bytes.AsSpan(slices[(int)field].Text) : [];

    /// <summary>The trade's id, or else its number.</summary>
    public string Id => Present.Has(Field.Id) ? Text(Field.Id) : Number.ToString(CultureInfo.InvariantCulture);

    public string Text(Field field) => Encoding.UTF8.GetString(this[field]);

    public Notation NotationOf(Field field) => slices[(int)field].Notation;

    /// <summary>The heading that gave a field its value; null for a flag.</summary>
    public Heading? SourceOf(Field field) => Present.Has(field) ? slices[(int)field].Source : null;

    /// <summary>Says so if two headings, each as sure as the other, gave a field different values; else null.</summary>
    public string? Disagreement(Field field) =>
        Tentative.Has(field) && slices[(int)field] is { Source: { } source, Rival: { } rival }
            ? $"{source.Quoted} and {rival.Quoted} give different values; choose one with --map or --ignore"
            : null;

    /// <summary>The text of a kept column; null if it is empty.</summary>
    public string? Kept(int index)
    {
        foreach ((int keptIndex, Range text) in kept)
        {
            if (keptIndex == index)
            {
                return Encoding.UTF8.GetString(bytes.AsSpan(text));
            }
        }

        return null;
    }

    public void Fail(string fault) => Fault ??= fault;

    public void Note(string note)
    {
        if (Notes?.Contains(note, StringComparison.Ordinal) != true)
        {
            Notes = Notes is null ? note : $"{Notes}; {note}";
        }
    }

    /// <summary>Fills the kept columns that are empty from another record.</summary>
    public void KeepFrom(TradeRecord other)
    {
        // The first entry of an index is the one that is read.
        foreach ((int index, Range text) in other.kept)
        {
            int start = Length;
            Append(other.bytes.AsSpan(text));
            kept.Add((index, start..Length));
        }
    }

    public void Clear()
    {
        Present = default;
        Tentative = default;
        Length = 0;
        Fault = null;
        Notes = null;
        kept.Clear();
        Doubts.Clear();
        Overruled.Clear();
        if (bytes.Length > MostBytesKept)
        {
            bytes = new byte[UsualBytes];
        }
    }

    public void Append(ReadOnlySpan<byte> text)
    {
        text.CopyTo(Reserve(text.Length));
        Length += text.Length;
    }

    /// <summary>Appends text, and gives the place where it lies.</summary>
    public Range Append(ReadOnlySpan<char> text)
    {
        int start = Length;
        Span<byte> room = Reserve(text.Length * MostUtf8BytesPerChar);
        Length += Encoding.UTF8.GetBytes(text, room);
        return start..Length;
    }

    /// <summary>Gives a field a value that no heading gave.</summary>
    public void Set(Field field, ReadOnlySpan<char> text, Notation notation) =>
        Assign(field, new(Append(text), notation, Source: null));

    /// <summary>Takes a value for whatever its heading stands for.</summary>
    public void Take(Heading heading, ReadOnlySpan<char> text, Notation notation) =>
        Take(heading, Append(text), notation);

    /// <summary>Takes a value that is already appended. An empty one is no value.</summary>
    public void Take(Heading heading, Range place, Notation notation)
    {
        ReadOnlySpan<byte> text = bytes.AsSpan(place);
        if (text.IsEmpty)
        {
            return;
        }

        if (heading.KeptIndex is { } index)
        {
            kept.Add((index, place));
        }

        // NA is a fair name for a trade or a stock.
        bool isName = heading.Field is Field.Id or Field.Underlying;
        if (!isName && Placeholders.IsMissing(text))
        {
            return;
        }

        if (heading.Field is not null)
        {
            Heading source = TwoWayHeadings.For(heading, text);
            Assign(source.Field!.Value, new(place, notation.Under(source.Unit), source));
        }
        else if (heading.IsUsersOwn && Doubt.RaisedBy(heading.Doubt, text) is { } doubt)
        {
            Doubts.Add(heading with { Doubt = doubt });
        }
    }

    /// <summary>Takes a field's value away.</summary>
    public void Drop(Field field)
    {
        Present = Present.Without(field);
        Tentative = Tentative.Without(field);
    }

    private void Assign(Field field, Slice offered)
    {
        ref Slice held = ref slices[(int)field];
        if (!Present.Has(field))
        {
            held = offered;
            Present = Present.With(field);
        }
        else if (held.Standing == Standing.Certain && offered.Standing == Standing.Certain)
        {
            Fail($"{field.Name()}: is given twice");
        }
        else
        {
            held = Choose(held, offered);
        }

        Tentative = held.Standing == Standing.Certain ? Tentative.Without(field) : Tentative.With(field);
    }

    /// <summary>The surer of two values. Between equals, the choice is left for whoever needs the field.</summary>
    private Slice Choose(Slice held, Slice offered)
    {
        bool agree =
            bytes.AsSpan(held.Text).SequenceEqual(bytes.AsSpan(offered.Text))
            && held.Notation.Unit == offered.Notation.Unit;
        if (held.Standing == offered.Standing)
        {
            return agree ? held : held with { Rival = offered.Source };
        }

        bool heldIsSurer = held.Standing < offered.Standing;
        if (!agree)
        {
            Overruled.Add(heldIsSurer ? offered.Source! : held.Source!);
        }

        return heldIsSurer ? held : offered;
    }

    private Span<byte> Reserve(int size)
    {
        if (Length + size > bytes.Length)
        {
            Array.Resize(ref bytes, Math.Max(Length + size, 2 * bytes.Length));
        }

        return bytes.AsSpan(Length);
    }

    /// <summary>Where a field's text lies, how it was written, and under which heading.</summary>
    private readonly record struct Slice(Range Text, Notation Notation, Heading? Source, Heading? Rival = null)
    {
        public Standing Standing => Source?.Standing ?? Standing.Certain;
    }
}
