using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Tests.MBinaries.Exact;

namespace PdeBinaries.Tests.MBinaries;

public class FormulaGreeksTests
{
    [Theory]
    [InlineData(100, 105, 0.3, 1)]
    [InlineData(0.01, 0.01, 0.01, 0.003)]
    [InlineData(50_000, 40_000, 1.5, 30)]
    [InlineData(100, 103.0455, 1e-5, 1)]
    public void One_fixing_has_the_Greeks_of_Black_and_Scholes(double spot, double strike, double volatility, double expiry)
    {
        var market = new Market(spot, 0.05, volatility, 0.02);
        double deviation = volatility * Math.Sqrt(expiry), d = ((Math.Log(spot / strike) + (0.03 * expiry)) / deviation) + (deviation / 2);
        double share = spot * Math.Exp(-0.02 * expiry), cash = strike * Math.Exp(-0.05 * expiry) * N(d - deviation);
        foreach (Contract call in (Contract[])[Asian.Geometric(OptionType.Call, strike, [expiry], expiry), Lookback.Discrete(OptionType.Call, strike, [expiry], expiry)])
        {
            Greeks greeks = GreeksOf(new(call, market));
            Near(share * N(d) / spot, greeks.Delta, 1);
            Near(share * Density(d) / (spot * spot * deviation), greeks.Gamma, 1 / spot);
            Near((0.02 * share * N(d)) - (0.05 * cash) - (share * Density(d) * deviation / (2 * expiry)), greeks.Theta, spot);
            Near(share * Density(d) * Math.Sqrt(expiry), greeks.Vega, spot);
            Near(expiry * cash, greeks.Rho, spot);
        }
    }

    [Fact]
    public void Two_assets_have_Margrabes_Greeks()
    {
        double deviation = Math.Sqrt(0.09 + 0.04 - 0.048), d = (Math.Log(100.0 / 90) / deviation) + (deviation / 2), byDeviation = 100 * Density(d);
        Greeks greeks = GreeksOf(new(Rainbow.Create(RainbowPayoff.BestOf, null, 1), new MultiAssetMarket([100, 90], 0.05, [0.3, 0.2], [0.4])));
        Near(N(d), greeks.Deltas[0], 1);
        Near(N(deviation - d), greeks.Deltas[1], 1);
        Near(byDeviation / (100 * 100 * deviation), greeks.Gammas[0], 0.01);
        Near(byDeviation / (90 * 90 * deviation), greeks.Gammas[1], 0.01);
        Near(byDeviation * (0.3 - 0.08) / deviation, greeks.Vegas[0], 100);
        Near(byDeviation * (0.2 - 0.12) / deviation, greeks.Vegas[1], 100);
        Near(-byDeviation * deviation / 2, greeks.Theta, 100);
        Near(0, greeks.Rho, 100);
    }

    [Fact]
    public void Theta_satisfies_the_pricing_equation_under_curves()
    {
        Market market = new Market(100, 0, 0, 0.02).WithRateCurve([0.3, 1], [0.01, 0.06]).WithVolatilityCurve([0.45, 1], [0.4, 0.3]);
        Contract[] contracts =
        [
            Lookback.Discrete(OptionType.Put, null, Evenly(12, 1), 1.2, [104]),
            Asian.Geometric(OptionType.Call, null, [0.001, 0.5, 1], 1, [95]),
            Binary.Smooth(2, 110, -0.1, 1),
            MBinary.Create([1, 1], [0.9, 0.2], [1, -0.5], [[1, -1], [0, 1]], [1.1, 90], [Side.Below, Side.Above], 1),
            Asian.ContinuousGeometric(OptionType.Put, 101, 1, 0.5, 100),
        ];
        Assert.All(contracts, contract =>
        {
            Greeks greeks = GreeksOf(new(contract, market));
            Near((0.01 * Value(contract, market)) + (0.01 * 100 * greeks.Delta) - (0.08 * 100 * 100 * greeks.Gamma), greeks.Theta, contract.Size(100));
        });
    }

    [Fact]
    public void A_continuous_average_takes_in_the_held_spot_as_time_passes()
    {
        const double Time = 1e-4;
        var market = new Market(100, 0.05, 0.3, 0.02);
        Contract After(double time) => Asian.ContinuousGeometric(OptionType.Call, 95, 0.6 - time, 0.4 + time, 100 * Math.Pow(0.9, 0.4 / (0.4 + time)));
        Near((Value(After(Time), market) - Value(After(-Time), market)) / (2 * Time), GreeksOf(new(After(0), market)).Theta, 100);
    }

    [Fact]
    public void A_fixing_dated_today_moves_with_the_spot()
    {
        var market = new Market(100, 0.05, 0.3, 0.02);
        foreach (Contract floating in (Contract[])[Lookback.Discrete(OptionType.Call, null, [0, 0.5, 1], 1), Asian.Geometric(OptionType.Put, null, [0, 0.5, 1], 1)])
        {
            Greeks greeks = GreeksOf(new(floating, market));
            Near(Value(floating, market) / 100, greeks.Delta, 1);
            Near(0, greeks.Gamma, 0.01);
        }
    }

    [Fact]
    public void No_bump_straddles_a_jump_on_the_expiry_day()
    {
        Greeks greeks = GreeksOf(new(MBinary.Create([1], [0], [2], [[1]], [100], [Side.Above], 0), new Market(100, 0.05, 0.3)));
        Near(200, greeks.Delta, 1);
        Near(2, greeks.Gamma, 1);
        Assert.Equal([0, 0, 0], [greeks.Theta, greeks.Vega, greeks.Rho]);
    }

    [Fact]
    public void At_no_volatility_vega_is_the_one_sided_slope()
    {
        Greeks greeks = GreeksOf(new(Lookback.Discrete(OptionType.Call, 100, [1], 1), new Market(100, 0, 0)));
        Near(100 * Density(0), greeks.Vega, 100);
    }

    private static Greeks GreeksOf(Trade trade) => Ok(Price(trade, 1e-6, greeks: true)).Greeks!;

    private static void Near(double expected, double actual, double scale) => Assert.Equal(expected, actual, 1e-4 * (Math.Abs(expected) + (scale / 100)));
}
