using System.Text;
using PdeBinaries.Cli.Books.Json;
using PdeBinaries.Cli.Books.Tables;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>A file or standard input, whose format and encoding are told from its content, never its name.</summary>
internal sealed class BookFile : IDisposable
{
    /// <summary>How much of the start is kept, to be looked at before reading and to be read again.</summary>
    private const int HeadBytes = 1024 * 1024;

    private const int BlockBytes = 64 * 1024;

    private readonly BookOptions options;
    private readonly Warnings warnings;
    private readonly PeekedStream raw;

    /// <summary>The content as UTF-8; null for a workbook.</summary>
    private readonly PeekedStream? text;

    /// <summary>Where the file can be opened again; null for a pipe.</summary>
    private readonly string? path;

    private readonly long? length;

    /// <summary>A workbook that came through a pipe is held whole, since a zip file is read out of order.</summary>
    private readonly byte[]? pipedWorkbook;

    private BookFile(Stream source, string name, string? path, BookOptions options, Warnings warnings)
    {
        Name = name;
        this.options = options;
        this.warnings = warnings;
        if (source.CanSeek)
        {
            this.path = path;
            length = source.Length;
        }

        raw = new(source, HeadBytes);
        bool isWorkbook = raw.Head.AsSpan().StartsWith(ZipSignature);
        if (!isWorkbook)
        {
            text = OpenText();
        }
        else if (this.path is null)
        {
            pipedWorkbook = ReadWhole();
        }
    }

    public string Name { get; }

    /// <summary>About how many trades there are, if the rest of the file is like its start; null if unknown.</summary>
    public double? ExpectedTrades
    {
        get
        {
            if (text is null || length is not > 0)
            {
                return null;
            }

            ReadOnlySpan<byte> head = text.Head;
            bool isJson = head is [(byte)'{' or (byte)'[', ..];
            int tradesInHead = head.Count(isJson ? (byte)'{' : (byte)'\n');

            // A transcoded file is taken to be UTF-16.
            int bytesPerChar = text == raw ? 1 : 2;
            double headsInFile = (double)length / HeadBytes / bytesPerChar;
            return Math.Max(1, tradesInHead) * Math.Max(1, headsInFile);
        }
    }

    private static ReadOnlySpan<byte> ZipSignature => "PK\u0003\u0004"u8;

    private static ReadOnlySpan<byte> CompoundFileSignature => [0xD0, 0xCF, 0x11, 0xE0];

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    /// <summary>Opens a path, or standard input for <c>-</c>.</summary>
    public static BookFile Open(string path, Host host, BookOptions options, Warnings warnings) =>
        path == "-"
            ? new(host.OpenInput(), "standard input", path: null, options, warnings)
            : new(OpenPath(path), name: path, path, options, warnings);

    public IBook OpenBook()
    {
        var headings = new Headings(options.Ignored);
        if (text is not null && JsonBook.Open(text, Name, headings, warnings) is { } json)
        {
            return json;
        }

        return new TableBook(OpenTable(Headings.CountFields, options.Sheet), Name, headings, warnings);
    }

    /// <param name="separatorScore">How well a line, split in some way, fits the table that is expected.</param>
    /// <param name="sheet">The sheet of a workbook, if the user named one.</param>
    public ITable OpenTable(Func<string[], int> separatorScore, string? sheet = null)
    {
        if (text is null)
        {
            return new SheetTable(OpenWorkbook, Name, sheet, warnings);
        }

        string firstBlock = Encoding.UTF8.GetString(text.Head[..Math.Min(text.Head.Count, BlockBytes)]);
        char separator = CsvTable.FindSeparator(firstBlock, separatorScore);
        var reader = new StreamReader(
            text,
            TextEncodings.Utf8OrWestern(warnings),
            detectEncodingFromByteOrderMarks: false,
            BlockBytes
        );
        return new CsvTable(reader, Name, separator);
    }

    /// <summary>The book's records, read a second time without warnings. A pipe gives only its start again.</summary>
    public IEnumerable<TradeRecord> ReadAgain()
    {
        using BookFile again = Reopen();
        using IBook book = again.OpenBook();
        var record = new TradeRecord();
        while (TryRead(book, record))
        {
            book.Complete(record);
            yield return record;
            record.Clear();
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
            return new(
                path,
                FileMode.Open,
                FileAccess.Read,
                FileShare.ReadWrite | FileShare.Delete,
                bufferSize: 0,
                FileOptions.SequentialScan
            );
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = fault switch
            {
                _ when Directory.Exists(path) => "is a folder, not a file",
                FileNotFoundException or DirectoryNotFoundException => "no such file",
                _ => fault.Message,
            };
            throw new UsageException($"{path}: {cause}");
        }
    }

    /// <summary>The content as UTF-8, after any byte-order mark.</summary>
    private PeekedStream OpenText()
    {
        ReadOnlySpan<byte> start = raw.Head;
        if (start.StartsWith(CompoundFileSignature))
        {
            throw new UsageException($"{Name}: is an old xls workbook, or has a password; save it as xlsx or CSV");
        }

        if (start.StartsWith(GzipSignature))
        {
            throw new UsageException($"{Name}: is compressed; unpack it first");
        }

        // What the file itself shows overrules the option.
        ReadOnlySpan<byte> utf8Mark = Encoding.UTF8.Preamble;
        Encoding? encoding = start.StartsWith(utf8Mark) ? null : TextEncodings.Detect(start) ?? options.Encoding;
        PeekedStream utf8 = encoding is null or UTF8Encoding
            ? raw
            : new(Encoding.CreateTranscodingStream(raw, encoding, Encoding.UTF8), HeadBytes);
        if (utf8.Head.AsSpan().StartsWith(utf8Mark))
        {
            utf8.Skip(utf8Mark.Length);
        }

        bool headIsWholeFile = utf8.Head.Count < HeadBytes / 2;
        if (headIsWholeFile && utf8.Head.AsSpan().Trim(" \t\r\n"u8).IsEmpty)
        {
            throw new UsageException($"{Name}: is empty");
        }

        return utf8;
    }

    private Stream OpenWorkbook() =>
        pipedWorkbook is null ? new BufferedStream(OpenPath(path!)) : new MemoryStream(pipedWorkbook);

    private BookFile Reopen()
    {
        if (path is not null)
        {
            return new(OpenPath(path), Name, path, options, Warnings.Silent());
        }

        // The text that was kept is already UTF-8.
        ArraySegment<byte> kept = text is null ? pipedWorkbook! : text.WholeLines;
        var source = new MemoryStream(kept.Array!, kept.Offset, kept.Count);
        return new(source, Name, path: null, options with { Encoding = null }, Warnings.Silent());
    }

    private byte[] ReadWhole()
    {
        using var whole = new MemoryStream();
        byte[] block = new byte[BlockBytes];
        for (int count = raw.Read(block); count > 0; count = raw.Read(block))
        {
            if (whole.Length + count > Limits.WorkbookBytes)
            {
                throw new UsageException($"{Name}: is larger than the limit of {Limits.WorkbookMegabytes} MB");
            }

            whole.Write(block, 0, count);
        }

        return whole.ToArray();
    }
}
