using PdeBinaries.Markets;
using PdeBinaries.Products.Formulas;
using PdeBinaries.Products.Pde;

namespace PdeBinaries.Products;

/// <summary>Prices contracts. It keeps no state, so any call is safe from any thread.</summary>
public static class Pricer
{
    /// <summary>A book's progress is reported about this many times.</summary>
    private const int ProgressReports = 200;

    /// <summary>Prices a contract on one asset.</summary>
    /// <exception cref="InvalidInputException">The contract does not fit the market.</exception>
    public static PriceResult Price(Contract contract, Market market, PricingOptions? options = null) =>
        Price(new Trade(contract, market), options);

    /// <summary>Prices a contract on several assets.</summary>
    /// <exception cref="InvalidInputException">The contract does not fit the market.</exception>
    public static PriceResult Price(Contract contract, MultiAssetMarket market, PricingOptions? options = null) =>
        Price(new Trade(contract, market), options);

    /// <summary>Prices a trade.</summary>
    public static PriceResult Price(Trade trade, PricingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(trade);
        options ??= PricingOptions.Default;
        try
        {
            PriceResult result = options.Method switch
            {
                PricingMethod.Pde => PdeEngine.Price(trade, options),
                PricingMethod.Analytic => FormulaEngine.Price(trade, options),
                _ => ByBestEngine(trade, options),
            };
            return result.WithGreeksJudged(trade, options);
        }
        catch (InvalidInputException fault)
        {
            // A local volatility function shows a bad value only when the grid reaches it.
            return PriceResult.Failed(options.Method, fault.Message);
        }
    }

    /// <summary>Prices a book in parallel. Results keep its order, and do not depend on the threads.</summary>
    /// <param name="trades">The book.</param>
    /// <param name="options">How to price every trade.</param>
    /// <param name="threads">The most threads to use; every core if null.</param>
    /// <param name="progress">Told now and then, from any thread, how many trades are done.</param>
    /// <param name="cancellationToken">Stops the work between trades.</param>
    public static IReadOnlyList<PriceResult> PriceBook(
        IReadOnlyList<Trade> trades,
        PricingOptions? options = null,
        int? threads = null,
        IProgress<int>? progress = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(trades);
        int workers = threads ?? Environment.ProcessorCount;
        Require.Positive(workers, "threads");
        var results = new PriceResult[trades.Count];
        int reportEvery = Math.Max(1, trades.Count / ProgressReports);
        int done = 0;
        void PriceOne(int index)
        {
            results[index] = Price(trades[index], options);
            if (progress is null)
            {
                return;
            }

            int count = Interlocked.Increment(ref done);
            if (count % reportEvery == 0 || count == results.Length)
            {
                progress.Report(count);
            }
        }

        var parallel = new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = cancellationToken };
        Parallel.For(0, trades.Count, parallel, PriceOne);
        return results;
    }

    /// <summary>Tries the engine that is likely to be quicker, then the other, and keeps the smaller error.</summary>
    private static PriceResult ByBestEngine(Trade trade, PricingOptions options)
    {
        bool formulaFirst = !options.NamesPdeSettings && FormulaEngine.IsQuick(trade);
        PriceResult first = formulaFirst ? FormulaEngine.Price(trade, options) : PdeEngine.Price(trade, options);
        if (first.Status == PriceStatus.Ok || (options.NamesPdeSettings && first.HasValue))
        {
            return first;
        }

        PriceResult second = formulaFirst ? PdeEngine.Price(trade, options) : FormulaEngine.Price(trade, options);
        bool secondIsBetter = second.HasValue && (!first.HasValue || second.Error < first.Error);

        // If neither has a value, the PDE's reason says more than that there is no formula.
        bool secondSaysMore = formulaFirst && first.Status == PriceStatus.Unsupported;
        return secondIsBetter || secondSaysMore ? second : first;
    }
}
