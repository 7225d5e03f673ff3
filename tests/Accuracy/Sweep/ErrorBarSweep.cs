using System.Diagnostics;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>
/// Measures whether the PDE's error bars hold: against the formula or, without one, a far finer solve by another
/// scheme.
/// </summary>
internal static class ErrorBarSweep
{
    /// <summary>A reference should be this many times tighter than the price that it judges.</summary>
    private const double ReferenceTightening = 20;

    /// <summary>A formula is cheap, so it is asked to be this many times tighter.</summary>
    private const double FormulaTightening = 1000;

    public static SweepOutcome[] Run(int trades, double tolerance, int seed, string[]? families = null)
    {
        families ??= RandomTrades.Families;
        var outcomes = new SweepOutcome[trades];
        void JudgeTrade(int i) =>
            outcomes[i] = DrawAndJudge(families[i % families.Length], new Draw(seed, i), tolerance);

        Parallel.For(0, trades, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, JudgeTrade);
        return outcomes;
    }

    private static SweepOutcome DrawAndJudge(string family, Draw draw, double tolerance)
    {
        Trade trade = RandomTrades.Of(family, draw);
        try
        {
            return Judge(family, draw.Flags, trade, tolerance);
        }
        catch (Exception fault)
        {
            // The flags let the reader run the trade again.
            throw new InvalidOperationException(draw.Flags, fault);
        }
    }

    private static SweepOutcome Judge(string family, string flags, Trade trade, double tolerance)
    {
        long start = Stopwatch.GetTimestamp();
        PriceResult pde = Pricer.Price(trade, new() { Method = PricingMethod.Pde, Tolerance = tolerance });
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        PriceResult? formula = TightFormula(trade, tolerance);
        PriceResult reference = formula ?? FinerSolve(trade, tolerance);
        var outcome = new SweepOutcome(family, flags, pde.Status, ByFormula: formula is not null, seconds);
        if (!pde.HasValue || !reference.HasValue)
        {
            return outcome;
        }

        double allowed = tolerance * trade.Size;
        return outcome with
        {
            ClaimedError = pde.Error / allowed,
            Distance = Math.Abs(pde.Value - reference.Value) / allowed,
            ReferenceError = reference.Error / allowed,
        };
    }

    /// <summary>Null if there is no formula, or it is too loose to be the reference.</summary>
    private static PriceResult? TightFormula(Trade trade, double tolerance)
    {
        var options = new PricingOptions { Method = PricingMethod.Analytic, Tolerance = tolerance / FormulaTightening };
        PriceResult formula = Pricer.Price(trade, options);
        return formula.HasValue && formula.Error <= tolerance * trade.Size / ReferenceTightening ? formula : null;
    }

    private static PriceResult FinerSolve(Trade trade, double tolerance)
    {
        var options = new PricingOptions
        {
            Method = PricingMethod.Pde,
            Tolerance = tolerance / ReferenceTightening,
            Scheme = Scheme.CrankNicolson,
        };
        return Pricer.Price(trade, options);
    }
}
