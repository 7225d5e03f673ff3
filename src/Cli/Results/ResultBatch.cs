using System.Buffers;

namespace PdeBinaries.Cli.Results;

/// <summary>The results of some trades in a row, waiting for their turn to be written.</summary>
internal sealed class ResultBatch
{
    public ArrayBufferWriter<byte> Text { get; } = new();

    public List<Holding> Holdings { get; } = [];

    /// <summary>Its place among the batches, from 0.</summary>
    public long Number { get; set; }
}
