using Microsoft.Win32.SafeHandles;

namespace PdeBinaries.Cli;

/// <summary>All that the tool takes from its process, so that it can be run within another.</summary>
/// <param name="OpenInput">Opens standard input.</param>
/// <param name="Output">Standard output, for results.</param>
/// <param name="OpenMessages">Gives standard error, which is slow to set up and seldom needed.</param>
/// <param name="OutputIsTerminal">Whether a person reads the results as they come.</param>
/// <param name="MessagesAreTerminal">Whether a progress bar can be drawn.</param>
/// <param name="Interrupted">Cancelled just before the process is ended by a signal.</param>
internal sealed record Host(
    Func<Stream> OpenInput, Stream Output, Func<TextWriter> OpenMessages, bool OutputIsTerminal = false, bool MessagesAreTerminal = false, CancellationToken Interrupted = default)
{
    public static Host OfProcess(CancellationToken interrupted) =>
        new(Console.OpenStandardInput, OpenOutput(), () => Console.Error, !Console.IsOutputRedirected, !Console.IsErrorRedirected, interrupted);

    /// <summary>The console's own stream hides a closed pipe, and a run would go on to its end with nobody reading.</summary>
    private static Stream OpenOutput()
    {
        if (!OperatingSystem.IsWindows() && new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0) is { CanSeek: false } pipe)
        {
            return pipe;
        }

        return Console.OpenStandardOutput();
    }
}
