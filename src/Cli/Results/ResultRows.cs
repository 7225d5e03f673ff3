using System.Globalization;
using PdeBinaries.Cli.Records;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Results;

/// <summary>
/// Collects one thread's results as text. A row is its trade's id, a status, the command's own cells, any value and
/// kept cells, and a message.
/// </summary>
/// <param name="format">Turns rows into text.</param>
/// <param name="columns">The columns between status and message.</param>
/// <param name="writeEarly">Writes a batch's rows so far, if its turn has come.</param>
internal sealed class ResultRows(ResultFormat format, ResultColumns columns, Action<ResultBatch> writeEarly)
{
    private const int MostDigitsOfLong = 20;

    /// <summary>A trade with more text than this is written as it goes.</summary>
    private const int MostBytesHeld = 1024 * 1024;

    private readonly Cell[] allCells = new Cell[columns.Count];
    private TradeRecord record = new();
    private ResultBatch batch = new();
    private (double Amount, double Error)? value;
    private bool currentIsOk;

    /// <summary>How many trades so far should make the exit code 1.</summary>
    public long NotOk { get; private set; }

    /// <summary>Whether the results have a column for a position's value.</summary>
    public bool HasValue => columns.HasValue;

    /// <summary>Makes a record the current trade.</summary>
    public void Start(TradeRecord trade, ResultBatch results)
    {
        record = trade;
        batch = results;
        value = null;
        currentIsOk = true;
    }

    /// <summary>Gives the current trade's position a value, before its row is added.</summary>
    public void SetValue(double amount, double error)
    {
        if (double.IsFinite(amount + error))
        {
            value = (amount, error);
        }
        else
        {
            record.Note("there is no value, because it overflows double precision");
        }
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

        if (record.Notes is { } notes)
        {
            message = message is null ? notes : $"{message}; {notes}";
        }

        bool hasOnlyOwnCells = allCells.Length == columns.Own.Length;
        format.WriteRow(batch.Text, id, Word(status), hasOnlyOwnCells ? cells : WithBookCells(cells), message);
        currentIsOk &= status == PriceStatus.Ok;
        if (batch.Text.WrittenCount > MostBytesHeld)
        {
            writeEarly(batch);
        }
    }

    /// <summary>Keeps the current trade's rows so far from making the exit code 1.</summary>
    public void CountAsOk() => currentIsOk = true;

    /// <summary>Counts the current trade, once it has all its rows.</summary>
    public void Finish()
    {
        NotOk += currentIsOk ? 0 : 1;
        if (columns.HasValue)
        {
            batch.Holdings.Add(new(record.Text(Field.Underlying), value, currentIsOk));
        }
    }

    private static ReadOnlySpan<byte> Word(PriceStatus status) =>
        status switch
        {
            PriceStatus.Ok => "ok"u8,
            PriceStatus.Inexact => "inexact"u8,
            PriceStatus.Unsupported => "unsupported"u8,
            _ => "failed"u8,
        };

    private Cell[] WithBookCells(ReadOnlySpan<Cell> own)
    {
        Array.Clear(allCells);
        own.CopyTo(allCells);
        if (columns.HasValue && value is { } held)
        {
            allCells[columns.Own.Length] = Cell.Estimate(held.Amount, held.Error);
        }

        int firstKept = allCells.Length - columns.Kept.Length;
        for (int i = 0; i < columns.Kept.Length; i++)
        {
            allCells[firstKept + i] = record.Kept(i);
        }

        return allCells;
    }
}
