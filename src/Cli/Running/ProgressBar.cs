using Spectre.Console;

namespace PdeBinaries.Cli.Running;

/// <summary>Shows on a terminal how far a run has got, once it has lasted long enough for anyone to wonder.</summary>
internal sealed class ProgressBar : IDisposable
{
    private readonly ManualResetEventSlim finished = new();
    private readonly CancellationTokenRegistration onInterrupt;
    private readonly Thread painter;

    /// <param name="terminal">Where to draw.</param>
    /// <param name="state">The trades done, and the fraction of the book that they are, if that is known.</param>
    /// <param name="interrupted">Clears the bar and gives the cursor back.</param>
    public ProgressBar(Func<TextWriter> terminal, Func<(long Trades, double? Fraction)> state, CancellationToken interrupted)
    {
        painter = new(() =>
        {
            if (!finished.Wait(500))
            {
                Paint(terminal(), state);
            }
        })
        { IsBackground = true };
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

    private void Paint(TextWriter terminal, Func<(long Trades, double? Fraction)> state)
    {
        IAnsiConsole console = AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(terminal), Interactive = InteractionSupport.Yes });
        if (!console.Profile.Capabilities.Ansi)
        {
            return;
        }

        console.Progress().AutoClear(true).AutoRefresh(false).Columns(new ProgressBarColumn(), new ElapsedTimeColumn(), new TaskDescriptionColumn()).Start(context =>
        {
            ProgressTask task = context.AddTask("pricing", maxValue: 1);
            do
            {
                (long trades, double? fraction) = state();
                (task.Description, task.IsIndeterminate, task.Value) = (FormattableString.Invariant($"{trades:N0} trades"), fraction is null, Math.Min(fraction ?? 0, 0.999));
                context.Refresh();
            }
            while (!finished.Wait(200));
        });
    }
}
