using System.Text;

namespace PdeBinaries.Cli.Records;

/// <summary>
/// Headings whose meaning only a value shows. A position may be 100 or short, and a direction or a side may be buy,
/// up or call.
/// </summary>
internal static class TwoWayHeadings
{
    /// <summary>The heading, or a loose twin of it for the field that a value belongs to.</summary>
    public static Heading For(Heading heading, ReadOnlySpan<byte> value)
    {
        bool isOfPosition = heading is { Field: Field.Quantity or Field.Direction, Standing: not Standing.Certain };
        if (!isOfPosition || !char.IsAsciiLetter((char)value[0]))
        {
            return heading;
        }

        Field? meant = Encoding.UTF8.GetString(value).ToUpperInvariant() switch
        {
            "BUY" or "SELL" or "LONG" or "SHORT" => Field.Direction,
            "UP" or "DOWN" => Field.BarrierDirection,
            "CALL" or "PUT" => Field.Type,
            _ => heading.Field,
        };
        return meant == heading.Field ? heading : heading with { Field = meant, Standing = Standing.Loose };
    }
}
