using System.Diagnostics;

namespace PdeBinaries.Cli.Terminal;

/// <summary>Shows on a terminal how far a run has got. A short run shows nothing.</summary>
internal sealed class ProgressBar : IDisposable
{
    private const int DelayMilliseconds = 500;
    private const int RefreshMilliseconds = 200;
    private const int BarLength = 30;

    /// <summary>The fraction is an estimate, so the bar stops short of full.</summary>
    private const double FullestShown = 0.999;

    private readonly ManualResetEventSlim finished = new();
    private readonly Messages messages;
    private readonly Func<(long Trades, double? Fraction)> readProgress;
    private readonly CancellationTokenRegistration onInterrupt;
    private readonly Thread painter;

    /// <param name="messages">Where to draw.</param>
    /// <param name="readProgress">The trades done, and the fraction of the book that they are, if known.</param>
    /// <param name="interrupted">Clears the bar.</param>
    public ProgressBar(
        Messages messages,
        Func<(long Trades, double? Fraction)> readProgress,
        CancellationToken interrupted
    )
    {
        this.messages = messages;
        this.readProgress = readProgress;
        painter = new(Paint) { IsBackground = true };
        painter.Start();
        onInterrupt = interrupted.Register(Finish);
    }

    public void Dispose()
    {
        onInterrupt.Dispose();
        Finish();
        painter.Join();
        finished.Dispose();
    }

    private void Finish()
    {
        finished.Set();
        // A terminal that is paused must not hold up Ctrl-C.
        painter.Join(DelayMilliseconds);
    }

    private void Paint()
    {
        long start = Stopwatch.GetTimestamp();
        for (int wait = DelayMilliseconds; !finished.Wait(wait); wait = RefreshMilliseconds)
        {
            (long trades, double? fraction) = readProgress();
            string line = Line(trades, fraction, Stopwatch.GetElapsedTime(start));

            // A line that reached the edge would wrap, and could not be drawn over.
            messages.ShowProgress(line[..Math.Min(line.Length, messages.Width - 1 ?? line.Length)]);
        }

        messages.ShowProgress("");
    }

    private static string Line(long trades, double? fraction, TimeSpan elapsed)
    {
        int filled = (int)(BarLength * Math.Min(fraction ?? 0, FullestShown));
        string bar = fraction is null ? "" : $"[{new string('#', filled), -BarLength}] ";
        return FormattableString.Invariant(
            $"{bar}trades done: {trades:N0} in {(int)elapsed.TotalMinutes}:{elapsed:ss}"
        );
    }
}
