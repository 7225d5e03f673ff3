using System.Globalization;
using System.Text;

namespace PdeBinaries.Cli.Records;

/// <summary>How a value was written, which settles how it may be read.</summary>
internal enum Notation : byte
{
    /// <summary>Typed text, which may follow a local convention.</summary>
    Typed,

    /// <summary>A JSON or spreadsheet number: a point is the decimal mark.</summary>
    Exact,

    /// <summary>Under a heading that says its values are percentages.</summary>
    Percent,
}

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
    private byte[] bytes = new byte[UsualBytes];

    /// <summary>The trade's place in its book, from 1.</summary>
    public long Number { get; set; }

    /// <summary>The line on which a JSON trade starts.</summary>
    public long Line { get; set; }

    /// <summary>The fields that have a value.</summary>
    public FieldSet Present { get; private set; }

    /// <summary>The first reason found why the record cannot be read.</summary>
    public string? Fault { get; private set; }

    public int Length { get; private set; }

    /// <summary>All the text appended so far.</summary>
    public ReadOnlySpan<byte> Bytes => bytes.AsSpan(0, Length);

    /// <summary>A field's text; empty if it has no value.</summary>
    public ReadOnlySpan<byte> this[Field field]
    {
        get
        {
            if (!Present.Has(field))
            {
                return [];
            }

            Slice slice = slices[(int)field];
            return bytes.AsSpan(slice.Start, slice.Length);
        }
    }

    /// <summary>The trade's id, or else its number.</summary>
    public string Id => Present.Has(Field.Id) ? Text(Field.Id) : Number.ToString(CultureInfo.InvariantCulture);

    public string Text(Field field) => Encoding.UTF8.GetString(this[field]);

    public Notation NotationOf(Field field) => slices[(int)field].Notation;

    public void Fail(string fault) => Fault ??= fault;

    public void Clear()
    {
        Present = default;
        Length = 0;
        Fault = null;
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

    public void Append(ReadOnlySpan<char> text)
    {
        Span<byte> room = Reserve(text.Length * MostUtf8BytesPerChar);
        Length += Encoding.UTF8.GetBytes(text, room);
    }

    /// <summary>Gives a field a slice of the text already appended. An empty one is no value.</summary>
    public void Mark(Field field, int start, int length, Notation notation)
    {
        if (length == 0)
        {
            return;
        }

        if (Present.Has(field))
        {
            Fail($"{field.Name()}: is given twice");
            return;
        }

        slices[(int)field] = new(start, length, notation);
        Present = Present.With(field);
    }

    public void Set(Field field, ReadOnlySpan<char> text, Notation notation = Notation.Typed)
    {
        int start = Length;
        Append(text);
        Mark(field, start, Length - start, notation);
    }

    private Span<byte> Reserve(int size)
    {
        if (Length + size > bytes.Length)
        {
            Array.Resize(ref bytes, Math.Max(Length + size, 2 * bytes.Length));
        }

        return bytes.AsSpan(Length);
    }

    /// <summary>Where a field's text lies, and how it was written.</summary>
    private readonly record struct Slice(int Start, int Length, Notation Notation);
}
