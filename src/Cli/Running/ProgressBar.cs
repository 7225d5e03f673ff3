using Spectre.Console;

namespace PdeBinaries.Cli.Running;

/// <summary>Shows on a terminal how far a run has got. A short run shows nothing.</summary>
internal sealed class ProgressBar : IDisposable
{
    private const int DelayMilliseconds = 500;
    private const int RefreshMilliseconds = 200;

    /// <summary>The fraction is an estimate, so the bar stops short of full.</summary>
    private const double FullestShown = 0.999;

    private readonly ManualResetEventSlim finished = new();
    private readonly Func<TextWriter> openTerminal;
    private readonly Func<(long Trades, double? Fraction)> readProgress;
    private readonly CancellationTokenRegistration onInterrupt;
    private readonly Thread painter;

    /// <param name="openTerminal">Where to draw.</param>
    /// <param name="readProgress">The trades done, and the fraction of the book that they are, if known.</param>
    /// <param name="interrupted">Clears the bar and gives the cursor back.</param>
    public ProgressBar(
        Func<TextWriter> openTerminal,
        Func<(long Trades, double? Fraction)> readProgress,
        CancellationToken interrupted
    )
    {
        this.openTerminal = openTerminal;
        this.readProgress = readProgress;
        painter = new(PaintAfterDelay) { IsBackground = true };
        painter.Start();
        onInterrupt = interrupted.Register(Finish);
    }

    public void Dispose()
    {
        onInterrupt.Dispose();
        Finish();
        finished.Dispose();
    }

    private void Finish()
    {
        finished.Set();
        painter.Join();
    }

    private void PaintAfterDelay()
    {
        if (!finished.Wait(DelayMilliseconds))
        {
            Paint();
        }
    }

    private void Paint()
    {
        var settings = new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(openTerminal()),
            Interactive = InteractionSupport.Yes,
        };
        IAnsiConsole console = AnsiConsole.Create(settings);
        if (!console.Profile.Capabilities.Ansi)
        {
            return;
        }

        console
            .Progress()
            .AutoClear(true)
            .AutoRefresh(false)
            .Columns(new ProgressBarColumn(), new ElapsedTimeColumn(), new TaskDescriptionColumn())
            .Start(RefreshUntilFinished);
    }

    private void RefreshUntilFinished(ProgressContext context)
    {
        ProgressTask task = context.AddTask("pricing", maxValue: 1);
        do
        {
            (long trades, double? fraction) = readProgress();
            task.Description = FormattableString.Invariant($"{trades:N0} trades");
            task.IsIndeterminate = fraction is null;
            task.Value = Math.Min(fraction ?? 0, FullestShown);
            context.Refresh();
        } while (!finished.Wait(RefreshMilliseconds));
    }
}
