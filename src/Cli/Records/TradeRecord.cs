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
    private const int UsualSize = 512, LargestKept = 16 * 1024;

    private readonly (int Start, int Length, Notation Notation)[] values = new (int, int, Notation)[Fields.All.Count];
    private byte[] bytes = new byte[UsualSize];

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

    public ReadOnlySpan<byte> this[Field field] => Present.Has(field) ? bytes.AsSpan(values[(int)field].Start, values[(int)field].Length) : [];

    /// <summary>The trade's id, or else its number.</summary>
    public string Id => Present.Has(Field.Id) ? Text(Field.Id) : Number.ToString(CultureInfo.InvariantCulture);

    public string Text(Field field) => Encoding.UTF8.GetString(this[field]);

    public Notation NotationOf(Field field) => values[(int)field].Notation;

    public void Fail(string fault) => Fault ??= fault;

    public void Clear()
    {
        (Present, Length, Fault) = (default, 0, null);
        if (bytes.Length > LargestKept)
        {
            bytes = new byte[UsualSize];
        }
    }

    public void Append(ReadOnlySpan<byte> text)
    {
        text.CopyTo(Room(text.Length));
        Length += text.Length;
    }

    public void Append(ReadOnlySpan<char> text) => Length += Encoding.UTF8.GetBytes(text, Room(text.Length * 3));

    /// <summary>Gives a field a stretch of the text already appended. An empty one is no value.</summary>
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

        values[(int)field] = (start, length, notation);
        Present = Present.With(field);
    }

    public void Set(Field field, ReadOnlySpan<char> text, Notation notation = Notation.Typed)
    {
        int start = Length;
        Append(text);
        Mark(field, start, Length - start, notation);
    }

    private Span<byte> Room(int size)
    {
        if (Length + size > bytes.Length)
        {
            Array.Resize(ref bytes, Math.Max(Length + size, 2 * bytes.Length));
        }

        return bytes.AsSpan(Length);
    }
}
