using System.CommandLine;
using PdeBinaries.Cli.Books;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Results;
using PdeBinaries.Cli.Running;
using PdeBinaries.Cli.Trades;

namespace PdeBinaries.Cli.Commands;

/// <summary>What a command does with a book.</summary>
/// <param name="Columns">Its own columns; id and status come before them, and message after.</param>
/// <param name="Work">Adds the rows of one trade.</param>
internal sealed record Job(string[] Columns, TradeWork Work)
{
    /// <summary>Runs after the last trade, to save a plot for instance.</summary>
    public Action? Finish { get; init; }

    /// <summary>Whether a trade may leave out its volatility, since the command finds it.</summary>
    public bool FindsVolatility { get; init; }
}

/// <summary>A command that takes a book, or one trade as flags, and writes rows of results.</summary>
internal abstract class BookCommand : ToolCommand
{
    private static readonly Vocabulary Formats = new(["table", "csv", "json", "jsonl ndjson json-lines"]);

    private readonly BookFlags input = new();
    private readonly Option<string> format = Flag.Create("--format", Formats, "Default: that of --output's extension, a table on a terminal, and else csv.");
    private readonly Option<string> threads = Flag.Create("--threads", "count", "Default: every core.");

    protected BookCommand(string name, string description, params string[] examples)
        : base(name, description, examples)
    {
    }

    protected Option<string> Output { get; } = Flag.Create("--output", "file", "Write here, whole or not at all, in place of standard output.");

    /// <summary>The command's own options.</summary>
    protected abstract IEnumerable<Option> Flags { get; }

    /// <summary>Adds the options, once this is known to be the command called, and respells field flags as the parser knows them.</summary>
    public string[] Prepare(string[] arguments)
    {
        Arguments.Add(input.Path);
        foreach (Option flag in (Option[])[.. Flags, format, Output, threads, .. input.Options])
        {
            Options.Add(flag);
        }

        string[] respelt = [.. arguments];
        for (int i = 1; i < respelt.Length && respelt[i] != "--"; i++)
        {
            if (respelt[i].StartsWith("--", StringComparison.Ordinal) && respelt[i] != "--help")
            {
                string[] parts = respelt[i].Split('=', 2);
                Option flag = Find(parts[0]) ?? FieldFlag(parts[0]);
                respelt[i] = flag.Name + respelt[i][parts[0].Length..];
                i += parts.Length == 1 && flag is Option<string> ? 1 : 0;
            }
        }

        return respelt;
    }

    public override int Run(ParseResult call, Host host)
    {
        Job job = Plan(call, host);
        int workers = call.Count(threads, 1, Limits.Threads) ?? Environment.ProcessorCount;
        string? target = ResultsPath(call) is { } given and not ("-" or "/dev/stdout" or "/dev/fd/1" or "/proc/self/fd/1") ? given : null;
        ResultFormat results = ChooseFormat(call, job.Columns, target, host);
        (BookOptions options, var fields, string? path) = (input.ReadOptions(call), input.ReadFields(call), call.GetValue(input.Path));
        if (path is null && fields.Length == 0)
        {
            throw new UsageException($"give a book file, - for standard input, or one trade as flags (see: pdebin {Name} --help)");
        }

        var warnings = new Warnings(host.OpenMessages);
        LocalVolatilityFile? surface = ReadSurface(call, host, options, warnings);
        using BookFile? source = path is null ? null : BookFile.Open(path, host, options, warnings);
        using var book = new Book(source, fields, options);
        RequireNotInput(call.GetValue(Output), path, call.GetValue(input.LocalVolatility));
        using OutputFile? file = target is null ? null : new(target, host.Interrupted);
        var runner = new BookRunner(book, surface, results, job.Work, file?.Stream ?? host.Output, host.Interrupted) { FindsVolatility = job.FindsVolatility };

        // Rows that scroll up the terminal show the progress themselves.
        bool showsProgress = host.MessagesAreTerminal && path is not null && (file is not null || !host.OutputIsTerminal);
        try
        {
            long notOk;
            using (showsProgress ? new ProgressBar(host.OpenMessages, () => (runner.Done, book.Fraction(runner.Done)), host.Interrupted) : null)
            {
                notOk = runner.Run(path is null ? 1 : workers);
            }

            job.Finish?.Invoke();
            if (results is CsvFormat)
            {
                file?.MarkIfNotAscii();
            }

            file?.Commit();
            if (runner.Done == 0 || (notOk > 0 && (runner.Done > 1 || file is not null)))
            {
                host.OpenMessages().WriteLine(notOk == 0 ? "pdebin: warning: the book has no trades" : $"pdebin: not ok: {notOk} of {runner.Done} trades; see their status and message");
            }

            return notOk == 0 ? 0 : 1;
        }
        catch (Exception fault) when (file is not null && fault is IOException { HResult: not Tool.BrokenPipe } or ArgumentOutOfRangeException)
        {
            throw new UsageException($"cannot write {target}: {(fault is IOException ? fault.Message.Split(" : ")[0] : "it is larger than the system allows")}");
        }
    }

    /// <summary>Reads the command's own options, and says what to do with each trade.</summary>
    protected abstract Job Plan(ParseResult call, Host host);

    /// <summary>Where the rows go; null for standard output. A command whose --output is a picture overrides this.</summary>
    protected virtual string? ResultsPath(ParseResult call) => call.GetValue(Output);

    private static void RequireNotInput(string? target, params string?[] inputs)
    {
        if (target is not (null or "" or "-") && File.Exists(target) && Array.Exists(inputs, path => path is not (null or "-") && OutputFile.Resolve(path) == OutputFile.Resolve(target)))
        {
            throw new UsageException($"--output: {target} is also an input, which the results would replace");
        }
    }

    private Option? Find(string name) => Options.FirstOrDefault(flag => flag.Name == name);

    private Option FieldFlag(string name)
    {
        int index = Fields.Names.FindExact(System.Text.Encoding.UTF8.GetBytes(name[2..].Replace('-', '_')));
        if (index < 0 && (index = Fields.Names.Find(name)) < 0)
        {
            (string nearest, int slips) = new Vocabulary([.. Options.Select(flag => flag.Name), .. Fields.All.Select(field => field.Flag)]).Nearest(name);
            throw new UsageException($"{Spelling.Quote(name)} is neither an option of {Name} nor a trade field{(slips <= 2 ? $"; did you mean {nearest}?" : $" (see: pdebin {Name} --help)")}");
        }

        if (Find(Fields.All[index].Flag) is null)
        {
            Options.Add(input.AddField(Fields.All[index]));
        }

        return Find(Fields.All[index].Flag)!;
    }

    private LocalVolatilityFile? ReadSurface(ParseResult call, Host host, BookOptions options, Warnings warnings)
    {
        using BookFile? file = call.GetValue(input.LocalVolatility) is { } path ? BookFile.Open(path, host, options, warnings) : null;
        return file is null ? null : new(file, options, warnings);
    }

    private ResultFormat ChooseFormat(ParseResult call, string[] columns, string? target, Host host)
    {
        string extension = Path.GetExtension(target ?? "").TrimStart('.').ToLowerInvariant();
        if (extension is "xlsx" or "xls")
        {
            throw new UsageException("--output: results cannot be written as a workbook; Excel opens a .csv file");
        }

        string name = call.GetValue(format) ?? (extension is "json" or "jsonl" or "ndjson" ? extension : target is null && host.OutputIsTerminal ? "table" : "csv");
        return Formats.Find(name) is >= 0 and int index ? Formats.Words[index] switch
        {
            "table" => new TableFormat(columns),
            "csv" => new CsvFormat(columns),
            string json => new JsonFormat(columns, asArray: json == "json"),
        }
        : throw new UsageException($"--format: {Formats.Refusal(name)}");
    }
}
