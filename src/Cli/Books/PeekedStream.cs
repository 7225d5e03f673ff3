namespace PdeBinaries.Cli.Books;

/// <summary>A stream whose first bytes can be looked at before it is read, even if it is a pipe.</summary>
internal sealed class PeekedStream : Stream
{
    private readonly Stream inner;
    private readonly bool endsInHead;
    private ReadOnlyMemory<byte> unread;

    public PeekedStream(Stream inner, int size)
    {
        this.inner = inner;
        byte[] head = GC.AllocateUninitializedArray<byte>(size);
        int length = inner.ReadAtLeast(head, size, throwOnEndOfStream: false);
        Head = new(head, 0, length);
        unread = Head;
        endsInHead = length < size;
    }

    /// <summary>The first bytes, which stay here after they have been read.</summary>
    public ArraySegment<byte> Head { get; private set; }

    /// <summary>The head, less any line that it cuts short.</summary>
    public ArraySegment<byte> WholeLines
    {
        get
        {
            if (endsInHead)
            {
                return Head;
            }

            int lastLineEnd = Head.AsSpan().LastIndexOfAny((byte)'\n', (byte)'\r');
            return Head[..(lastLineEnd + 1)];
        }
    }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>Drops bytes from the start, before any is read.</summary>
    public void Skip(int count)
    {
        Head = Head[count..];
        unread = Head;
    }

    public override int Read(Span<byte> buffer)
    {
        if (unread.IsEmpty)
        {
            return endsInHead ? 0 : inner.Read(buffer);
        }

        int count = Math.Min(buffer.Length, unread.Length);
        unread.Span[..count].CopyTo(buffer);
        unread = unread[count..];
        return count;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush() { }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
