using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Tests.Analytic;
using static PdeBinaries.Tests.MBinaries.Exact;

namespace PdeBinaries.Tests.MBinaries;

public class RainbowFormulaTests
{
    public static TheoryData<RainbowPayoff> Payoffs => [.. Enum.GetValues<RainbowPayoff>()];

    [Theory]
    [InlineData(0.4)]
    [InlineData(1)]
    [InlineData(-1)]
    public void The_best_of_two_is_one_asset_and_Margrabes_exchange_option(double correlation)
    {
        double first = 100 * Math.Exp(-0.02);
        double second = 90 * Math.Exp(-0.08);
        double variance = 2 * (0.09 + 0.04 - (2 * correlation * 0.06));
        var market = new MultiAssetMarket([100, 90], 0.05, [0.3, 0.2], [correlation], [0.01, 0.04]);
        var best = Rainbow.Create(RainbowPayoff.BestOf, strike: null, expiry: 2);
        Assert.Equal(second + Black(1, first, second, variance), Value(best, market), 1e-11);
    }

    [Theory]
    [MemberData(nameof(Payoffs))]
    public void Ties_on_the_expiry_day_pay_once(RainbowPayoff payoff)
    {
        double[][] ties =
        [
            [100, 100, 100],
            [100, 90, 90],
            [110, 100, 110],
            [90, 110, 100],
        ];
        foreach (double[] spots in ties)
        {
            var market = new MultiAssetMarket(spots, 0.05, [0.2, 0.3, 0.4], [0.1, 0.2, 0.3]);
            Assert.Equal(Pays(payoff, spots, 100), Value(Rainbow.Create(payoff, 100, 0), market), 1e-11);
        }
    }

    [Theory]
    [MemberData(nameof(Payoffs))]
    public void Opposite_assets_with_a_barrier_match_a_sum_over_their_one_factor(RainbowPayoff payoff)
    {
        // The first asset's barrier bounds the factor below, and the second's above.
        const int Points = 20_000;
        double from = (Math.Log(0.7) - 0.005) / 0.3;
        double to = (0.03 - Math.Log(80.0 / 95)) / 0.2;
        double step = (to - from) / Points;
        double sum = 0;
        for (int i = 0; i < Points; i++)
        {
            double z = from + ((i + 0.5) * step);
            double[] prices = [100 * Math.Exp(0.005 + (0.3 * z)), 95 * Math.Exp(0.03 - (0.2 * z))];
            sum += Density(z) * Pays(payoff, prices, 104);
        }

        Rainbow rainbow = Rainbow.Create(payoff, 104, 1).DownAndOut([70, 80], monitoringDates: [1]);
        var market = new MultiAssetMarket([100, 95], 0.05, [0.3, 0.2], correlations: [-1]);
        Assert.Equal(Math.Exp(-0.05) * step * sum, Value(rainbow, market), 1e-6);
    }

    [Fact]
    public void Identical_assets_give_a_vanilla_and_a_certain_one_acts_as_cash()
    {
        var twins = new MultiAssetMarket([100, 100, 100], 0, [0.2, 0.2, 0.2], [1, 1, 1]);
        Assert.Equal(Black(-1, 100, 105, 0.04), Value(Rainbow.Create(RainbowPayoff.PutOnMin, 105, 1), twins), 1e-11);
        var oneCertain = new MultiAssetMarket([100, 110], 0, [0.2, 0], [0.5]);
        var call = Rainbow.Create(RainbowPayoff.CallOnMax, 105, 1);
        Assert.Equal(5 + Black(1, 100, 110, 0.04), Value(call, oneCertain), 1e-11);
    }

    [Fact]
    public void Perfect_correlation_with_several_monitoring_dates_is_one_walk()
    {
        // The assets are the same, so only the higher barrier counts. It is at the spot, which a driftless walk stays
        // above 5 times in 16.
        var market = new MultiAssetMarket([1, 1], 0, [0.5, 0.5], [1], [0.125, 0.125]);
        Rainbow best = Rainbow.Create(RainbowPayoff.BestOf, null, 3).DownAndOut([1, 0.5], [1, 2, 3]);
        Assert.Equal(Math.Exp(-0.375) * 5 / 16, Value(best, market), 1e-10);

        Rainbow put = Rainbow.Create(RainbowPayoff.PutOnMin, 1.2, 3).DownAndOut([0.9, 0.5], [1, 2]);
        var unequalVolatilities = new MultiAssetMarket([1, 1], 0, [0.02, 1], [1]);
        Assert.Equal(PriceStatus.Ok, Price(new(put, unequalVolatilities), 1e-8).Status);
    }

    [Theory]
    [InlineData(2, 26)]
    [InlineData(3, 3)]
    public void Independent_assets_survive_by_Sparre_Andersens_law(int assets, int dates)
    {
        // Driftless log prices with barriers at their spots; a strike that no asset reaches makes best-of pay cash.
        double[] Each(double value) => [.. Enumerable.Repeat(value, assets)];
        double[] uncorrelated = new double[assets * (assets - 1) / 2];
        var market = new MultiAssetMarket(Each(1), 0, Each(0.125), uncorrelated, yields: Each(-0.125 * 0.125 / 2));
        double survives = SparreAndersen.StaysPositive(dates);
        Rainbow best = Rainbow.Create(RainbowPayoff.BestOf, 2.7, 1.1).DownAndOut(Each(1), Evenly(dates, 1));
        Assert.Equal(2.7 * Math.Pow(survives, assets), Value(best, market, 1e-8), 1e-8);
    }

    [Fact]
    public void A_spot_on_its_barrier_is_dead_only_if_today_is_a_monitoring_date()
    {
        var market = new MultiAssetMarket([100, 90], 0.05, [0.3, 0.2], [0.4]);
        var best = Rainbow.Create(RainbowPayoff.BestOf, 100, 1);
        Assert.Equal(0, Value(best.DownAndOut([80, 90], [0, 0.5]), market));
        Assert.InRange(Value(best.DownAndOut([80, 90], [0.5]), market), 30, 100);
        Assert.Equal(Value(best, market), Value(best.DownAndOut([0, 0], [0, 0.5]), market), 1e-11);
    }

    [Fact]
    public void An_American_rainbow_is_declined()
    {
        Rainbow put = Rainbow.Create(RainbowPayoff.PutOnMin, 100, 1).American();
        PriceResult result = Price(new(put, new MultiAssetMarket([100, 90], 0.05, [0.3, 0.2], [0.4])));
        Assert.Equal(PriceStatus.Unsupported, result.Status);
        Assert.Contains("pde", result.Message);
    }

    private static double Pays(RainbowPayoff payoff, double[] prices, double strike) =>
        payoff switch
        {
            RainbowPayoff.BestOf => Math.Max(prices.Max(), strike),
            RainbowPayoff.WorstOf => Math.Min(prices.Min(), strike),
            RainbowPayoff.CallOnMax => Math.Max(prices.Max() - strike, 0),
            RainbowPayoff.CallOnMin => Math.Max(prices.Min() - strike, 0),
            RainbowPayoff.PutOnMax => Math.Max(strike - prices.Max(), 0),
            _ => Math.Max(strike - prices.Min(), 0),
        };
}
