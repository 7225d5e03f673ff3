using System.CommandLine;
using PdeBinaries.Cli.Results;
using PdeBinaries.Cli.Trades;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Commands;

internal sealed class CheckCommand()
    : BookCommand(
        "check",
        "Prices each trade by PDE and by formula, and says whether the two agree within their errors.",
        "pdebin check examples/barrier-binaries.csv",
        "pdebin check book.csv --scheme crank-nicolson --obstacle psor --tolerance 1e-4"
    )
{
    /// <summary>The fraction of a trade's size by which two right answers may differ through rounding alone.</summary>
    private const double Rounding = 1e-13;

    private readonly PricingFlags pricing = new();

    protected override IEnumerable<System.CommandLine.Option> Flags => pricing.ForPde;

    /// <summary>Whether two prices differ by no more than their errors and rounding.</summary>
    public static bool Agree((double Value, double Error) first, (double Value, double Error) second, double size) =>
        Math.Abs(first.Value - second.Value) <= first.Error + second.Error + (Rounding * size);

    protected override Job Plan(ParseResult call, Host host)
    {
        PricingOptions byPde = pricing.Read(call) with { Method = PricingMethod.Pde };
        var byFormula = new PricingOptions { Method = PricingMethod.Analytic, Tolerance = byPde.Tolerance };
        return new(["pde", "pde_error", "analytic", "analytic_error", "difference"], Check);

        void Check(BookTrade entry, ResultRows rows)
        {
            PriceResult pde = Pricer.Price(entry.Trade, entry.Adjust(byPde));
            PriceResult formula = Pricer.Price(entry.Trade, entry.Adjust(byFormula));
            AddRow(pde, formula, entry.Trade.Size, rows);
        }
    }

    private static void AddRow(PriceResult pde, PriceResult formula, double size, ResultRows rows)
    {
        PriceStatus status = Worse(pde.Status, formula.Status);
        string? message = Reasons(pde, formula);
        Cell difference = Cell.Empty;
        if (pde.HasValue && formula.HasValue)
        {
            difference = Cell.Error(pde.Value - formula.Value);
            if (!Agree((pde.Value, pde.Error), (formula.Value, formula.Error), size))
            {
                status = PriceStatus.Failed;
                message = "the engines disagree: the difference is larger than their two errors together";
            }
        }

        rows.Add(status, message, Value(pde), Error(pde), Value(formula), Error(formula), difference);
        bool onlyOneEngineApplies = status == PriceStatus.Unsupported && (pde.HasValue || formula.HasValue);
        if (onlyOneEngineApplies)
        {
            rows.CountAsOk();
        }
    }

    private static PriceStatus Worse(PriceStatus first, PriceStatus second) =>
        Severity(first) >= Severity(second) ? first : second;

    /// <summary>Inexact ranks above unsupported, which does not count against the exit code here.</summary>
    private static int Severity(PriceStatus status) =>
        status switch
        {
            PriceStatus.Ok => 0,
            PriceStatus.Unsupported => 1,
            PriceStatus.Inexact => 2,
            _ => 3,
        };

    private static string? Reasons(PriceResult pde, PriceResult formula) =>
        (pde.Message, formula.Message) switch
        {
            (null, null) => null,
            (null, string reason) => $"analytic: {reason}",
            (string reason, null) => $"pde: {reason}",
            (string first, string second) => first == second ? first : $"pde: {first}; analytic: {second}",
        };

    private static Cell Value(PriceResult result) =>
        result.HasValue ? Cell.Estimate(result.Value, result.Error) : Cell.Empty;

    private static Cell Error(PriceResult result) => result.HasValue ? Cell.Error(result.Error) : Cell.Empty;
}
