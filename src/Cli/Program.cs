using System.Runtime.InteropServices;
using PdeBinaries.Cli;

// Cancelling runs the clean-ups at once. The signal then ends the process, even in the middle of a long trade.
using var interrupt = new CancellationTokenSource();
var cleaningUp = new Lock();
using var ctrlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, CleanUp);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, CleanUp);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, CleanUp);

// Past a file size limit, a write should fail like one to a full disk, not kill the process with its draft in place.
const PosixSignal FileTooLarge = (PosixSignal)25;
using var tooLarge = OperatingSystem.IsWindows()
    ? null
    : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);

int exitCode = Tool.Run(args, Host.OfProcess(interrupt.Token));

// A clean-up that has started must end before the process does.
lock (cleaningUp)
{
    return exitCode;
}

void CleanUp(PosixSignalContext signal)
{
    lock (cleaningUp)
    {
        interrupt.Cancel();
    }
}
