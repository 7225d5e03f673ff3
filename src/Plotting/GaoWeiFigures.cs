using PdeBinaries.Markets;
using PdeBinaries.Plotting.Drawing;
using PdeBinaries.Products;
using static System.FormattableString;

namespace PdeBinaries.Plotting;

/// <summary>The gallery's figures of Gao and Wei's barrier binaries, numbered as in their paper.</summary>
internal static class GaoWeiFigures
{
    private const string NoBarrier = "no barrier";
    private const double NearBarrier = 11;

    /// <summary>The market of Figures 3 and 4. The paper gives none for Figures 1 and 2, which take this too.</summary>
    private static readonly Market KnockInMarket = new(spot: 10, rate: 0.1, volatility: 0.4);

    private static readonly Option CashCall = Binary.CashOrNothing(OptionType.Call, 10, 1);
    private static readonly Option AssetCall = Binary.AssetOrNothing(OptionType.Call, 10, 1);
    private static readonly Option AssetPut = Binary.AssetOrNothing(OptionType.Put, 10, 1);

    /// <summary>The market of Figures 5 to 8.</summary>
    public static Market KnockOutMarket { get; } = new(spot: 10.5, rate: 0.05, volatility: 0.1);

    public static Option CashPut { get; } = Binary.CashOrNothing(OptionType.Put, 10, 1);

    private static Trade PutNearBarrier => new(CashPut.American().UpAndOut(NearBarrier), KnockOutMarket);

    public static Figure EuropeanCalls() =>
        new(
            DownInAndOut(CashCall, "Fig. 1a: European cash call"),
            DownInAndOut(AssetCall, "Fig. 1b: European asset call")
        );

    public static Figure EuropeanPuts() =>
        new(UpInAndOut(CashPut, "Fig. 2a: European cash put"), UpInAndOut(AssetPut, "Fig. 2b: European asset put"));

    public static Figure KnockIns() =>
        new(
            BothExercises(CashCall.DownAndIn(6), KnockInMarket, "Fig. 3: down-and-in cash call", 2, 16),
            BothExercises(CashPut.UpAndIn(15), KnockInMarket, "Fig. 4: up-and-in cash put", 5, 28)
        );

    public static Figure KnockOuts() =>
        new(
            BothExercises(CashPut.UpAndOut(15), KnockOutMarket, "Fig. 5: up-and-out cash put", 6, 16),
            BothExercises(AssetPut.UpAndOut(15), KnockOutMarket, "Fig. 6: up-and-out asset put", 6, 16),
            BothExercises(CashCall.DownAndOut(6), KnockOutMarket, "Fig. 7: down-and-out cash call", 5, 14),
            BothExercises(AssetCall.DownAndOut(6), KnockOutMarket, "Fig. 8: down-and-out asset call", 5, 14)
        );

    public static Figure Premium() =>
        Figure.Join(
            PremiumPlots.Parts(PutNearBarrier, $"American up-and-out cash put ({Terms(KnockOutMarket)})", 8.5, 11.3),
            PremiumPlots.Slope(PremiumSplit.Of(PutNearBarrier), "The slope that its local-time term integrates")
        );

    /// <summary>The American price, against the sum of its parts as printed and as corrected.</summary>
    public static Figure TheoremOne()
    {
        var curve = ValueCurve.Of(PutNearBarrier, 9.8, 11.1, new() { Method = PricingMethod.Pde });
        var printed = SumsOfParts(LocalTimeDensity.AsPrinted, curve.Lowest, points: 61);
        var corrected = SumsOfParts(LocalTimeDensity.Killed, curve.Lowest, points: 19);
        Series[] series =
        [
            new("direct PDE price", Sampling.ForLine(curve).Points(), Stroke.Line),
            new("as printed (free density)", printed, Stroke.Dashed, Palette.Vermilion),
            new("corrected (killed density)", corrected, Stroke.Markers, Palette.Green),
        ];
        string title = $"Theorem 1: American up-and-out cash put ({Terms(KnockOutMarket)})";
        var panel = new Panel(title, "spot", "value", series)
        {
            XLevels = curve.Levels,
            XRange = (curve.Lowest, curve.Highest),
        };
        return new(panel);
    }

    private static (double X, double Y)[] SumsOfParts(LocalTimeDensity density, double lowest, int points)
    {
        const double JustBelowBarrier = NearBarrier - 1e-9;
        return [.. Sampling.Even(lowest, JustBelowBarrier, points).Select(spot => (spot, SumAt(spot)))];

        double SumAt(double spot)
        {
            var trade = new Trade(PutNearBarrier.Contract, KnockOutMarket.WithSpot(spot));
            var split = PremiumSplit.Of(trade, density: density);
            return split.European!.Value.Value + split.Carry!.Value.Value + split.LocalTime!.Value.Value;
        }
    }

    private static string Terms(Market market)
    {
        double rate = market.Rate.Forward(0);
        double volatility = Math.Sqrt(market.Variance.Forward(0));
        return Invariant($"r = {100 * rate:0}%, σ = {100 * volatility:0}%, T = 1");
    }

    private static Panel DownInAndOut(Option call, string title) =>
        Compared(
            title,
            KnockInMarket,
            lowest: 3,
            highest: 18,
            ("down-and-out", call.DownAndOut(8)),
            ("down-and-in", call.DownAndIn(8)),
            (NoBarrier, call)
        );

    private static Panel UpInAndOut(Option put, string title) =>
        Compared(
            title,
            KnockInMarket,
            lowest: 2,
            highest: 22,
            ("up-and-out", put.UpAndOut(12)),
            ("up-and-in", put.UpAndIn(12)),
            (NoBarrier, put)
        );

    private static Panel BothExercises(Option option, Market market, string title, double lowest, double highest) =>
        Compared(title, market, lowest, highest, ("American", option.American()), ("European", option));

    /// <summary>Each option by PDE as a line, and by formula as markers.</summary>
    private static Panel Compared(
        string title,
        Market market,
        double lowest,
        double highest,
        params (string Name, Option Option)[] options
    )
    {
        List<Series> lines = [];
        List<Series> markers = [];
        for (int i = 0; i < options.Length; i++)
        {
            (string name, Option option) = options[i];
            SpotPrice[] byPde = Sampling.ForLine(Curve(option, PricingMethod.Pde));
            SpotPrice[] byFormula = Sampling.ForMarkers(Curve(option, PricingMethod.Analytic));
            lines.Add(new(name, byPde.Points(), name == NoBarrier ? Stroke.Dashed : Stroke.Line, Colour: i));
            markers.Add(new(Name: null, byFormula.Points(), Stroke.Markers, Colour: i));
        }

        return new($"{title} ({Terms(market)})", "spot", "value (lines: PDE, markers: formula)", [.. lines, .. markers])
        {
            XLevels = Curve(options[0].Option, PricingMethod.Analytic).Levels,
            XRange = (lowest, highest),
        };

        ValueCurve Curve(Option option, PricingMethod method) =>
            ValueCurve.Of(new(option, market), lowest, highest, new() { Method = method });
    }
}
