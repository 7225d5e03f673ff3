using Microsoft.Win32.SafeHandles;
using PdeBinaries.Cli.Terminal;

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

    /// <summary>No layout is attempted in fewer columns than this.</summary>
    private const int NarrowestTerminal = 40;

    /// <summary>Gives the terminal's width, if there is one.</summary>
    public Func<int?> ReadWidth { get; init; } = () => null;

    /// <summary>The columns that text on standard output should fit; null for any number.</summary>
    public int? OutputWidth => OutputIsTerminal ? ReadWidth() : null;

    public Messages Messages => field ??= new(OpenMessages, () => MessagesAreTerminal ? ReadWidth() : null);

    public static Host OfProcess(CancellationToken interrupted) =>
        new(
            Console.OpenStandardInput,
            OpenOutput(),
            () => Console.Error,
            OutputIsTerminal: !Console.IsOutputRedirected,
            MessagesAreTerminal: !Console.IsErrorRedirected,
            interrupted
        )
        {
            ReadWidth = TerminalWidth,
        };

    /// <summary>The terminal's own word, or else the COLUMNS variable.</summary>
    private static int? TerminalWidth()
    {
        int width = 0;
        try
        {
            width = Console.WindowWidth;
        }
        catch (IOException)
        {
            // Windows has no width to give without a console.
        }

        bool isKnown = width > 0 || int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out width);
        return isKnown ? Math.Max(width, NarrowestTerminal) : null;
    }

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
