using System.CommandLine;
using PdeBinaries.Cli.Results;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Commands;

internal sealed class CheckCommand() : BookCommand(
    "check",
    "Prices each trade by PDE and by formula, and says whether the two agree within their errors.",
    "pdebin check examples/barrier-binaries.csv",
    "pdebin check book.csv --scheme crank-nicolson --obstacle psor --tolerance 1e-4")
{
    /// <summary>The fraction of a trade's size by which two right answers may differ through rounding alone.</summary>
    private const double Rounding = 1e-13;

    private readonly PricingFlags pricing = new();

    protected override IEnumerable<System.CommandLine.Option> Flags => pricing.ForPde;

    /// <summary>The verdict on two prices, each with its error.</summary>
    public static bool Agree((double Value, double Error) first, (double Value, double Error) second, double size) =>
        Math.Abs(first.Value - second.Value) <= first.Error + second.Error + (Rounding * size);

    protected override Job Plan(ParseResult call, Host host)
    {
        PricingOptions byPde = pricing.Read(call) with { Method = PricingMethod.Pde };
        var byFormula = new PricingOptions { Method = PricingMethod.Analytic, Tolerance = byPde.Tolerance };
        return new(
            ["pde", "pde_error", "analytic", "analytic_error", "difference"],
            (trade, rows) => Add(Pricer.Price(trade.Trade, byPde), Pricer.Price(trade.Trade, byFormula), trade.Trade.Size, rows));
    }

    private static void Add(PriceResult pde, PriceResult formula, double size, ResultRows rows)
    {
        bool both = pde.HasValue && formula.HasValue;
        (PriceStatus status, string? message) = both && !Agree((pde.Value, pde.Error), (formula.Value, formula.Error), size)
            ? (PriceStatus.Failed, "the engines disagree: the difference is larger than their two errors together")
            : (Worse(pde.Status, formula.Status), Reasons(pde, formula));
        rows.Add(status, message, Value(pde), Error(pde), Value(formula), Error(formula), both ? Cell.Error(pde.Value - formula.Value) : default);
        if (status == PriceStatus.Unsupported && (pde.HasValue || formula.HasValue))
        {
            rows.Excuse();
        }
    }

    private static PriceStatus Worse(PriceStatus first, PriceStatus second) =>
        first == PriceStatus.Failed || second == PriceStatus.Ok || (first == PriceStatus.Inexact && second != PriceStatus.Failed) ? first : second;

    private static string? Reasons(PriceResult pde, PriceResult formula) => (pde.Message, formula.Message) switch
    {
        (null, null) => null,
        (null, string reason) => $"analytic: {reason}",
        (string reason, null) => $"pde: {reason}",
        (string first, string second) => first == second ? first : $"pde: {first}; analytic: {second}",
    };

    private static Cell Value(PriceResult result) => result.HasValue ? Cell.Estimate(result.Value, result.Error) : default;

    private static Cell Error(PriceResult result) => result.HasValue ? Cell.Error(result.Error) : default;
}
