namespace PdeBinaries.Cli.Books;

/// <summary>A stream whose first bytes can be looked at before it is read, even if it is a pipe.</summary>
internal sealed class PeekedStream : UnseekableStream
{
    private const int BlockBytes = 64 * 1024;

    private readonly Stream inner;
    private ReadOnlyMemory<byte> unread;

    public PeekedStream(Stream inner, int size)
    {
        this.inner = inner;
        byte[] head = GC.AllocateUninitializedArray<byte>(size);
        int length = inner.ReadAtLeast(head, size, throwOnEndOfStream: false);
        Head = new(head, 0, length);
        Start = Head;
        unread = Head;
        EndsInHead = length < size;
    }

    /// <summary>The first bytes, which stay here after they have been read.</summary>
    public ArraySegment<byte> Head { get; private set; }

    /// <summary>Whether the head is all there is.</summary>
    public bool EndsInHead { get; }

    /// <summary>The head before anything was skipped.</summary>
    public ArraySegment<byte> Start { get; }

    /// <summary>The start, less a last line that it cuts short, unless that is its only line.</summary>
    public ArraySegment<byte> WholeLines
    {
        get
        {
            if (EndsInHead)
            {
                return Start;
            }

            int lastLineEnd = Start.AsSpan().LastIndexOfAny((byte)'\n', (byte)'\r');
            return lastLineEnd < 0 ? Start : Start[..(lastLineEnd + 1)];
        }
    }

    /// <summary>The last byte that has been read.</summary>
    public byte LastByte { get; private set; }

    public override bool CanRead => true;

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
            return EndsInHead ? 0 : inner.Read(buffer);
        }

        int count = Math.Min(buffer.Length, unread.Length);
        unread.Span[..count].CopyTo(buffer);
        unread = unread[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        inner.Dispose();
        base.Dispose(disposing);
    }
}
