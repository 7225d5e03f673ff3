namespace PdeBinaries.Cli.Books;

/// <summary>A stream whose first bytes can be looked at before it is read, even if it is a pipe.</summary>
internal sealed class PeekedStream : Stream
{
    private const int BlockBytes = 64 * 1024;

    private readonly Stream inner;
    private readonly bool endsInHead;

    /// <summary>The head before anything was skipped.</summary>
    private readonly ArraySegment<byte> start;

    private ReadOnlyMemory<byte> unread;

    public PeekedStream(Stream inner, int size)
    {
        this.inner = inner;
        byte[] head = GC.AllocateUninitializedArray<byte>(size);
        int length = inner.ReadAtLeast(head, size, throwOnEndOfStream: false);
        Head = new(head, 0, length);
        start = Head;
        unread = Head;
        endsInHead = length < size;
    }

    /// <summary>The first bytes, which stay here after they have been read.</summary>
    public ArraySegment<byte> Head { get; private set; }

    /// <summary>Whether the head is all there is.</summary>
    public bool EndsInHead => endsInHead;

    /// <summary>The head with anything skipped, less any line but the first that it cuts short.</summary>
    public ArraySegment<byte> WholeLines
    {
        get
        {
            if (endsInHead)
            {
                return start;
            }

            int lastLineEnd = start.AsSpan().LastIndexOfAny((byte)'\n', (byte)'\r');
            return lastLineEnd < 0 ? start : start[..(lastLineEnd + 1)];
        }
    }

    /// <summary>The last byte that has been read.</summary>
    public byte LastByte { get; private set; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    /// <summary>All that is left to read; null if that is more than a limit.</summary>
    public ArraySegment<byte>? ReadRest(int mostBytes)
    {
        var whole = new MemoryStream();
        byte[] block = new byte[BlockBytes];
        for (int count = Read(block); count > 0; count = Read(block))
        {
            if (whole.Length + count > mostBytes)
            {
                return null;
            }

            whole.Write(block, 0, count);
        }

        return new(whole.GetBuffer(), 0, (int)whole.Length);
    }

    /// <summary>Drops bytes from the start, before any is read.</summary>
    public void Skip(int count)
    {
        Head = Head[count..];
        unread = Head;
    }

    public override int Read(Span<byte> buffer)
    {
        int count = ReadNext(buffer);
        if (count > 0)
        {
            LastByte = buffer[count - 1];
        }

        return count;
    }

    private int ReadNext(Span<byte> buffer)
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
