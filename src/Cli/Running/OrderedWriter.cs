using PdeBinaries.Cli.Results;

namespace PdeBinaries.Cli.Running;

/// <summary>
/// Writes numbered batches in order. Threads run ahead of a slow batch only until too much text is waiting.
/// </summary>
internal sealed class OrderedWriter(ResultFormat format, Stream output)
{
    private const int MostWaitingBytes = 16 * 1024 * 1024;

    private readonly Dictionary<long, ResultBatch> waiting = [];
    private readonly Stack<ResultBatch> spare = [];
    private long nextBatch;
    private long waitingBytes;
    private volatile bool stopped;

    /// <summary>The totals of the positions written so far.</summary>
    public Totals Totals { get; } = new();

    public bool IsStopped => stopped;

    /// <summary>An empty batch, to be handed back by <see cref="Write"/>.</summary>
    public ResultBatch Rent(long number)
    {
        lock (waiting)
        {
            ResultBatch batch = spare.TryPop(out ResultBatch? used) ? used : new();
            batch.Number = number;
            return batch;
        }
    }

    /// <summary>Writes what an unfinished batch has so far, if all before it are written.</summary>
    public void WriteEarly(ResultBatch batch)
    {
        lock (waiting)
        {
            if (!stopped && batch.Number == nextBatch)
            {
                Emit(batch);
            }
        }
    }

    public void Write(ResultBatch batch)
    {
        lock (waiting)
        {
            long number = batch.Number;
            waiting.Add(number, batch);
            waitingBytes += batch.Text.Capacity;
            WriteReadyBatches();
            Monitor.PulseAll(waiting);

            // A thread whose batch is still unwritten waits here while too much text is held.
            while (!stopped && waitingBytes > MostWaitingBytes && number >= nextBatch)
            {
                Monitor.Wait(waiting);
            }
        }
    }

    /// <summary>Writes nothing more, and frees every waiting thread.</summary>
    public void Stop()
    {
        lock (waiting)
        {
            stopped = true;
            Monitor.PulseAll(waiting);
        }
    }

    private void WriteReadyBatches()
    {
        while (!stopped && waiting.Remove(nextBatch, out ResultBatch? ready))
        {
            Emit(ready);
            nextBatch++;
            waitingBytes -= ready.Text.Capacity;
            if (spare.Count < Environment.ProcessorCount)
            {
                spare.Push(ready);
            }
        }
    }

    private void Emit(ResultBatch batch)
    {
        try
        {
            format.Emit(batch.Text.WrittenSpan, output);
        }
        catch
        {
            // No other thread may write after a failure, even before this one has reported it.
            stopped = true;
            throw;
        }

        batch.Holdings.ForEach(Totals.Add);
        batch.Text.ResetWrittenCount();
        batch.Holdings.Clear();
    }
}
