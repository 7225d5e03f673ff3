using System.CommandLine;
using PdeBinaries.Cli.Books;
using PdeBinaries.Cli.Books.Workbooks;
using PdeBinaries.Cli.MarketData;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Results;
using PdeBinaries.Cli.Trades;

namespace PdeBinaries.Cli.Commands;

/// <summary>The files that one call reads: its book, and the market data that completes the book's trades.</summary>
internal sealed class BookInputs(BookOptions options, Host host) : IDisposable
{
    /// <summary>
    /// A first line shorter than this, such as a JSON array's bracket, does not tell one file from another.
    /// </summary>
    private const int ShortestTellingLine = 8;

    private const int BytesCompared = 4096;

    private readonly Warnings warnings = new(host.Messages.Say);
    private readonly List<string> paths = [];
    private readonly List<BookFile> files = [];
    private readonly List<Book> books = [];

    /// <summary>Opens the book and reads the other files.</summary>
    /// <exception cref="UsageException">A file is unusable, or an option names a heading that none has.</exception>
    public (Book Book, TradeSources Sources) Open(ParseResult call, BookFlags flags, FieldText[] fields)
    {
        string? bookPath = call.GetValue(flags.Path);
        string? marketPath = call.GetValue(flags.Market);
        string? gridPath = call.GetValue(flags.LocalVolatility);
        string? holidayPath = call.GetValue(flags.Holidays);
        if (new[] { bookPath, marketPath, gridPath, holidayPath }.Count(path => path == "-") > 1)
        {
            throw new UsageException("only one file can be -, standard input");
        }

        LocalVolatilityFile? surface = gridPath is null ? null : new(OpenFile(gridPath, options), options, warnings);
        MarketFile? markets = marketPath is null ? null : ReadMarkets(marketPath);
        if (surface is not null && markets?.GridPaths.Any() == true)
        {
            throw new UsageException($"--local-vol: {marketPath} names grids of its own; give one or the other");
        }

        var book = new Book(bookPath is null ? null : OpenFile(bookPath, options), fields, options, warnings);
        books.Add(book);
        RequireNamedHeadings();
        var sources = new TradeSources(book.Values, warnings)
        {
            Markets = markets,
            Surface = surface,
            Calendar = holidayPath is null ? null : HolidayFile.Read(OpenFile(holidayPath, options), options),
            FindsVolatility = options.IsOfQuotes,
        };
        return (book, sources);
    }

    /// <exception cref="UsageException">Writing to a path would replace one of the files.</exception>
    public void RequireNotInput(string? outputPath)
    {
        if (outputPath is null or "" or "-" || !File.Exists(outputPath))
        {
            return;
        }

        string target = OutputFile.Resolve(outputPath);
        bool isNamed = paths.Any(path => path != "-" && OutputFile.Resolve(path) == target);
        if (isNamed || files.Any(file => file.IsPiped && StartsAlike(file.Start, target)))
        {
            throw new UsageException($"--output: {outputPath} is also an input, which the results would replace");
        }
    }

    public void Dispose()
    {
        books.ForEach(book => book.Dispose());
        files.ForEach(file => file.Dispose());
    }

    /// <summary>
    /// Nothing says which file a pipe comes from, so one with the same start, or the same line of headings, is taken
    /// to be it.
    /// </summary>
    private static bool StartsAlike(ReadOnlySpan<byte> piped, string path)
    {
        // A device or a named pipe has no length, and must not be read.
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return false;
        }

        byte[] start = new byte[BytesCompared];
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        int length = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        int common = piped.CommonPrefixLength(start.AsSpan(0, length));
        bool isWorkbook = piped.StartsWith(WorkbookFacts.ZipSignature);
        bool sharesLine = !isWorkbook && piped[..common].IndexOfAny((byte)'\n', (byte)'\r') >= ShortestTellingLine;
        return common == Math.Min(length, piped.Length) || sharesLine;
    }

    private BookFile OpenFile(string path, BookOptions fileOptions)
    {
        var file = BookFile.Open(path, host, fileOptions, warnings);
        files.Add(file);
        paths.Add(path);
        return file;
    }

    private MarketFile ReadMarkets(string path)
    {
        BookOptions marketOptions = options with
        {
            Sheet = null,
            IsOfMarkets = true,
            Kept = [.. options.Kept, MarketFile.GridColumn],
        };
        BookFile file = OpenFile(path, marketOptions);
        var rows = new Book(file, flags: [], marketOptions, warnings);
        books.Add(rows);
        var markets = new MarketFile(rows, file.Name, ReadGrid, warnings);
        paths.AddRange(markets.GridPaths);
        return markets;
    }

    private LocalVolatilityFile ReadGrid(string path)
    {
        using var file = BookFile.Open(path, host, options, warnings);
        return new(file, options, warnings);
    }

    /// <summary>
    /// A mistyped --map would drop a term. A key may first turn up late in a JSON book, so there it is a warning.
    /// </summary>
    private void RequireNamedHeadings()
    {
        IEnumerable<(string Flag, string Name)> named =
        [
            .. options.Mapped.Select(mapping => ("--map", mapping.Text)),
            .. options.Kept.Select(name => ("--keep", name)),
        ];
        foreach ((string flag, string name) in named.Where(each => !books.Any(book => book.HasHeading(each.Name))))
        {
            if (!books.Any(book => book.MayHaveLaterHeadings))
            {
                throw new UsageException($"{flag}: there is no column or key {Spelling.Quote(name)}");
            }

            warnings.Once($"{flag}: the first {Book.RecordsSurveyed} trades have no key {Spelling.Quote(name)}");
        }
    }
}
