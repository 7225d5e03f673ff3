using PdeBinaries.Products;
using static PdeBinaries.Tests.OneAsset.Cases;

namespace PdeBinaries.Tests.OneAsset;

public class PriceBookTests
{
    private const int Trades = 2000;

    [Fact]
    public void A_book_reports_progress_and_can_be_cancelled()
    {
        Trade[] book = [.. Enumerable.Range(0, Trades).Select(i => new Trade(Vanilla.Call(50 + i, 1), Usual))];

        var counting = new Listener(done => Assert.InRange(done, 1, Trades));
        Pricer.PriceBook(book, progress: counting, threads: 1);
        Assert.Equal(Trades, counting.Last);

        using var cancellation = new CancellationTokenSource();
        var cancelling = new Listener(_ => cancellation.Cancel());
        Assert.Throws<OperationCanceledException>(() =>
            Pricer.PriceBook(book, progress: cancelling, cancellationToken: cancellation.Token)
        );
    }

    /// <summary>Unlike <see cref="Progress{T}"/>, it acts at once, on the thread that reports.</summary>
    private sealed class Listener(Action<int> onReport) : IProgress<int>
    {
        public int Last { get; private set; }

        public void Report(int value)
        {
            Last = value;
            onReport(value);
        }
    }
}
