using System.Text;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>A file or standard input, whose format and encoding are told from its content and never from its name.</summary>
internal sealed class BookFile : IDisposable
{
    private const int HeadBytes = 1024 * 1024;

    private readonly BookOptions options;
    private readonly Warnings warnings;
    private readonly PeekedStream raw;
    private readonly PeekedStream? text;
    private readonly string? path;
    private readonly long? length;
    private readonly byte[]? workbook;

    private BookFile(Stream source, string name, string? path, BookOptions options, Warnings warnings)
    {
        (Name, this.path, this.options, this.warnings) = (name, source.CanSeek ? path : null, options, warnings);
        length = source.CanSeek ? source.Length : null;
        raw = new(source, HeadBytes);
        ReadOnlySpan<byte> start = raw.Head;
        if (start.StartsWith("PK\u0003\u0004"u8))
        {
            workbook = this.path is null ? ReadWhole() : null;
            return;
        }

        if (start is [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x1F, 0x8B, ..])
        {
            throw new UsageException(start[0] == 0xD0 ? $"{name}: is an old xls workbook, or has a password; save it as xlsx or CSV" : $"{name}: is compressed; unpack it first");
        }

        Encoding? encoding = TextEncodings.Detect(start) ?? (start.StartsWith(Encoding.UTF8.Preamble) ? null : options.Encoding);
        text = encoding is null or UTF8Encoding ? raw : new(Encoding.CreateTranscodingStream(raw, encoding, Encoding.UTF8), HeadBytes);
        text.Skip(text.Head.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0);
        if (text.Head.AsSpan().Trim(" \t\r\n"u8).IsEmpty && text.Head.Count < HeadBytes / 2)
        {
            throw new UsageException($"{name}: is empty");
        }
    }

    public string Name { get; }

    /// <summary>About how many trades there are, if the rest of the file is like its start; null if its length is unknown.</summary>
    public double? ExpectedTrades => length > 0 && text?.Head is { } head
        ? Math.Max(1, head.AsSpan().Count((byte)(head is [(byte)'{' or (byte)'[', ..] ? '{' : '\n'))) * Math.Max(1, (double)length / HeadBytes / (text == raw ? 1 : 2))
        : null;

    /// <summary>Opens a path, or standard input for <c>-</c>.</summary>
    public static BookFile Open(string path, Host host, BookOptions options, Warnings warnings) =>
        path == "-" ? new(host.OpenInput(), "standard input", null, options, warnings) : new(OpenPath(path), path, path, options, warnings);

    public IBook OpenBook()
    {
        var headings = new Headings(options.Ignored);
        return text is not null && JsonBook.Open(text, Name, headings, warnings) is { } json ? json : new TableBook(OpenTable(Headings.Count, options.Sheet), Name, headings, warnings);
    }

    /// <param name="separatorScore">How well a line, split in some way, fits the table that is expected.</param>
    /// <param name="sheet">The sheet of a workbook, if the user named one.</param>
    public ITable OpenTable(Func<string[], int> separatorScore, string? sheet = null)
    {
        if (text is null)
        {
            return new SheetTable(() => workbook is null ? new BufferedStream(OpenPath(path!)) : new MemoryStream(workbook), Name, sheet, warnings);
        }

        char separator = CsvTable.FindSeparator(Encoding.UTF8.GetString(text.Head[..Math.Min(text.Head.Count, 64 * 1024)]), separatorScore);
        return new CsvTable(new StreamReader(text, TextEncodings.Forgiving(warnings), detectEncodingFromByteOrderMarks: false, 64 * 1024), Name, separator);
    }

    /// <summary>The book's records, read a second time and in silence. Of a pipe, only the start can be read again.</summary>
    public IEnumerable<TradeRecord> ReadAgain()
    {
        ArraySegment<byte> kept = workbook ?? text?.WholeLines ?? [];
        Stream source = path is null ? new MemoryStream(kept.Array!, kept.Offset, kept.Count) : OpenPath(path);
        using var again = new BookFile(source, Name, path, path is null ? options with { Encoding = null } : options, new(() => TextWriter.Null));
        using IBook book = again.OpenBook();
        for (var record = new TradeRecord(); TryRead(book, record); record.Clear())
        {
            book.Complete(record);
            yield return record;
        }
    }

    public void Dispose() => (text ?? raw).Dispose();

    private static bool TryRead(IBook book, TradeRecord record)
    {
        try
        {
            return book.Read(record);
        }
        catch (UsageException)
        {
            // The first reading reports the fault when it gets there.
            return false;
        }
    }

    private static FileStream OpenPath(string path)
    {
        try
        {
            // Excel keeps an open workbook locked against anyone who will not share it.
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0, FileOptions.SequentialScan);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException(
                $"{path}: {(Directory.Exists(path) ? "is a folder, not a file" : fault is FileNotFoundException or DirectoryNotFoundException ? "no such file" : fault.Message)}");
        }
    }

    private byte[] ReadWhole()
    {
        using var whole = new MemoryStream();
        byte[] block = new byte[64 * 1024];
        for (int count; (count = raw.Read(block)) > 0;)
        {
            whole.Write(block, 0, whole.Length + count <= Limits.WorkbookBytes ? count : throw new UsageException($"{Name}: is larger than the limit of {Limits.WorkbookBytes >> 20} MB"));
        }

        return whole.ToArray();
    }
}
