using PdeBinaries.Markets;
using PdeBinaries.Plotting.Drawing;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

namespace PdeBinaries.Plotting;

/// <summary>The figures of the project's gallery, each computed afresh.</summary>
public static class Gallery
{
    private static readonly Market Equity = new(spot: 100, rate: 0.05, volatility: 0.25, yield: 0.02);

    /// <summary>
    /// Each figure with its file's name, less the extension. A figure is computed when the enumeration reaches it.
    /// </summary>
    public static IEnumerable<(string Name, Figure Figure)> Figures()
    {
        yield return ("gao-wei-1", GaoWeiFigures.EuropeanCalls());
        yield return ("gao-wei-2", GaoWeiFigures.EuropeanPuts());
        yield return ("gao-wei-3-4", GaoWeiFigures.KnockIns());
        yield return ("gao-wei-5-8", GaoWeiFigures.KnockOuts());
        yield return ("premium", GaoWeiFigures.Premium());
        yield return ("theorem-1", GaoWeiFigures.TheoremOne());
        yield return ("greeks", BarrierGreeks());
        yield return ("double-boundary", DoubleBoundary());
        yield return ("convergence", Convergence());
        yield return ("higher-order-binaries", HigherOrderBinaries());
        yield return ("asian-limit", AsianLimit());
        yield return ("two-asset-surface", TwoAssetSurface());
        yield return ("two-asset-exercise", TwoAssetExercise());
    }

    private static Figure BarrierGreeks()
    {
        var trade = new Trade(Vanilla.Call(100, 0.25).UpAndOut(125), Equity);
        Measure[] measures = [Measure.Value, Measure.Delta, Measure.Gamma, Measure.Vega];
        return Figure.Join(measures.Select(Draw));

        Figure Draw(Measure measure)
        {
            string title = $"Three-month up-and-out call: {SpotPlots.Label(measure)}";
            return SpotPlots.Curve(trade, title, measure, lowest: 75, highest: 130);
        }
    }

    private static Figure DoubleBoundary()
    {
        var market = new Market(spot: 100, rate: -0.012, volatility: 0.1, yield: -0.02);
        var boundary = ExerciseBoundary.Of(new(Vanilla.Put(100, 5).American(), market));
        return BoundaryPlots.Region(boundary, "American put with two boundaries (r = −1.2%, q = −2%, σ = 10%)");
    }

    private static Figure Convergence()
    {
        Option cashPut = GaoWeiFigures.CashPut;
        Market market = GaoWeiFigures.KnockOutMarket;
        var regular = ConvergenceStudy.Of(
            new(cashPut.UpAndOut(12), market.WithSpot(10)),
            new()
            {
                Schemes = [Scheme.Auto, Scheme.CrankNicolson, Scheme.TrBdf2],
                Extrapolated = true,
                Levels = 5,
            }
        );
        var irregular = ConvergenceStudy.Of(
            new(cashPut, market.WithSpot(9.565)),
            new()
            {
                Schemes = [Scheme.CrankNicolson, Scheme.UndampedCrankNicolson],
                Unaligned = true,
                Coarsest = new(129, 4),
                Levels = 6,
            }
        );
        var american = ConvergenceStudy.Of(
            new(Vanilla.Put(100, 1).American(), Equity),
            new()
            {
                Schemes = [Scheme.TrBdf2],
                Obstacles = [ObstacleSolver.Direct, ObstacleSolver.Psor],
                Levels = 5,
            }
        );
        return Figure.Join(
            ConvergencePlots.ErrorAgainstGrid(regular, "Up-and-out cash put: each scheme, raw and extrapolated"),
            ConvergencePlots.ErrorAgainstGrid(
                irregular,
                "Cash put drifting onto its strike: without damping or an aligned grid"
            ),
            ConvergencePlots.ErrorAgainstGrid(american, "American put: each complementarity solver"),
            ConvergencePlots.ErrorAgainstTime(american, "American put: error against time spent")
        );
    }

    private static Figure HigherOrderBinaries()
    {
        const string Title = "Bond binaries of orders 1 to 5: Crank-Nicolson against the formula";
        Series[] series = [.. Enumerable.Range(1, 5).Select(BondBinaryErrors)];
        return new(ConvergencePlots.WithSlopes(new Panel(Title, "nodes", "error", series)));
    }

    private static Series BondBinaryErrors(int order)
    {
        IEnumerable<double> levels = Enumerable.Range(1, order).Select(i => 96.0 + i);
        Contract binary = Binary.HigherOrder(
            EvenDates(order),
            levels,
            Enumerable.Repeat(Side.Above, order),
            Payoff.Cash()
        );
        var options = new ConvergenceOptions { Schemes = [Scheme.CrankNicolson], Coarsest = new(65, 60) };
        ConvergenceLadder ladder = ConvergenceStudy.Of(new(binary, Equity), options).Ladders[0];
        (double, double)[] errors = [.. ladder.Rungs.Select(rung => ((double)rung.Nodes, rung.Error))];
        return new(order == 1 ? "1 date" : $"{order} dates", errors, Stroke.LineAndMarkers, Colour: order - 1);
    }

    private static Figure AsianLimit()
    {
        int[] fixingCounts = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512];
        double limit = AccuratePrice(Asian.ContinuousGeometric(OptionType.Call, 100, 1), PricingMethod.Analytic);
        Series[] discrete =
        [
            new("discrete, PDE", DiscreteAsians(fixingCounts, PricingMethod.Pde), Stroke.Line),
            new(
                "discrete, formula",
                DiscreteAsians(fixingCounts, PricingMethod.Analytic),
                Stroke.Markers,
                Palette.Vermilion
            ),
        ];
        var continuous = new Series(
            "continuous",
            [(fixingCounts[0], limit), (fixingCounts[^1], limit)],
            Stroke.Dashed,
            Palette.Green
        );
        var values = new Panel(
            "Geometric Asian call (spot = K = 100, T = 1, r = 5%, q = 2%, σ = 25%)",
            "fixings",
            "value",
            [.. discrete, continuous]
        )
        {
            LogX = true,
        };
        var distances = new Panel(
            "Its distance from the continuous Asian",
            "fixings",
            "discrete minus continuous",
            [.. discrete.Select(LessLimit)]
        );
        return new(values, ConvergencePlots.WithSlopes(distances));

        Series LessLimit(Series series) =>
            series with
            {
                Points = [.. series.Points.Select(point => (point.X, point.Y - limit))],
            };
    }

    private static (double X, double Y)[] DiscreteAsians(int[] fixingCounts, PricingMethod method)
    {
        return [.. fixingCounts.Select(count => ((double)count, Price(count)))];

        double Price(int count) => AccuratePrice(Asian.Geometric(OptionType.Call, 100, EvenDates(count), 1), method);
    }

    private static double AccuratePrice(Contract contract, PricingMethod method) =>
        Pricer.Price(contract, Equity, new() { Method = method, Tolerance = 1e-8 }).Value;

    /// <summary>Evenly spaced dates, of which the last is in a year.</summary>
    private static IEnumerable<double> EvenDates(int count) =>
        Enumerable.Range(1, count).Select(i => (double)i / count);

    private static Figure TwoAssetExercise()
    {
        var market = new MultiAssetMarket([100, 100], rate: 0.05, [0.2, 0.3], [0.3], yields: [0.1, 0.1]);
        Rainbow call = Rainbow.Create(RainbowPayoff.CallOnMax, strike: 100, expiry: 1).American();
        const string Title = "American call on the maximum (K = 100, T = 1, r = 5%, q = 10%)";
        return ExerciseMapPlots.Region(ExerciseMap.Of(new(call, market)), Title);
    }

    private static Figure TwoAssetSurface()
    {
        var rainbow = Rainbow.Create(RainbowPayoff.CallOnMin, 100, 1);
        var market = new MultiAssetMarket(spots: [100, 100], rate: 0.05, volatilities: [0.2, 0.3], correlations: [0.5]);
        double[] spots = Sampling.Even(60, 160, count: 51);
        var surface = ValueSurface.Of(rainbow, market, spots, spots, new() { Tolerance = 1e-5 });
        return SpotPlots.Surface(surface, "Call on the minimum (K = 100, T = 1, r = 5%, σ = 20% and 30%, ρ = 0.5)");
    }
}
