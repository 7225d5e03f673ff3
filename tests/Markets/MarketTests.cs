using PdeBinaries.Markets;

namespace PdeBinaries.Tests.Markets;

public class MarketTests
{
    private static readonly Market Flat = new(100, 0.05, 0.2);

    [Fact]
    public void A_curve_returns_its_zero_rates_and_continues_its_last_forward()
    {
        TermStructure rate = Flat.WithRateCurve([1, 2], [0.02, 0.03]).Rate;
        Assert.Equal(0.02 * 0.5, rate.Integral(0, 0.5), 1e-15);
        Assert.Equal(0.03 * 2, rate.Integral(0, 2), 1e-15);
        Assert.Equal(0.04, rate.Forward(7), 1e-15);
    }

    [Fact]
    public void Negative_forward_variance_is_refused_with_its_two_dates()
    {
        var fault = Assert.Throws<InvalidInputException>(() => Flat.WithVolatilityCurve([0.5, 1.25], [0.4, 0.2]));
        Assert.Equal("vol_curve", fault.Field);
        Assert.Contains("0.5 and 1.25", fault.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Past_and_zero_dividends_are_dropped()
    {
        Market market = Flat.WithDividends(dates: [-0.1, 0, 0.3, 0.5], amounts: [1, 1, 0, 2]);
        Assert.Equal([new Dividend(0.5, 2)], market.Dividends);
    }

    [Fact]
    public void A_volatility_grid_has_knots_only_where_it_bends_in_time()
    {
        double[][] rows =
        [
            [0.2, 0.3],
            [0.25, 0.3],
            [0.3, 0.3],
            [0.3, 0.3],
            [0.3, 0.3],
        ];
        Assert.Equal([0, 2, 4], LocalVolatility.FromGrid([0, 1, 2, 3, 4], [80, 120], rows).Knots);
    }

    [Fact]
    public void A_volatility_grid_meets_its_values_without_overshoot_and_is_flat_outside()
    {
        var surface = LocalVolatility.FromGrid(
            [0, 1],
            [80, 100, 120],
            [
                [0.4, 0.2, 0.2],
                [0.3, 0.1, 0.2],
            ]
        );
        Assert.Equal(0.15, surface.At(100, 0.5), 1e-15);
        Assert.Equal(0.2, surface.At(107, 0), 1e-15);
        Assert.Equal(0.3, surface.At(1, 9), 1e-15);
        Assert.InRange(surface.At(90, 0), 0.2, 0.4);
    }

    [Fact]
    public void Calendar_dates_count_actual_days()
    {
        var today = new DateOnly(2027, 7, 12);
        Assert.Equal(366 / 365.0, new ValuationDate(today).YearsTo(today.AddYears(1)));
        Assert.Equal(366 / 360.0, new ValuationDate(today, DayCount.Actual360).YearsTo(today.AddYears(1)));
    }

    [Fact]
    public void Impossible_correlations_are_refused_and_singular_ones_taken()
    {
        var fault = Assert.Throws<InvalidInputException>(() => ThreeAssets([0.9, 0.9, -0.9]));
        Assert.Equal("correlations", fault.Field);
        Assert.Equal(-0.5, ThreeAssets([-0.5, -0.5, -0.5]).Correlation(2, 1));

        static MultiAssetMarket ThreeAssets(double[] correlations) =>
            new(spots: [1, 1, 1], rate: 0, volatilities: [1, 1, 1], correlations);
    }
}
