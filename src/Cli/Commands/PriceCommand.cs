using System.CommandLine;
using PdeBinaries.Cli.Results;
using PdeBinaries.Cli.Trades;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Commands;

internal sealed class PriceCommand()
    : BookCommand(
        "price",
        "Prices each trade, with an error bar.",
        "pdebin price trades.csv --market market.csv --greeks --output prices.xlsx",
        "pdebin price --product binary --type put --pays cash --strike 10 --expiry 1 --spot 10.5 --rate 5% --vol 10%"
    )
{
    private static readonly string[] GreekColumns =
    [
        "delta",
        "gamma",
        "theta",
        "vega",
        "rho",
        "delta_error",
        "gamma_error",
        "theta_error",
        "vega_error",
        "rho_error",
        "yield_rho",
        "yield_rho_error",
    ];

    private readonly PricingFlags pricing = new();
    private readonly Option<bool> greeks = Flag.CreateSwitch(
        "--greeks",
        "Add delta, gamma, theta, vega, rho and yield_rho, each with its error."
    );

    protected override IEnumerable<System.CommandLine.Option> Flags => [pricing.Method, .. pricing.ForPde, greeks];

    protected override Job Plan(ParseResult call, Host host)
    {
        PricingOptions options = pricing.Read(call) with { Greeks = call.GetValue(greeks) };
        string[] columns = options.Greeks
            ? ["price", "error", "method", .. GreekColumns]
            : ["price", "error", "method"];
        return new(columns, Price) { ValuesPositions = true };

        void Price(BookTrade entry, ResultRows rows)
        {
            PriceResult result = Pricer.Price(entry.Trade, entry.Adjust(options));
            if (result.HasValue && rows.HasValue && entry.ReadQuantity() is { } quantity)
            {
                rows.SetValue(quantity * result.Value, Math.Abs(quantity) * result.Error);
            }
            else if (!rows.HasValue)
            {
                entry.WarnIfPosition();
            }

            AddRow(result, rows);
        }
    }

    private static void AddRow(PriceResult result, ResultRows rows)
    {
        if (!result.HasValue)
        {
            rows.Add(result.Status, result.Message);
            return;
        }

        Cell price = Cell.Estimate(result.Value, result.Error);
        Cell error = Cell.Error(result.Error);
        Cell method = result.Method == PricingMethod.Pde ? "pde" : "analytic";
        if (result.Greeks is { } greeks)
        {
            rows.Add(
                result.Status,
                result.Message,
                price,
                error,
                method,
                PerAsset(greeks.Deltas),
                PerAsset(greeks.Gammas),
                greeks.Theta,
                PerAsset(greeks.Vegas),
                greeks.Rho,
                ErrorPerAsset(greeks.Errors.Deltas),
                ErrorPerAsset(greeks.Errors.Gammas),
                Cell.Error(greeks.Errors.Theta),
                ErrorPerAsset(greeks.Errors.Vegas),
                Cell.Error(greeks.Errors.Rho),
                PerAsset(greeks.YieldRhos),
                ErrorPerAsset(greeks.Errors.YieldRhos)
            );
        }
        else
        {
            rows.Add(result.Status, result.Message, price, error, method);
        }
    }

    private static Cell ErrorPerAsset(IReadOnlyList<double> errors) =>
        errors is [double only] ? Cell.Error(only) : Cell.Errors(errors);

    private static Cell PerAsset(IReadOnlyList<double> values) => values is [double only] ? only : Cell.List(values);
}
