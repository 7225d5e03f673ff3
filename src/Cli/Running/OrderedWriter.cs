using System.Buffers;
using PdeBinaries.Cli.Results;

namespace PdeBinaries.Cli.Running;

/// <summary>Writes numbered batches in order. Threads run ahead of a slow batch only until too much text is waiting.</summary>
internal sealed class OrderedWriter(ResultFormat format, Stream output)
{
    private const int MostWaitingBytes = 16 * 1024 * 1024;

    private readonly Dictionary<long, ArrayBufferWriter<byte>> waiting = [];
    private readonly Stack<ArrayBufferWriter<byte>> spare = [];
    private long next, waitingBytes;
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
            while (!stopped && waiting.Remove(next, out ArrayBufferWriter<byte>? ready))
            {
                format.Pass(ready.WrittenSpan, output);
                (next, waitingBytes) = (next + 1, waitingBytes - ready.Capacity);
                ready.ResetWrittenCount();
                if (spare.Count < Environment.ProcessorCount)
                {
                    spare.Push(ready);
                }
            }

            Monitor.PulseAll(waiting);
            while (!stopped && waitingBytes > MostWaitingBytes && batch >= next)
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
}
