namespace PdeBinaries.Cli.Terminal;

/// <summary>Standard output, when it shares a terminal with the line of progress.</summary>
internal sealed class SharedScreenStream(Stream output, Messages messages) : UnseekableStream
{
    public override bool CanWrite => true;

    public override void Write(ReadOnlySpan<byte> buffer) => messages.WriteResults(output, buffer);

    public override void Flush() => output.Flush();
}
