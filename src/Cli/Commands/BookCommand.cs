using System.CommandLine;
using System.Text;
using PdeBinaries.Cli.Books;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Results;
using PdeBinaries.Cli.Running;
using PdeBinaries.Cli.Trades;

namespace PdeBinaries.Cli.Commands;

/// <summary>A command that takes a book, or one trade as flags, and writes rows of results.</summary>
internal abstract class BookCommand(string name, string description, params string[] examples)
    : ToolCommand(name, description, examples)
{
    /// <summary>An unknown flag within this edit distance of a known one is taken for a misspelling of it.</summary>
    private const int MostEditsToSuggest = 2;

    private readonly Option<string> threads = Flag.Create("--threads", "count", "Default: every core.");

    protected BookFlags Input { get; } = new();

    protected OutputFlags Output { get; } = new();

    /// <summary>The command's own options.</summary>
    protected abstract IEnumerable<Option> Flags { get; }

    /// <summary>
    /// Adds the options, once this is known to be the command called, and gives the arguments with each field's flag
    /// in the one spelling that the parser knows.
    /// </summary>
    public string[] Prepare(string[] arguments)
    {
        Arguments.Add(Input.Path);
        Option[] flags = [.. Flags, Output.Format, Output.Path, threads, .. Input.Options];
        foreach (Option flag in flags)
        {
            Options.Add(flag);
        }

        return Respell(arguments);
    }

    /// <summary>The trade fields that the call gives as flags.</summary>
    public virtual FieldText[] ReadFields(ParseResult call) => Input.ReadFields(call);

    public override int Run(ParseResult call, Host host)
    {
        Job job = Plan(call, host);
        int threadCount = call.Count(threads, 1, Limits.Threads) ?? Environment.ProcessorCount;
        string? resultsPath = ResultsPath(call);
        ResultFormat format = Output.ReadFormat(call, job.Columns, resultsPath, host);
        BookOptions options = Input.ReadOptions(call);
        FieldText[] fields = ReadFields(call);
        string? bookPath = call.GetValue(Input.Path);
        bool hasBook = bookPath is not null;
        if (!hasBook && fields.Length == 0)
        {
            throw new UsageException(
                $"give a book file, - for standard input, or one trade as flags (see: pdebin {Name} --help)"
            );
        }

        var warnings = new Warnings(host.OpenMessages);
        LocalVolatilityFile? surface = ReadSurface(call, host, options, warnings);
        using BookFile? bookFile = bookPath is null ? null : BookFile.Open(bookPath, host, options, warnings);
        using var book = new Book(bookFile, fields, options);
        Output.RequireNotInput(call, bookPath);
        Output.RequireNotInput(call, call.GetValue(Input.LocalVolatility));
        using OutputFile? file = resultsPath is null ? null : new(resultsPath, host.Interrupted);
        var runner = new BookRunner(book, surface, format, job.Work, file?.Stream ?? host.Output, host.Interrupted)
        {
            FindsVolatility = job.FindsVolatility,
        };

        // Rows that scroll up the terminal show the progress themselves.
        bool rowsAreOnTerminal = file is null && host.OutputIsTerminal;
        bool showsProgress = hasBook && host.MessagesAreTerminal && !rowsAreOnTerminal;
        try
        {
            long notOk;
            using (showsProgress ? ShowProgress(runner, book, host) : null)
            {
                notOk = runner.Run(hasBook ? threadCount : 1);
            }

            job.Picture?.Save();
            if (format is CsvFormat)
            {
                file?.MarkIfNotAscii();
            }

            file?.Commit();
            Summarise(runner.Done, notOk, wroteFile: file is not null, host);
            return notOk == 0 ? ExitCode.Ok : ExitCode.SomeNotOk;
        }
        catch (Exception fault) when (file is not null && OutputFile.WhyWriteFailed(fault) is { } cause)
        {
            throw new UsageException($"cannot write {resultsPath}: {cause}");
        }
    }

    /// <summary>Reads the command's own options, and says what to do with each trade.</summary>
    protected abstract Job Plan(ParseResult call, Host host);

    /// <summary>
    /// Where the rows go; null for standard output. A command whose --output is a picture overrides this.
    /// </summary>
    protected virtual string? ResultsPath(ParseResult call) => Output.ReadPath(call);

    private static ProgressBar ShowProgress(BookRunner runner, Book book, Host host) =>
        new(host.OpenMessages, () => (runner.Done, book.Fraction(runner.Done)), host.Interrupted);

    private static void Summarise(long trades, long notOk, bool wroteFile, Host host)
    {
        bool isOneVisibleTrade = trades == 1 && !wroteFile;
        if (notOk > 0 && !isOneVisibleTrade)
        {
            host.OpenMessages().WriteLine($"pdebin: not ok: {notOk} of {trades} trades; see their status and message");
        }
        else if (trades == 0)
        {
            host.OpenMessages().WriteLine("pdebin: warning: the book has no trades");
        }
    }

    private string[] Respell(string[] arguments)
    {
        string[] respelt = [.. arguments];
        for (int i = 1; i < respelt.Length; i++)
        {
            string argument = respelt[i];
            if (argument == "--")
            {
                break;
            }

            if (!argument.StartsWith("--", StringComparison.Ordinal) || argument == "--help")
            {
                continue;
            }

            string typedName = argument.Split('=', 2)[0];
            string attachedValue = argument[typedName.Length..];
            Option flag = FindOption(typedName) ?? OptionForField(typedName);
            respelt[i] = flag.Name + attachedValue;

            // The next argument is then this flag's value, even if it starts with two hyphens.
            if (attachedValue.Length == 0 && flag is Option<string>)
            {
                i++;
            }
        }

        return respelt;
    }

    private Option? FindOption(string flagName) => Options.FirstOrDefault(flag => flag.Name == flagName);

    /// <summary>The option for a field named in any spelling, which is added on its first use.</summary>
    private Option OptionForField(string typedName)
    {
        int index = Fields.Names.FindExact(Encoding.UTF8.GetBytes(typedName[2..].Replace('-', '_')));
        if (index < 0)
        {
            index = Fields.Names.Find(typedName);
        }

        if (index < 0)
        {
            throw UnknownFlag(typedName);
        }

        FieldInfo field = Fields.All[index];
        Option? flag = FindOption(field.Flag);
        if (flag is null)
        {
            flag = Input.AddField(field);
            Options.Add(flag);
        }

        return flag;
    }

    private UsageException UnknownFlag(string typedName)
    {
        var known = new Vocabulary([.. Options.Select(flag => flag.Name), .. Fields.All.Select(field => field.Flag)]);
        (string nearest, int edits) = known.Nearest(typedName);
        string advice = edits <= MostEditsToSuggest ? $"; did you mean {nearest}?" : $" (see: pdebin {Name} --help)";
        return new($"{Spelling.Quote(typedName)} is neither an option of {Name} nor a trade field{advice}");
    }

    private LocalVolatilityFile? ReadSurface(ParseResult call, Host host, BookOptions options, Warnings warnings)
    {
        if (call.GetValue(Input.LocalVolatility) is not { } path)
        {
            return null;
        }

        using var file = BookFile.Open(path, host, options, warnings);
        return new(file, options, warnings);
    }
}
