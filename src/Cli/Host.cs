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
    Func<Stream> OpenInput,
    Stream Output,
    Func<TextWriter> OpenMessages,
    bool OutputIsTerminal = false,
    bool MessagesAreTerminal = false,
    CancellationToken Interrupted = default
)
{
    private const int StandardOutputDescriptor = 1;

    public static Host OfProcess(CancellationToken interrupted) =>
        new(
            Console.OpenStandardInput,
            OpenOutput(),
            () => Console.Error,
            OutputIsTerminal: !Console.IsOutputRedirected,
            MessagesAreTerminal: !Console.IsErrorRedirected,
            interrupted
        );

    /// <summary>
    /// Opens a pipe directly. The console's own stream hides a closed pipe, so a run would go on with nobody reading.
    /// </summary>
    private static Stream OpenOutput()
    {
        if (OperatingSystem.IsWindows())
        {
            return Console.OpenStandardOutput();
        }

        var handle = new SafeFileHandle(StandardOutputDescriptor, ownsHandle: false);
        var direct = new FileStream(handle, FileAccess.Write, bufferSize: 0);
        return direct.CanSeek ? Console.OpenStandardOutput() : direct;
    }
}
