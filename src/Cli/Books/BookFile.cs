using System.Text;
using PdeBinaries.Cli.Books.Json;
using PdeBinaries.Cli.Books.Names;
using PdeBinaries.Cli.Books.Tables;
using PdeBinaries.Cli.Books.Workbooks;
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
    private readonly ArraySegment<byte> pipedWorkbook;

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
        bool isWorkbook =
            Start.AsSpan().StartsWith(WorkbookFacts.ZipSignature)
            || Start.AsSpan().StartsWith(WorkbookFacts.CompoundFileSignature);
        if (!isWorkbook)
        {
            text = OpenText();
        }
        else if (this.path is null)
        {
            pipedWorkbook = raw.ReadRest(Limits.WorkbookBytes)
                ?? throw new UsageException($"{Name}: is larger than the limit of {Limits.WorkbookMegabytes} MB");
        }
    }

    public string Name { get; }

    /// <summary>The first bytes, as they came.</summary>
    public ArraySegment<byte> Start => raw.Start;

    /// <summary>Whether it came through standard input or a pipe, so that its file is not known.</summary>
    public bool IsPiped => path is null;

    public bool IsWorkbook => text is null;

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

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    /// <summary>Opens a path, or standard input for <c>-</c>.</summary>
    public static BookFile Open(string path, Host host, BookOptions options, Warnings warnings) =>
        path == "-"
            ? new(host.OpenInput(), "standard input", path: null, options, warnings)
            : new(OpenPath(path), name: path, path, options, warnings);

    public IBook OpenBook(Headings headings)
    {
        if (text is not null && JsonBook.Open(text, Name, headings, warnings) is { } json)
        {
            return json;
        }

        ITable table = text is null
            ? new SheetTable(OpenWorkbook, Name, options.Sheet, sheet => HeadingRows.Fitness(sheet, headings), warnings)
            : OpenTable(cells => headings.FieldsIn(cells).Count);
        return new TableBook(table, Name, headings, warnings);
    }

    /// <summary>The rows of a text file, or of a workbook's first sheet.</summary>
    /// <param name="separatorScore">How well a line, split in some way, fits the table that is expected.</param>
    public ITable OpenTable(Func<string[], int> separatorScore)
    {
        if (text is null)
        {
            return new SheetTable(OpenWorkbook, Name, sheet: null, fitness: _ => 0, warnings);
        }

        string firstBlock = Encoding.UTF8.GetString(text.Head[..Math.Min(text.Head.Count, BlockBytes)]);
        char separator = CsvTable.FindSeparator(firstBlock, separatorScore);
        var reader = new StreamReader(
            text,
            TextEncodings.Utf8OrWestern(warnings),
            detectEncodingFromByteOrderMarks: false,
            BlockBytes
        );
        return new CsvTable(reader, Name, separator, endsInMidLine: () =>
            text.LastByte is not ((byte)'\n' or (byte)'\r')
        );
    }

    /// <summary>The book's records, read a second time without warnings. A pipe gives only its start again.</summary>
    public IEnumerable<TradeRecord> ReadAgain(Headings headings)
    {
        using BookFile again = Reopen();
        using IBook? book = again.TryOpenBook(headings);
        var record = new TradeRecord();
        while (book is not null && TryRead(book, record))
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

    private static MemoryStream InMemory(ArraySegment<byte> bytes) => new(bytes.Array!, bytes.Offset, bytes.Count);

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

    /// <summary>Null where the start of a pipe is not a book without the rest.</summary>
    private IBook? TryOpenBook(Headings headings)
    {
        try
        {
            return OpenBook(headings);
        }
        catch (UsageException)
        {
            return null;
        }
    }

    /// <summary>The content as UTF-8, after any byte-order mark.</summary>
    private PeekedStream OpenText()
    {
        ReadOnlySpan<byte> start = raw.Head;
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

    private Stream OpenWorkbook() => path is null ? InMemory(pipedWorkbook) : new BufferedStream(OpenPath(path));

    private BookFile Reopen()
    {
        if (path is not null)
        {
            return new(OpenPath(path), Name, path, options, Warnings.Silent());
        }

        // The text that was kept is already UTF-8.
        MemoryStream source = InMemory(text?.WholeLines ?? pipedWorkbook);
        return new(source, Name, path: null, options with { Encoding = null }, Warnings.Silent());
    }
}
