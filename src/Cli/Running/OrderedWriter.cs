using System.Buffers;
using PdeBinaries.Cli.Results;

namespace PdeBinaries.Cli.Running;

/// <summary>
/// Writes numbered batches in order. Threads run ahead of a slow batch only until too much text is waiting.
/// </summary>
internal sealed class OrderedWriter(ResultFormat format, Stream output)
{
    private const int MostWaitingBytes = 16 * 1024 * 1024;

    private readonly Dictionary<long, ArrayBufferWriter<byte>> waiting = [];
    private readonly Stack<ArrayBufferWriter<byte>> spare = [];
    private long nextBatch;
    private long waitingBytes;
    private volatile bool stopped;

    public bool IsStopped => stopped;

    /// <summary>An empty buffer, to be handed back by <see cref="Write"/>.</summary>
    public ArrayBufferWriter<byte> Rent()
    {
        lock (waiting)
        {
            return spare.TryPop(out ArrayBufferWriter<byte>? text) ? text : new();
        }
    }

    public void Write(long batch, ArrayBufferWriter<byte> text)
    {
        lock (waiting)
        {
            waiting.Add(batch, text);
            waitingBytes += text.Capacity;
            WriteReadyBatches();
            Monitor.PulseAll(waiting);

            // A thread whose batch is still unwritten waits here while too much text is held.
            while (!stopped && waitingBytes > MostWaitingBytes && batch >= nextBatch)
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
        while (!stopped && waiting.Remove(nextBatch, out ArrayBufferWriter<byte>? ready))
        {
            format.Emit(ready.WrittenSpan, output);
            nextBatch++;
            waitingBytes -= ready.Capacity;
            ready.ResetWrittenCount();
            if (spare.Count < Environment.ProcessorCount)
            {
                spare.Push(ready);
            }
        }
    }
}
