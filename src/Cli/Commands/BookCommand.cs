using System.CommandLine;
using System.Text;
using PdeBinaries.Cli.Books;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Results;
using PdeBinaries.Cli.Running;
using PdeBinaries.Cli.Terminal;
using PdeBinaries.Cli.Trades;

namespace PdeBinaries.Cli.Commands;

/// <summary>A command that takes a book, or one trade as flags, and writes rows of results.</summary>
internal abstract class BookCommand(string name, string description, params string[] examples)
    : ToolCommand(name, description, examples)
{
    /// <summary>An unknown flag within this edit distance of a known one is taken for a misspelling of it.</summary>
    private const int MostEditsToSuggest = 2;

    /// <summary>With more underlyings than this, standard error gets the total alone.</summary>
    private const int MostUnderlyingsInMessages = 20;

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
        string formatName = Output.ReadFormat(call, resultsPath, host);
        BookOptions options = Input.ReadOptions(call) with { IsOfQuotes = job.FindsVolatility };
        FieldText[] fields = ReadFields(call);
        bool hasBook = call.GetValue(Input.Path) is not null;
        if (!hasBook && fields.Length == 0)
        {
            throw new UsageException(
                $"give a book file, - for standard input, or one trade as flags (see: pdebin {Name} --help)"
            );
        }

        using var inputs = new BookInputs(options, host);
        (Book book, TradeSources sources) = inputs.Open(call, Input, fields);
        inputs.RequireNotInput(Output.ReadPath(call));
        bool hasPositions = job.ValuesPositions && book.FieldsAtStart.Meets(Fields.OfPosition);
        var columns = new ResultColumns(job.Columns, hasPositions, options.Kept);
        using OutputFile? file = resultsPath is null ? null : new(resultsPath, host.Interrupted);
        using ResultFormat format = OutputFlags.Create(formatName, columns, toFile: file is not null, host);
        Stream output = file?.Stream
            ?? (host.OutputIsTerminal ? new SharedScreenStream(host.Output, host.Messages) : host.Output);
        var runner = new BookRunner(book, sources, format, columns, job.Work, output, host.Interrupted);

        // A write to a full pipe could hold Ctrl-C up for ever, so only a terminal gets the rows that are waiting.
        using CancellationTokenRegistration onInterrupt =
            output is SharedScreenStream && format is TableFormat table
                ? host.Interrupted.Register(table.Interrupt)
                : default;
        try
        {
            long notOk;
            using (hasBook && host.MessagesAreTerminal ? ShowProgress(runner, book, host) : null)
            {
                notOk = runner.Run(hasBook ? threadCount : 1);
            }

            job.Picture?.Save();
            if (format is CsvFormat)
            {
                file?.MarkIfNotAscii();
            }

            file?.Commit();
            bool totalsAreInSight = file is null && format.ShowsTotals;
            if (runner.Totals is { } totals && !totalsAreInSight)
            {
                host.Messages.Print(TableFormat.Show(totals, host.Messages.Width, MostUnderlyingsInMessages));
            }

            Summarise(runner.Done, notOk, wroteFile: file is not null, host.Messages);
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
        new(host.Messages, () => (runner.Done, book.Fraction(runner.Done)), host.Interrupted);

    private static void Summarise(long trades, long notOk, bool wroteFile, Messages messages)
    {
        bool isOneVisibleTrade = trades == 1 && !wroteFile;
        if (notOk > 0 && !isOneVisibleTrade)
        {
            messages.Say($"not ok: {notOk} of {trades} trades; see their status and message");
        }
        else if (trades == 0)
        {
            messages.Say("warning: the book has no trades");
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
            if (attachedValue.Length == 0 && flag is not Option<bool>)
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
        string? nearest = known.Nearest(typedName, MostEditsToSuggest);
        string advice = nearest is null ? $" (see: pdebin {Name} --help)" : $"; did you mean {nearest}?";
        return new($"{Spelling.Quote(typedName)} is neither an option of {Name} nor a trade field{advice}");
    }
}
