using PdeBinaries.Markets;
using PdeBinaries.Products.Formulas;
using PdeBinaries.Products.Pde;
using PdeBinaries.Solvers;

namespace PdeBinaries.Products;

/// <summary>Prices contracts. It keeps no state, so any call is safe from any thread.</summary>
public static class Pricer
{
    /// <summary>Prices a contract on one asset.</summary>
    /// <exception cref="InvalidInputException">The contract does not fit the market.</exception>
    public static PriceResult Price(Contract contract, Market market, PricingOptions? options = null) => Price(new Trade(contract, market), options);

    /// <summary>Prices a contract on several assets.</summary>
    /// <exception cref="InvalidInputException">The contract does not fit the market.</exception>
    public static PriceResult Price(Contract contract, MultiAssetMarket market, PricingOptions? options = null) => Price(new Trade(contract, market), options);

    /// <summary>Prices a trade.</summary>
    public static PriceResult Price(Trade trade, PricingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(trade);
        options ??= PricingOptions.Default;
        try
        {
            return options.Method switch
            {
                PricingMethod.Pde => PdeEngine.Price(trade, options),
                PricingMethod.Analytic => FormulaEngine.Price(trade, options),
                _ => ByBestEngine(trade, options),
            };
        }
        catch (InvalidInputException fault)
        {
            // A local volatility function shows a bad value only when the grid reaches it.
            return PriceResult.Failed(options.Method, fault.Message);
        }
    }

    /// <summary>Prices a book in parallel. Results keep the book's order and do not depend on the number of threads.</summary>
    /// <param name="trades">The book.</param>
    /// <param name="options">How to price every trade.</param>
    /// <param name="threads">The most threads to use; every core if null.</param>
    /// <param name="progress">Told now and then, from any thread, how many trades are done.</param>
    /// <param name="cancellationToken">Stops the work between trades.</param>
    public static IReadOnlyList<PriceResult> PriceBook(
        IReadOnlyList<Trade> trades, PricingOptions? options = null, int? threads = null, IProgress<int>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(trades);
        int workers = threads ?? Environment.ProcessorCount;
        Require.Positive(workers, "threads");
        var results = new PriceResult[trades.Count];
        int done = 0, reportEvery = Math.Max(1, trades.Count / 200);
        Parallel.For(0, trades.Count, new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = cancellationToken }, i =>
        {
            results[i] = Price(trades[i], options);
            if (progress is not null && Interlocked.Increment(ref done) is int count && (count % reportEvery == 0 || count == results.Length))
            {
                progress.Report(count);
            }
        });
        return results;
    }

    private static PriceResult ByBestEngine(Trade trade, PricingOptions options)
    {
        bool namesPdeSettings = options.Scheme != Scheme.Auto || options.Obstacle != ObstacleSolver.Auto || options.Grid is not null;
        bool formulaFirst = !namesPdeSettings && FormulaEngine.IsQuick(trade);
        PriceResult first = formulaFirst ? FormulaEngine.Price(trade, options) : PdeEngine.Price(trade, options);
        if (first.Status == PriceStatus.Ok || (namesPdeSettings && first.HasValue))
        {
            return first;
        }

        PriceResult second = formulaFirst ? PdeEngine.Price(trade, options) : FormulaEngine.Price(trade, options);
        return second.HasValue && (!first.HasValue || second.Error < first.Error) ? second
            : first.Status == PriceStatus.Unsupported && formulaFirst ? second : first;
    }
}
