using PdeBinaries.Markets;
using PdeBinaries.Plotting.Drawing;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

namespace PdeBinaries.Plotting;

/// <summary>The figures of the project's gallery, each computed afresh.</summary>
public static class Gallery
{
    private static readonly Market GaoWeiA = new(spot: 10, rate: 0.1, volatility: 0.4), GaoWeiB = new(spot: 10.5, rate: 0.05, volatility: 0.1);
    private static readonly Market Equity = new(spot: 100, rate: 0.05, volatility: 0.25, yield: 0.02);
    private static readonly Option CashCall = Binary.CashOrNothing(OptionType.Call, 10, 1), CashPut = Binary.CashOrNothing(OptionType.Put, 10, 1);
    private static readonly Option AssetCall = Binary.AssetOrNothing(OptionType.Call, 10, 1), AssetPut = Binary.AssetOrNothing(OptionType.Put, 10, 1);
    private static readonly PricingOptions ByPde = new() { Method = PricingMethod.Pde };

    /// <summary>Each figure with its file's name, less the extension. A figure is computed when the enumeration reaches it.</summary>
    public static IEnumerable<(string Name, Figure Figure)> Figures()
    {
        yield return ("gao-wei-1", new(InAndOut(CashCall, "Fig. 1a: European cash call"), InAndOut(AssetCall, "Fig. 1b: European asset call")));
        yield return ("gao-wei-2", new(InAndOut(CashPut, "Fig. 2a: European cash put"), InAndOut(AssetPut, "Fig. 2b: European asset put")));
        yield return ("gao-wei-3-4", new(
            BothExercises(CashCall.DownAndIn(6), GaoWeiA, "Fig. 3: down-and-in cash call", 2, 16),
            BothExercises(CashPut.UpAndIn(15), GaoWeiA, "Fig. 4: up-and-in cash put", 5, 28)));
        yield return ("gao-wei-5-8", new(
            BothExercises(CashPut.UpAndOut(15), GaoWeiB, "Fig. 5: up-and-out cash put", 6, 16),
            BothExercises(AssetPut.UpAndOut(15), GaoWeiB, "Fig. 6: up-and-out asset put", 6, 16),
            BothExercises(CashCall.DownAndOut(6), GaoWeiB, "Fig. 7: down-and-out cash call", 5, 14),
            BothExercises(AssetCall.DownAndOut(6), GaoWeiB, "Fig. 8: down-and-out asset call", 5, 14)));
        var nearBarrier = new Trade(CashPut.American().UpAndOut(11), GaoWeiB);
        yield return ("premium", Figure.Join(
            PremiumPlots.Parts(nearBarrier, $"American up-and-out cash put ({Terms(GaoWeiB)})", 8.5, 11.3),
            PremiumPlots.Slope(PremiumSplit.Of(nearBarrier), "The slope that its local-time term integrates")));
        yield return ("theorem-1", new(PrintedAndCorrected(nearBarrier)));
        yield return ("greeks", Figure.Join(new[] { Measure.Value, Measure.Delta, Measure.Gamma, Measure.Vega }.Select(measure =>
            SpotPlots.Curve(new(Vanilla.Call(100, 0.25).UpAndOut(125), Equity), $"Three-month up-and-out call: {measure.ToString().ToLowerInvariant()}", measure, 75, 130))));
        yield return ("double-boundary", BoundaryPlots.Region(
            ExerciseBoundary.Of(new(Vanilla.Put(100, 5).American(), new Market(100, -0.012, 0.1, -0.02))), "American put with two boundaries (r = −1.2%, q = −2%, σ = 10%)"));
        yield return ("convergence", Convergence());
        yield return ("higher-order-binaries", new(HigherOrders()));
        yield return ("asian-limit", new(AsianLimit()));
        double[] spots = SpotPlots.Even(60, 160, 51);
        yield return ("two-asset-surface", SpotPlots.Surface(
            ValueSurface.Of(Rainbow.Create(RainbowPayoff.CallOnMin, 100, 1), new([100, 100], 0.05, [0.2, 0.3], [0.5]), spots, spots, new() { Tolerance = 1e-5 }),
            "Call on the minimum (K = 100, T = 1, r = 5%, σ = 20% and 30%, ρ = 0.5)"));
    }

    private static string Terms(Market market) =>
        FormattableString.Invariant($"r = {100 * market.Rate.Forward(0):0}%, σ = {100 * Math.Sqrt(market.Variance.Forward(0)):0}%, T = 1");

    /// <summary>Each option by PDE as a line, and by formula as markers.</summary>
    private static Panel Compared(string title, Market market, double lowest, double highest, params (string Name, Option Option)[] options)
    {
        ValueCurve Curve(Option option, PricingMethod method) => ValueCurve.Of(new(option, market), lowest, highest, new() { Method = method });
        Series[] series =
        [
            .. options.Select((each, i) => new Series(each.Name, SpotPlots.Read(SpotPlots.Line(Curve(each.Option, PricingMethod.Pde))), each.Name == "no barrier" ? Stroke.Dashed : Stroke.Line, i)),
            .. options.Select((each, i) => new Series(null, SpotPlots.Read(SpotPlots.Markers(Curve(each.Option, PricingMethod.Analytic))), Stroke.Markers, i)),
        ];
        return new($"{title} ({Terms(market)})", "spot", "value (lines: PDE, markers: formula)", series)
        {
            XLevels = Curve(options[0].Option, PricingMethod.Analytic).Levels,
            XRange = (lowest, highest),
        };
    }

    /// <summary>Gao and Wei give no terms for their Figures 1 and 2, so these take the market of Figures 3 and 4.</summary>
    private static Panel InAndOut(Option option, string title) => option.Type == OptionType.Call
        ? Compared(title, GaoWeiA, 3, 18, ("down-and-out", option.DownAndOut(8)), ("down-and-in", option.DownAndIn(8)), ("no barrier", option))
        : Compared(title, GaoWeiA, 2, 22, ("up-and-out", option.UpAndOut(12)), ("up-and-in", option.UpAndIn(12)), ("no barrier", option));

    private static Panel BothExercises(Option option, Market market, string title, double lowest, double highest) =>
        Compared(title, market, lowest, highest, ("American", option.American()), ("European", option));

    private static Panel PrintedAndCorrected(Trade trade)
    {
        var curve = ValueCurve.Of(trade, 9.8, 11.1, ByPde);
        (double, double)[] Sum(LocalTimeDensity density, int points) =>
        [
            .. SpotPlots.Even(curve.Lowest, 11 - 1e-9, points).Select(spot => PremiumSplit.Of(new(trade.Contract, trade.Market!.WithSpot(spot)), density: density) is var split
                ? (spot, split.European!.Value.Value + split.Carry!.Value.Value + split.LocalTime!.Value.Value)
                : default),
        ];
        Series[] series =
        [
            new("direct PDE price", SpotPlots.Read(SpotPlots.Line(curve)), Stroke.Line),
            new("as printed (free density)", Sum(LocalTimeDensity.AsPrinted, 61), Stroke.Dashed, 1),
            new("corrected (killed density)", Sum(LocalTimeDensity.Killed, 19), Stroke.Markers, 2),
        ];
        return new($"Theorem 1: American up-and-out cash put ({Terms(GaoWeiB)})", "spot", "value", series) { XLevels = curve.Levels, XRange = (curve.Lowest, curve.Highest) };
    }

    private static Figure Convergence()
    {
        var binary = new Trade(CashPut.UpAndOut(12), GaoWeiB.WithSpot(10));
        var good = ConvergenceStudy.Of(binary, new() { Schemes = [Scheme.Auto, Scheme.CrankNicolson, Scheme.TrBdf2], Extrapolated = true, Levels = 5 });
        var bad = ConvergenceStudy.Of(new(CashPut, GaoWeiB.WithSpot(9.565)), new() { Schemes = [Scheme.CrankNicolson, Scheme.UndampedCrankNicolson], Unaligned = true, Coarsest = new(129, 4), Levels = 6 });
        var american = ConvergenceStudy.Of(new(Vanilla.Put(100, 1).American(), Equity), new() { Schemes = [Scheme.TrBdf2], Obstacles = [ObstacleSolver.Direct, ObstacleSolver.Psor], Levels = 5 });
        return Figure.Join(
            ConvergencePlots.ErrorAgainstGrid(good, "Up-and-out cash put: each scheme, raw and extrapolated"),
            ConvergencePlots.ErrorAgainstGrid(bad, "Cash put drifting onto its strike: without damping or an aligned grid"),
            ConvergencePlots.ErrorAgainstGrid(american, "American put: each complementarity solver"),
            ConvergencePlots.ErrorAgainstTime(american, "American put: error against time spent"));
    }

    private static Panel HigherOrders()
    {
        Series Order(int order)
        {
            int[] each = [.. Enumerable.Range(1, order)];
            Contract binary = Binary.HigherOrder(each.Select(i => (double)i / order), each.Select(i => 96.0 + i), each.Select(_ => Side.Above), Payoff.Cash());
            ConvergenceLadder ladder = ConvergenceStudy.Of(new(binary, Equity), new() { Schemes = [Scheme.CrankNicolson], Coarsest = new(65, 60) }).Ladders[0];
            return new($"{order} date{(order > 1 ? "s" : "")}", [.. ladder.Rungs.Select(rung => ((double)rung.Nodes, rung.Error))], Stroke.LineAndMarkers, order - 1);
        }

        return ConvergencePlots.WithSlopes(new("Bond binaries of orders 1 to 5: Crank-Nicolson against the formula", "nodes", "error", [.. Enumerable.Range(1, 5).Select(Order)]));
    }

    private static Panel[] AsianLimit()
    {
        double Price(Contract contract, PricingMethod method) => Pricer.Price(contract, Equity, new() { Method = method, Tolerance = 1e-8 }).Value;
        (double X, double Y)[] Discrete(PricingMethod method) =>
            [.. Enumerable.Range(0, 10).Select(power => 1 << power).Select(count => ((double)count, Price(Asian.Geometric(OptionType.Call, 100, Enumerable.Range(1, count).Select(i => (double)i / count), 1), method)))];
        double limit = Price(Asian.ContinuousGeometric(OptionType.Call, 100, 1), PricingMethod.Analytic);
        Series[] discrete = [new("discrete, PDE", Discrete(PricingMethod.Pde), Stroke.Line), new("discrete, formula", Discrete(PricingMethod.Analytic), Stroke.Markers, 1)];
        return
        [
            new("Geometric Asian call (spot = K = 100, T = 1, r = 5%, q = 2%, σ = 25%)", "fixings", "value", [.. discrete, new("continuous", [(1, limit), (512, limit)], Stroke.Dashed, 2)]) { LogX = true },
            ConvergencePlots.WithSlopes(new("Its distance from the continuous Asian", "fixings", "discrete minus continuous", [.. discrete.Select(series => series with
            {
                Points = [.. series.Points.Select(point => (point.X, point.Y - limit))],
            })])),
        ];
    }
}
