using System.Diagnostics;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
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
internal sealed class BookRunner(
    Book book,
    TradeSources sources,
    ResultFormat format,
    ResultColumns columns,
    TradeWork work,
    Stream output,
    CancellationToken interrupted
)
{
    private const int LargestBatch = 256;
    private const int LongestUnwrittenMilliseconds = 50;

    /// <summary>As much as the main thread has, so that no result depends on which thread priced it.</summary>
    private const int StackBytes = 8 * 1024 * 1024;

    private static readonly TimeSpan TargetBatchTime = TimeSpan.FromMilliseconds(2);

    private readonly Lock reading = new();
    private readonly OrderedWriter writer = new(format, output);
    private readonly List<Thread> otherThreads = [];
    private ExceptionDispatchInfo? firstFault;
    private long batchesRead;
    private long done;
    private long notOk;
    private bool bookEnded;

    /// <summary>The totals of a book with positions, once it has been run to its end; null for a lone trade.</summary>
    public Totals? Totals => writer.Totals.Trades > 1 && firstFault is null ? writer.Totals : null;

    /// <summary>The number of trades finished so far.</summary>
    public long Done => Interlocked.Read(ref done);

    /// <summary>Gives the number of trades that are not ok. The calling thread is one of the workers.</summary>
    public long Run(int threads)
    {
        format.Begin(output);
        Work(threadsToStart: threads - 1);
        foreach (Thread thread in otherThreads)
        {
            thread.Join();
        }

        if (!writer.IsStopped)
        {
            format.End(output, Totals);
        }

        firstFault?.Throw();
        return notOk;
    }

    /// <summary>
    /// Cheap trades go in large batches to share the locks' cost, and dear ones singly to share the cores.
    /// </summary>
    private static int NextBatchSize(int size, TimeSpan taken) =>
        taken < TargetBatchTime ? Math.Min(2 * size, LargestBatch) : Math.Max(size / 2, 1);

    /// <summary>Takes batches until the book ends. Other threads are started only once there is a trade.</summary>
    private void Work(int threadsToStart)
    {
        var trades = new TradeReader(sources);
        var rows = new ResultRows(format, columns, writer.WriteEarly);
        List<TradeRecord> records = [];
        try
        {
            int size = 1;
            int count = ReadBatch(records, size, out long batchNumber);
            if (count > 0)
            {
                StartThreads(threadsToStart);
            }

            while (count > 0)
            {
                long start = Stopwatch.GetTimestamp();
                ResultBatch batch = writer.Rent(batchNumber);
                ProcessBatch(CollectionsMarshal.AsSpan(records)[..count], batch, trades, rows);
                size = NextBatchSize(size, Stopwatch.GetElapsedTime(start));
                writer.Write(batch);
                count = ReadBatch(records, size, out batchNumber);
            }
        }
        catch (Exception fault)
        {
            KeepIfFirst(fault);
            writer.Stop();
        }

        Interlocked.Add(ref notOk, rows.NotOk);
    }

    private void StartThreads(int count)
    {
        for (int i = 0; i < count; i++)
        {
            var thread = new Thread(() => Work(threadsToStart: 0), StackBytes) { IsBackground = true };
            otherThreads.Add(thread);
            thread.Start();
        }
    }

    private void KeepIfFirst(Exception fault) =>
        Interlocked.CompareExchange(ref firstFault, ExceptionDispatchInfo.Capture(fault), null);

    /// <summary>Reads up to so many trades into a thread's reused records, and gives their number.</summary>
    private int ReadBatch(List<TradeRecord> records, int size, out long batchNumber)
    {
        lock (reading)
        {
            int count = 0;
            int bytes = 0;
            while (count < size && bytes < Limits.RecordBytes)
            {
                if (count == records.Count)
                {
                    records.Add(new());
                }

                if (!TryRead(records[count]))
                {
                    break;
                }

                bytes += records[count].Length;
                count++;
            }

            batchNumber = batchesRead;
            if (count > 0)
            {
                batchesRead++;
            }

            return count;
        }
    }

    private bool TryRead(TradeRecord record)
    {
        if (bookEnded || writer.IsStopped)
        {
            return false;
        }

        try
        {
            bookEnded = !book.Read(record);
        }
        catch (UsageException unreadable)
        {
            // The trades before the damage are still priced and written.
            KeepIfFirst(unreadable);
            bookEnded = true;
        }

        return !bookEnded;
    }

    private void ProcessBatch(ReadOnlySpan<TradeRecord> records, ResultBatch batch, TradeReader trades, ResultRows rows)
    {
        long lastWrite = Environment.TickCount64;
        int uncounted = 0;
        foreach (TradeRecord record in records)
        {
            if (writer.IsStopped)
            {
                break;
            }

            interrupted.ThrowIfCancellationRequested();
            rows.Start(record, batch);
            Process(record, trades, rows);
            rows.Finish();
            uncounted++;

            // A batch that was sized for cheap trades may have met dear ones.
            if (Environment.TickCount64 - lastWrite > LongestUnwrittenMilliseconds)
            {
                writer.WriteEarly(batch);
                Interlocked.Add(ref done, uncounted);
                uncounted = 0;
                lastWrite = Environment.TickCount64;
            }
        }

        Interlocked.Add(ref done, uncounted);
    }

    private void Process(TradeRecord record, TradeReader trades, ResultRows rows)
    {
        try
        {
            book.Complete(record);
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
        catch (Exception unexpected)
            when (unexpected is not (UsageException or OperationCanceledException) && !writer.IsStopped)
        {
            rows.Add(PriceStatus.Failed, $"internal error ({unexpected.GetType().Name}): {unexpected.Message}");
        }
    }
}
