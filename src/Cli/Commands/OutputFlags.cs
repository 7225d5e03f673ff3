using System.CommandLine;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Results;

namespace PdeBinaries.Cli.Commands;

/// <summary>The options that say where results go, and in what format.</summary>
internal sealed class OutputFlags
{
    private static readonly Vocabulary Formats = new([
        "table",
        "csv",
        "tsv",
        "json",
        "jsonl ndjson json-lines",
        "xlsx",
    ]);

    // How long a table's row waits for others to be aligned with. A quick book is one page.
    private static readonly TimeSpan WaitOnTerminal = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan WaitInPipe = TimeSpan.FromSeconds(1);

    public Option<string> Format { get; } =
        Flag.Create(
            "--format",
            "name",
            $"One of {string.Join(", ", Formats.Words)}. "
                + "Default: that of --output's extension, a table on a terminal, and else csv."
        );

    public Option<string> Path { get; } =
        Flag.Create("--output", "file", "Write here, whole or not at all, in place of standard output.");

    /// <summary>The file named; null for standard output, by any of its names.</summary>
    public string? ReadPath(ParseResult call)
    {
        string? path = call.GetValue(Path);
        bool isStandardOutput = path is "-" or "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1";
        return isStandardOutput ? null : path;
    }

    /// <summary>The format's name.</summary>
    public string ReadFormat(ParseResult call, string? resultsPath, Host host)
    {
        string extension = System.IO.Path.GetExtension(resultsPath ?? "").TrimStart('.').ToLowerInvariant();
        bool toTerminal = resultsPath is null && host.OutputIsTerminal;
        string name = call.GetValue(Format) ?? DefaultFormat(extension, toTerminal);
        int index = Formats.Find(name);
        if (index < 0)
        {
            throw new UsageException($"--format: {Formats.Refusal(name)}");
        }

        bool isWorkbook = Formats.Words[index] == "xlsx";
        if (extension == "xls" || (extension == "xlsx" && !isWorkbook))
        {
            throw new UsageException("--output: a workbook's name must end in .xlsx, and its --format be xlsx");
        }

        return isWorkbook && toTerminal
            ? throw new UsageException("--format: a workbook cannot be shown on a terminal; give --output FILE.xlsx")
            : Formats.Words[index];
    }

    public static ResultFormat Create(string format, ResultColumns columns, bool toFile, Host host) =>
        format switch
        {
            "table" when toFile => new TableFormat(columns.Names(), width: null, Timeout.InfiniteTimeSpan),
            "table" => new TableFormat(
                columns.Names(),
                host.OutputWidth,
                host.OutputIsTerminal ? WaitOnTerminal : WaitInPipe
            ),
            "csv" => new CsvFormat(columns.Names()),
            "tsv" => new CsvFormat(columns.Names(), separator: '\t'),
            "xlsx" => new XlsxFormat(columns.Names(), columns.Kept.Length),
            _ => new JsonFormat(columns.Names(), asArray: format == "json"),
        };

    private static string DefaultFormat(string extension, bool toTerminal)
    {
        if (extension is "json" or "jsonl" or "ndjson" or "tsv" or "xlsx")
        {
            return extension;
        }

        return toTerminal ? "table" : "csv";
    }
}
