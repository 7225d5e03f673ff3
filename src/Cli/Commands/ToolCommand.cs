using System.CommandLine;

namespace PdeBinaries.Cli.Commands;

/// <summary>A command of the tool.</summary>
/// <param name="name">What it is called by.</param>
/// <param name="description">What it does.</param>
/// <param name="examples">Whole command lines for its help; the first is also in the tool's.</param>
internal abstract class ToolCommand(string name, string description, string[] examples) : Command(name, description)
{
    public string[] Examples => examples;

    /// <summary>Runs the command and gives its exit code.</summary>
    /// <exception cref="UsageException">The call or a file is unusable.</exception>
    public abstract int Run(ParseResult call, Host host);
}
