using System.CommandLine;
using System.CommandLine.Help;
using System.Text;
using PdeBinaries.Cli.Commands;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli;

/// <summary>The command line: finds the command, runs it, and turns whatever stops it into a message and an exit code.</summary>
internal static class Tool
{
    /// <summary>The error number of a write that nobody is left to read.</summary>
    public const int BrokenPipe = 32;

    private const int Unusable = 2, Interrupted = 130, PipeClosed = 141;

    public static int Run(string[] arguments, Host host)
    {
        try
        {
            return Dispatch(arguments, host);
        }
        catch (OperationCanceledException)
        {
            return Interrupted;
        }
        catch (IOException fault) when (fault.HResult == BrokenPipe)
        {
            return PipeClosed;
        }
        catch (Exception fault)
        {
            string cause = fault switch
            {
                InvalidInputException invalid => $"--{invalid.Field}: {invalid.Reason}",
                UsageException or IOException or UnauthorizedAccessException => fault.Message,
                _ => $"internal error ({fault.GetType().Name}): {fault.Message}",
            };
            host.OpenMessages().WriteLine($"pdebin: {Spelling.Printable(cause)}");
            return Unusable;
        }
    }

    private static int Dispatch(string[] arguments, Host host)
    {
        var root = new RootCommand("Prices binary, barrier, multi-expiry and American options by finite differences, each with an error bar.")
        {
            new PriceCommand(),
            new CheckCommand(),
            new PremiumCommand(),
            new BoundaryCommand(),
            new ConvergeCommand(),
            new ImpliedCommand(),
            new PlotCommand(),
            new ReplicateCommand(),
            new GalleryCommand(),
            new ProductsCommand(),
        };
        root.Directives.Clear();
        if (arguments is [string first, ..] && root.Subcommands.FirstOrDefault(command => command.Name == first) is BookCommand chosen)
        {
            arguments = chosen.Prepare(arguments);
        }

        // An id may start with @, which would otherwise name a file of arguments.
        ParseResult call = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        var command = call.CommandResult.Command as ToolCommand;
        if (call.Errors.Count > 0)
        {
            throw new UsageException(command is null && !arguments[0].StartsWith('-')
                ? $"the command {new Vocabulary([.. root.Subcommands.Select(known => known.Name)]).Refusal(arguments[0])}"
                : $"{call.Errors[0].Message} (see: pdebin {(command is null ? "" : command.Name + " ")}--help)");
        }

        return call.Action is null && command is not null ? command.Run(call, host) : Describe(call, command is null ? root.Subcommands.OfType<ToolCommand>() : [command], host);
    }

    /// <summary>Answers --help, adding examples, or --version.</summary>
    private static int Describe(ParseResult call, IEnumerable<ToolCommand> commands, Host host)
    {
        using var text = new StringWriter();
        call.Invoke(new() { Output = text, ProcessTerminationTimeout = null });
        if (call.Action is HelpAction)
        {
            IEnumerable<string> examples = commands.SelectMany(command => call.CommandResult.Command == command ? command.Examples : command.Examples[..1]);
            text.WriteLine($"Examples:{string.Concat(examples.Select(example => $"{text.NewLine}  {example}"))}");
        }

        host.Output.Write(Encoding.UTF8.GetBytes(text.ToString()));
        return 0;
    }
}
