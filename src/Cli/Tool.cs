using System.CommandLine;
using System.CommandLine.Help;
using System.Text;
using PdeBinaries.Cli.Commands;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Terminal;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli;

/// <summary>
/// The command line: finds the command, runs it, and turns whatever stops it into a message and an exit code.
/// </summary>
internal static class Tool
{
    /// <summary>The error number (EPIPE) of a write that nobody is left to read.</summary>
    public const int BrokenPipe = 32;

    private const string Description =
        "Prices binary, barrier, multi-expiry and American options by finite differences, each with an error bar.";

    public static int Run(string[] arguments, Host host)
    {
        try
        {
            return Dispatch(arguments, host);
        }
        catch (OperationCanceledException)
        {
            return ExitCode.Interrupted;
        }
        catch (IOException fault) when (fault.HResult == BrokenPipe)
        {
            return ExitCode.PipeClosed;
        }
        catch (Exception fault)
        {
            string cause = fault switch
            {
                InvalidInputException invalid => $"--{invalid.Field}: {invalid.Reason}",
                UsageException or IOException or UnauthorizedAccessException => fault.Message,
                _ => $"internal error ({fault.GetType().Name}): {fault.Message}",
            };
            host.Messages.Say(cause);
            return ExitCode.Unusable;
        }
    }

    /// <summary>The tool's commands, which serve for one call.</summary>
    public static RootCommand CreateRoot()
    {
        var root = new RootCommand(Description)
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
        return root;
    }

    /// <exception cref="UsageException">The arguments are not a call of any command.</exception>
    public static ParseResult Parse(RootCommand root, string[] arguments)
    {
        if (arguments.Length == 0)
        {
            arguments = ["--help"];
        }

        string first = arguments[0];
        if (root.Subcommands.FirstOrDefault(command => command.Name == first) is BookCommand chosen)
        {
            arguments = chosen.Prepare(arguments);
        }

        // An id may start with @, which would otherwise name a file of arguments.
        ParseResult call = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (call.Errors.Count > 0)
        {
            throw new UsageException(ExplainErrors(root, call, first));
        }

        return call;
    }

    private static int Dispatch(string[] arguments, Host host)
    {
        RootCommand root = CreateRoot();
        ParseResult call = Parse(root, arguments);
        bool isHelpOrVersion = call.Action is not null;
        if (!isHelpOrVersion && call.CommandResult.Command is ToolCommand command)
        {
            return command.Run(call, host);
        }

        WriteHelpOrVersion(root, call, host);
        return ExitCode.Ok;
    }

    private static string ExplainErrors(RootCommand root, ParseResult call, string firstArgument)
    {
        if (call.CommandResult.Command is ToolCommand command)
        {
            return $"{call.Errors[0].Message} (see: pdebin {command.Name} --help)";
        }

        if (firstArgument.StartsWith('-'))
        {
            return $"{call.Errors[0].Message} (see: pdebin --help)";
        }

        var names = new Vocabulary([.. root.Subcommands.Select(known => known.Name)]);
        return $"the command {names.Refusal(firstArgument)}";
    }

    private static void WriteHelpOrVersion(RootCommand root, ParseResult call, Host host)
    {
        using var text = new StringWriter();
        call.Invoke(new InvocationConfiguration { Output = text, ProcessTerminationTimeout = null });
        if (call.Action is HelpAction)
        {
            IEnumerable<string> examples = call.CommandResult.Command is ToolCommand command
                ? command.Examples
                : root.Subcommands.OfType<ToolCommand>().Select(each => each.Examples[0]);
            text.WriteLine("Examples:");
            foreach (string example in examples)
            {
                text.WriteLine(TextFit.CommandLine(example, host.OutputWidth));
            }
        }

        host.Output.Write(Encoding.UTF8.GetBytes(text.ToString()));
    }
}
