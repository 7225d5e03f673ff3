using System.Buffers;
using System.Diagnostics;
using System.Runtime.ExceptionServices;
using PdeBinaries.Cli.Books;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Results;
using PdeBinaries.Cli.Trades;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Running;

/// <summary>Adds the result rows of one trade. It is called from several threads at once.</summary>
internal delegate void TradeWork(BookTrade trade, ResultRows rows);

/// <summary>
/// Streams a book through a command. Each thread takes a batch of records in its turn, then parses, prices and
/// formats them on its own; the batches are written in the book's order.
/// </summary>
internal sealed class BookRunner(Book book, LocalVolatilityFile? surface, ResultFormat format, TradeWork work, Stream output, CancellationToken interrupted)
{
    private const int LargestBatch = 256;
    private static readonly TimeSpan BatchTime = TimeSpan.FromMilliseconds(2);

    private readonly Lock reading = new();
    private readonly OrderedWriter writer = new(format, output);
    private ExceptionDispatchInfo? fault;
    private long batches, done, notOk;
    private bool bookEnded;

    /// <inheritdoc cref="Commands.Job.FindsVolatility"/>
    public bool FindsVolatility { get; init; }

    /// <summary>The number of trades finished so far.</summary>
    public long Done => Interlocked.Read(ref done);

    /// <summary>Gives the number of trades that are not ok. The calling thread is one of the workers.</summary>
    public long Run(int threads)
    {
        format.Begin(output);
        List<Thread> helpers = [];
        Work(() =>
        {
            for (int i = 1; i < threads; i++)
            {
                // As much stack as the main thread has, so that no result depends on which thread priced it.
                helpers.Add(new(() => Work(null), 8 * 1024 * 1024) { IsBackground = true });
                helpers[^1].Start();
            }
        });
        helpers.ForEach(helper => helper.Join());
        if (!writer.IsStopped)
        {
            format.End(output);
        }

        fault?.Throw();
        return notOk;
    }

    private void Work(Action? startHelpers)
    {
        var (trades, rows, records) = (new TradeReader(book.Values, surface), new ResultRows(format), new List<TradeRecord>());
        try
        {
            // Cheap trades go in large batches to share the cost of the locks, and dear ones singly to share the cores.
            for (int size = 1; ReadBatch(records, size) is ( > 0, _) and (int count, long batch);)
            {
                startHelpers?.Invoke();
                startHelpers = null;
                long start = Stopwatch.GetTimestamp();
                ArrayBufferWriter<byte> text = writer.Rent();
                for (int i = 0; i < count && !writer.IsStopped; i++)
                {
                    interrupted.ThrowIfCancellationRequested();
                    rows.Start(records[i], text);
                    Process(records[i], trades, rows);
                }

                size = Stopwatch.GetElapsedTime(start) < BatchTime ? Math.Min(2 * size, LargestBatch) : Math.Max(size / 2, 1);
                Interlocked.Add(ref done, count);
                writer.Write(batch, text);
            }
        }
        catch (Exception stop)
        {
            Interlocked.CompareExchange(ref fault, ExceptionDispatchInfo.Capture(stop), null);
            writer.Stop();
        }

        Interlocked.Add(ref notOk, rows.NotOk);
    }

    private (int Count, long Batch) ReadBatch(List<TradeRecord> records, int size)
    {
        lock (reading)
        {
            int count = 0;
            try
            {
                for (int bytes = 0; count < size && bytes < Limits.RecordBytes && !bookEnded && !writer.IsStopped;)
                {
                    if (count == records.Count)
                    {
                        records.Add(new());
                    }

                    bookEnded = !book.Read(records[count]);
                    bytes += bookEnded ? 0 : records[count++].Length;
                }
            }
            catch (UsageException unreadable)
            {
                // The trades before the damage are still priced and written.
                Interlocked.CompareExchange(ref fault, ExceptionDispatchInfo.Capture(unreadable), null);
                bookEnded = true;
            }

            return (count, count > 0 ? batches++ : 0);
        }
    }

    private void Process(TradeRecord record, TradeReader trades, ResultRows rows)
    {
        try
        {
            book.Complete(record);
            if (FindsVolatility && surface is null && !record.Present.Has(Field.Vol) && !record.Present.Has(Field.VolCurve) && !record.Present.Has(Field.Spots))
            {
                record.Set(Field.Vol, "0", Notation.Exact);
            }

            if (record.Fault is null)
            {
                work(trades.Read(record), rows);
            }
            else
            {
                rows.Add(PriceStatus.Failed, record.Fault);
            }
        }
        catch (InvalidInputException invalid)
        {
            rows.Add(PriceStatus.Failed, trades.Explain(invalid));
        }
        catch (UnsupportedTradeException unsupported)
        {
            rows.Add(PriceStatus.Unsupported, unsupported.Message);
        }
        catch (Exception unexpected) when (unexpected is not (UsageException or OperationCanceledException))
        {
            rows.Add(PriceStatus.Failed, $"internal error ({unexpected.GetType().Name}): {unexpected.Message}");
        }
    }
}
