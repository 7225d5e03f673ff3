using System.Diagnostics;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>One trade of a sweep. The errors are in tolerances.</summary>
/// <param name="Family">The kind of trade.</param>
/// <param name="Flags">The trade, as flags for the tool.</param>
/// <param name="Status">The PDE's status.</param>
/// <param name="Claimed">The PDE's error bar.</param>
/// <param name="Distance">How far the PDE is from the reference.</param>
/// <param name="Doubt">The reference's own error bar.</param>
/// <param name="ByFormula">Whether the reference is a formula.</param>
/// <param name="Seconds">The time that the PDE took.</param>
internal sealed record SweepOutcome(string Family, string Flags, PriceStatus Status, double Claimed, double Distance, double Doubt, bool ByFormula, double Seconds)
{
    public bool IsOk => Status == PriceStatus.Ok;

    /// <summary>The least that the true error can be.</summary>
    public double Miss => Math.Max(0, Distance - Doubt);

    public bool IsCovered => Miss <= Claimed;

    /// <summary>Whether the reference is too loose to judge a price at this tolerance.</summary>
    public bool IsUnjudged => !(Doubt <= 0.5);
}

/// <summary>Measures whether the PDE's error bars hold: against the formula or, without one, a far finer solve by another scheme.</summary>
internal static class ErrorBarSweep
{
    public static SweepOutcome[] Run(int trades, double tolerance, int seed, string[]? families = null)
    {
        families ??= RandomTrades.Families;
        var outcomes = new SweepOutcome[trades];
        Parallel.For(0, trades, new() { MaxDegreeOfParallelism = Environment.ProcessorCount }, i => outcomes[i] = Judge(families[i % families.Length], new(seed, i), tolerance));
        return outcomes;
    }

    private static SweepOutcome Judge(string family, Draw draw, double tolerance)
    {
        Trade trade = RandomTrades.Of(family, draw);
        try
        {
            long start = Stopwatch.GetTimestamp();
            PriceResult pde = Pricer.Price(trade, new() { Method = PricingMethod.Pde, Tolerance = tolerance });
            double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds, allowed = tolerance * trade.Size;
            PriceResult reference = Pricer.Price(trade, new() { Method = PricingMethod.Analytic, Tolerance = tolerance / 1000 });
            bool byFormula = reference.HasValue && reference.Error <= allowed / 20;
            reference = byFormula ? reference : Pricer.Price(trade, new() { Method = PricingMethod.Pde, Tolerance = tolerance / 20, Scheme = Scheme.CrankNicolson });
            return pde.HasValue && reference.HasValue
                ? new(family, draw.Flags, pde.Status, pde.Error / allowed, Math.Abs(pde.Value - reference.Value) / allowed, reference.Error / allowed, byFormula, seconds)
                : new(family, draw.Flags, pde.Status, 0, 0, double.PositiveInfinity, byFormula, seconds);
        }
        catch (Exception fault)
        {
            throw new InvalidOperationException(draw.Flags, fault);
        }
    }
}
