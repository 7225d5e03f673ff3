using System.CommandLine;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Results;

namespace PdeBinaries.Cli.Commands;

/// <summary>The options that say where results go, and in what format.</summary>
internal sealed class OutputFlags
{
    private static readonly Vocabulary Formats = new(["table", "csv", "json", "jsonl ndjson json-lines"]);

    public Option<string> Format { get; } =
        Flag.Create("--format", Formats, "Default: that of --output's extension, a table on a terminal, and else csv.");

    public Option<string> Path { get; } =
        Flag.Create("--output", "file", "Write here, whole or not at all, in place of standard output.");

    /// <summary>The file named; null for standard output, by any of its names.</summary>
    public string? ReadPath(ParseResult call)
    {
        string? path = call.GetValue(Path);
        bool isStandardOutput = path is "-" or "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1";
        return isStandardOutput ? null : path;
    }

    public ResultFormat ReadFormat(ParseResult call, string[] columns, string? resultsPath, Host host)
    {
        string extension = System.IO.Path.GetExtension(resultsPath ?? "").TrimStart('.').ToLowerInvariant();
        if (extension is "xlsx" or "xls")
        {
            throw new UsageException("--output: results cannot be written as a workbook; Excel opens a .csv file");
        }

        bool toTerminal = resultsPath is null && host.OutputIsTerminal;
        string name = call.GetValue(Format) ?? DefaultFormat(extension, toTerminal);
        int index = Formats.Find(name);
        if (index < 0)
        {
            throw new UsageException($"--format: {Formats.Refusal(name)}");
        }

        return Formats.Words[index] switch
        {
            "table" => new TableFormat(columns),
            "csv" => new CsvFormat(columns),
            "json" => new JsonFormat(columns, asArray: true),
            _ => new JsonFormat(columns, asArray: false),
        };
    }

    /// <exception cref="UsageException">The output would replace this input.</exception>
    public void RequireNotInput(ParseResult call, string? inputPath)
    {
        string? path = call.GetValue(Path);
        if (path is null or "" or "-" || inputPath is null or "-")
        {
            return;
        }

        if (File.Exists(path) && OutputFile.Resolve(inputPath) == OutputFile.Resolve(path))
        {
            throw new UsageException($"--output: {path} is also an input, which the results would replace");
        }
    }

    private static string DefaultFormat(string extension, bool toTerminal)
    {
        if (extension is "json" or "jsonl" or "ndjson")
        {
            return extension;
        }

        return toTerminal ? "table" : "csv";
    }
}
