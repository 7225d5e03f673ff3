using System.Diagnostics;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>
/// Measures whether the PDE's error bars hold: against the formula or the integral equation or, without either, a far
/// finer solve by another scheme.
/// </summary>
internal static class ErrorBarSweep
{
    /// <summary>A reference should be this many times tighter than the price that it judges.</summary>
    private const double ReferenceTightening = 20;

    /// <summary>A formula is cheap, so it is asked to be this many times tighter.</summary>
    private const double FormulaTightening = 1000;

    /// <summary>
    /// Two assets in time steps take seconds at the usual tolerance, so they get this many times as much.
    /// </summary>
    private const double TwoAssetLoosening = 100;

    /// <param name="trades">How many.</param>
    /// <param name="tolerance">The tolerance.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="families">The families to draw in turn; by default all, by their shares.</param>
    /// <param name="greeksEvery">
    /// One round of the families in this many also gets its Greeks judged; 0 for none.
    /// </param>
    public static SweepOutcome[] Run(
        int trades,
        double tolerance,
        int seed,
        string[]? families = null,
        int greeksEvery = 10
    )
    {
        families ??= RandomTrades.Families;
        var outcomes = new SweepOutcome[trades];
        void JudgeTrade(int i)
        {
            (int round, int turn) = Math.DivRem(i, families.Length);
            var draw = new Draw(seed, i);
            Trade trade = RandomTrades.Of(families[turn], draw);
            PricingOptions options = OptionsFor(families[turn], draw, tolerance) with
            {
                Greeks = greeksEvery > 0 && round % greeksEvery == 0,
            };
            try
            {
                outcomes[i] = Judge(families[turn], draw.Flags, trade, options);
            }
            catch (Exception fault)
            {
                // The flags let the reader run the trade again.
                throw new InvalidOperationException(draw.Flags, fault);
            }
        }

        // One at a time, since a few trades take a thousand times as long as the rest.
        var each = System.Collections.Concurrent.Partitioner.Create(0, trades, rangeSize: 1);
        Parallel.ForEach(each, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, range =>
            JudgeTrade(range.Item1)
        );
        return outcomes;
    }

    private static PricingOptions OptionsFor(string family, Draw draw, double tolerance)
    {
        var options = new PricingOptions { Method = PricingMethod.Pde, Tolerance = tolerance };
        return family switch
        {
            "psor" => options with
            {
                Scheme = draw.NoteWord("scheme", Scheme.CrankNicolson),
                Obstacle = draw.NoteWord("obstacle", ObstacleSolver.Psor),
            },
            "two-asset-american" or "two-asset-steps" => options with
            {
                Tolerance = draw.Note("tolerance", TwoAssetLoosening * tolerance),
            },
            _ => options,
        };
    }

    private static SweepOutcome Judge(string family, string flags, Trade trade, PricingOptions options)
    {
        long start = Stopwatch.GetTimestamp();
        PriceResult pde = Pricer.Price(trade, options);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        PriceResult? formula = TightFormula(trade, options);
        PriceResult reference = formula ?? FinerSolve(trade, options);
        return new(
            family,
            flags,
            pde.Status,
            ByFormula: formula is not null,
            seconds,
            Compare(pde, reference, trade, options)
        )
        {
            Greeks =
                pde.Greeks is { } own && reference.Greeks is { } truth ? [.. Compare(own, truth, trade, options)] : [],
            IntegralEquation = formula is null ? null : IntegralEquation(trade, options, formula),
        };
    }

    private static Comparison Compare(PriceResult own, PriceResult reference, Trade trade, PricingOptions options) =>
        own.HasValue && reference.HasValue
            ? Comparison.Of(
                "price",
                (own.Value, own.Error),
                (reference.Value, reference.Error),
                options.Tolerance * trade.Size
            )
            : Comparison.Missing("price");

    private static IEnumerable<Comparison> Compare(Greeks own, Greeks reference, Trade trade, PricingOptions options)
    {
        Comparison Of(string name, Func<Greeks, double> read, double unit)
        {
            double aim = 100 * options.Tolerance * (Math.Abs(read(own)) + (trade.Size / unit / 10));
            return Comparison.Of(name, (read(own), read(own.Errors)), (read(reference), read(reference.Errors)), aim);
        }

        for (int asset = 0; asset < own.Deltas.Count; asset++)
        {
            double spot = trade.Market?.Spot ?? trade.MultiAssetMarket!.Spots[asset];
            yield return Of("delta", greeks => greeks.Deltas[asset], spot);
            yield return Of("gamma", greeks => greeks.Gammas[asset], spot * spot);
            yield return Of("vega", greeks => greeks.Vegas[asset], 1);
            yield return Of("yield_rho", greeks => greeks.YieldRhos[asset], 1);
        }

        yield return Of("theta", greeks => greeks.Theta, 1);
        yield return Of("rho", greeks => greeks.Rho, 1);
    }

    /// <summary>
    /// The integral equation refines to a tolerance as the PDE does, so its own bars need judging too.
    /// </summary>
    private static Comparison? IntegralEquation(Trade trade, PricingOptions options, PriceResult tight)
    {
        if (
            trade.Market is not { } market
            || trade.Contract.ClaimForFormulas(market) is not { Summary.NeedsSteps: true }
        )
        {
            return null;
        }

        PriceResult usual = Pricer.Price(
            trade,
            new() { Method = PricingMethod.Analytic, Tolerance = options.Tolerance }
        );
        return Compare(usual, tight, trade, options);
    }

    /// <summary>Null if there is no formula, or it is too loose to be the reference.</summary>
    private static PriceResult? TightFormula(Trade trade, PricingOptions judged)
    {
        var options = new PricingOptions
        {
            Method = PricingMethod.Analytic,
            Tolerance = judged.Tolerance / FormulaTightening,
            Greeks = judged.Greeks,
        };
        PriceResult formula = Pricer.Price(trade, options);
        return formula.HasValue && formula.Error <= judged.Tolerance * trade.Size / ReferenceTightening
            ? formula
            : null;
    }

    /// <summary>On two assets only the default scheme can afford a far finer grid.</summary>
    private static PriceResult FinerSolve(Trade trade, PricingOptions judged)
    {
        bool takesOtherScheme = trade.Market is not null && judged.Scheme != Scheme.CrankNicolson;
        var options = new PricingOptions
        {
            Method = PricingMethod.Pde,
            Tolerance = judged.Tolerance / ReferenceTightening,
            Scheme = takesOtherScheme ? Scheme.CrankNicolson : Scheme.Auto,
            Greeks = judged.Greeks,
        };
        return Pricer.Price(trade, options);
    }
}
