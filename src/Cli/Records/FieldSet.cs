using System.Numerics;

namespace PdeBinaries.Cli.Records;

/// <summary>
/// A set of fields, as bits. It is not a UInt128, since code that touches one cannot be compiled ahead of time.
/// </summary>
internal readonly record struct FieldSet(ulong Low, ulong High)
{
    private const int WordBits = 64;

    public bool IsEmpty => (Low | High) == 0;

    public int Count => BitOperations.PopCount(Low) + BitOperations.PopCount(High);

    public Field First =>
        (Field)(Low != 0 ? BitOperations.TrailingZeroCount(Low) : WordBits + BitOperations.TrailingZeroCount(High));

    /// <summary>The fields from one to another, both included.</summary>
    public static FieldSet Between(Field first, Field last)
    {
        FieldSet set = default;
        for (Field field = first; field <= last; field++)
        {
            set = set.With(field);
        }

        return set;
    }

    public bool Has(Field field)
    {
        ulong word = (int)field < WordBits ? Low : High;
        return (word & Bit(field)) != 0;
    }

    public FieldSet With(Field field) =>
        (int)field < WordBits ? new(Low | Bit(field), High) : new(Low, High | Bit(field));

    public FieldSet With(FieldSet other) => new(Low | other.Low, High | other.High);

    public FieldSet Without(Field field) => Without(default(FieldSet).With(field));

    public bool Meets(FieldSet other) => !Within(other).IsEmpty;

    public FieldSet Within(FieldSet other) => new(Low & other.Low, High & other.High);

    public FieldSet Without(FieldSet other) => new(Low & ~other.Low, High & ~other.High);

    public IEnumerable<Field> Members()
    {
        FieldSet rest = this;
        while (!rest.IsEmpty)
        {
            Field first = rest.First;
            yield return first;
            rest = rest.Without(first);
        }
    }

    /// <summary>A field's bit within its word: a shift counts modulo 64.</summary>
    private static ulong Bit(Field field) => 1UL << (int)field;
}
