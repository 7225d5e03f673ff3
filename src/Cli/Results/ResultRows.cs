using System.Buffers;
using System.Globalization;
using PdeBinaries.Cli.Records;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Results;

/// <summary>
/// Collects one thread's results as text. A row is its trade's id, a status, the command's own cells and a message.
/// </summary>
internal sealed class ResultRows(ResultFormat format)
{
    private const int MostDigitsOfLong = 20;

    private TradeRecord record = new();
    private ArrayBufferWriter<byte> output = new();
    private long earlierNotOk;
    private bool currentIsNotOk;

    /// <summary>How many trades so far should make the exit code 1.</summary>
    public long NotOk => currentIsNotOk ? earlierNotOk + 1 : earlierNotOk;

    /// <summary>Makes a record the current trade.</summary>
    public void Start(TradeRecord trade, ArrayBufferWriter<byte> text)
    {
        record = trade;
        output = text;
        earlierNotOk = NotOk;
        currentIsNotOk = false;
    }

    /// <summary>Adds a row for the current trade. Cells left off the end are empty.</summary>
    public void Add(PriceStatus status, string? message, params ReadOnlySpan<Cell> cells)
    {
        scoped ReadOnlySpan<byte> id = record[Field.Id];
        if (id.IsEmpty)
        {
            Span<byte> digits = stackalloc byte[MostDigitsOfLong];
            record.Number.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
            id = digits[..length];
        }

        format.WriteRow(output, id, Word(status), cells, message);
        currentIsNotOk |= status != PriceStatus.Ok;
    }

    /// <summary>Keeps the current trade's rows so far from making the exit code 1.</summary>
    public void CountAsOk() => currentIsNotOk = false;

    private static ReadOnlySpan<byte> Word(PriceStatus status) =>
        status switch
        {
            PriceStatus.Ok => "ok"u8,
            PriceStatus.Inexact => "inexact"u8,
            PriceStatus.Unsupported => "unsupported"u8,
            _ => "failed"u8,
        };
}
