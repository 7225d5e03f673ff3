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
    public void One_fixing_has_the_Greeks_of_Black_and_Scholes(
        double spot,
        double strike,
        double volatility,
        double expiry
    )
    {
        var market = new Market(spot, 0.05, volatility, 0.02);
        double deviation = volatility * Math.Sqrt(expiry);
        double d = ((Math.Log(spot / strike) + (0.03 * expiry)) / deviation) + (deviation / 2);
        double share = spot * Math.Exp(-0.02 * expiry);
        double cash = strike * Math.Exp(-0.05 * expiry) * N(d - deviation);
        double theta = (0.02 * share * N(d)) - (0.05 * cash) - (share * Density(d) * deviation / (2 * expiry));
        Contract[] calls =
        [
            Asian.Geometric(OptionType.Call, strike, [expiry], expiry),
            Lookback.Discrete(OptionType.Call, strike, [expiry], expiry),
        ];
        foreach (Contract call in calls)
        {
            Greeks greeks = GreeksOf(new(call, market));
            AssertNear(share * N(d) / spot, greeks.Delta, 1);
            AssertNear(share * Density(d) / (spot * spot * deviation), greeks.Gamma, 1 / spot);
            AssertNear(theta, greeks.Theta, spot);
            AssertNear(share * Density(d) * Math.Sqrt(expiry), greeks.Vega, spot);
            AssertNear(expiry * cash, greeks.Rho, spot);
        }
    }

    [Fact]
    public void Two_assets_have_Margrabes_Greeks()
    {
        double deviation = Math.Sqrt(0.09 + 0.04 - 0.048);
        double d = (Math.Log(100.0 / 90) / deviation) + (deviation / 2);
        double byDeviation = 100 * Density(d);
        var market = new MultiAssetMarket([100, 90], 0.05, [0.3, 0.2], [0.4]);
        Greeks greeks = GreeksOf(new(Rainbow.Create(RainbowPayoff.BestOf, strike: null, expiry: 1), market));
        AssertNear(N(d), greeks.Deltas[0], 1);
        AssertNear(N(deviation - d), greeks.Deltas[1], 1);
        AssertNear(byDeviation / (100 * 100 * deviation), greeks.Gammas[0], 0.01);
        AssertNear(byDeviation / (90 * 90 * deviation), greeks.Gammas[1], 0.01);
        AssertNear(byDeviation * (0.3 - 0.08) / deviation, greeks.Vegas[0], 100);
        AssertNear(byDeviation * (0.2 - 0.12) / deviation, greeks.Vegas[1], 100);
        AssertNear(-byDeviation * deviation / 2, greeks.Theta, 100);
        AssertNear(0, greeks.Rho, 100);
    }

    [Fact]
    public void Theta_satisfies_the_pricing_equation_under_curves()
    {
        Market market = new Market(100, 0, 0, 0.02)
            .WithRateCurve([0.3, 1], [0.01, 0.06])
            .WithVolatilityCurve([0.45, 1], [0.4, 0.3]);
        Contract[] contracts =
        [
            Lookback.Discrete(OptionType.Put, null, Evenly(12, 1), 1.2, [104]),
            Asian.Geometric(OptionType.Call, null, [0.001, 0.5, 1], 1, [95]),
            Binary.Smooth(2, 110, -0.1, 1),
            MBinary.Create(
                [1, 1],
                [0.9, 0.2],
                [1, -0.5],
                [
                    [1, -1],
                    [0, 1],
                ],
                [1.1, 90],
                [Side.Below, Side.Above],
                1
            ),
            Asian.ContinuousGeometric(OptionType.Put, 101, 1, 0.5, 100),
        ];

        // Today's rate is 0.01, the yield 0.02 and the variance 0.16.
        foreach (Contract contract in contracts)
        {
            Greeks greeks = GreeksOf(new(contract, market));
            double interest = 0.01 * Value(contract, market);
            double drift = -0.01 * 100 * greeks.Delta;
            double diffusion = 0.08 * 100 * 100 * greeks.Gamma;
            AssertNear(interest - drift - diffusion, greeks.Theta, contract.Size(100));
        }
    }

    [Fact]
    public void A_continuous_average_takes_in_the_held_spot_as_time_passes()
    {
        const double Time = 1e-4;
        var market = new Market(100, 0.05, 0.3, 0.02);
        double expected = (Value(After(Time), market) - Value(After(-Time), market)) / (2 * Time);
        AssertNear(expected, GreeksOf(new(After(0), market)).Theta, 100);

        static Contract After(double time)
        {
            double elapsed = 0.4 + time;
            double average = 100 * Math.Pow(0.9, 0.4 / elapsed);
            return Asian.ContinuousGeometric(OptionType.Call, 95, 0.6 - time, elapsed, average);
        }
    }

    [Fact]
    public void A_fixing_dated_today_moves_with_the_spot()
    {
        var market = new Market(100, 0.05, 0.3, 0.02);
        Contract[] floatingStrikes =
        [
            Lookback.Discrete(OptionType.Call, null, [0, 0.5, 1], 1),
            Asian.Geometric(OptionType.Put, null, [0, 0.5, 1], 1),
        ];
        foreach (Contract floating in floatingStrikes)
        {
            Greeks greeks = GreeksOf(new(floating, market));
            AssertNear(Value(floating, market) / 100, greeks.Delta, 1);
            AssertNear(0, greeks.Gamma, 0.01);
        }
    }

    [Fact]
    public void No_bump_straddles_a_jump_on_the_expiry_day()
    {
        Contract squareAboveSpot = MBinary.Create(
            [1],
            [0],
            [2],
            [
                [1],
            ],
            [100],
            [Side.Above],
            0
        );
        Greeks greeks = GreeksOf(new(squareAboveSpot, new Market(100, 0.05, 0.3)));
        AssertNear(200, greeks.Delta, 1);
        AssertNear(2, greeks.Gamma, 1);
        Assert.Equal([0, 0, 0], [greeks.Theta, greeks.Vega, greeks.Rho]);
    }

    [Fact]
    public void At_no_volatility_vega_is_the_one_sided_slope()
    {
        Greeks greeks = GreeksOf(new(Lookback.Discrete(OptionType.Call, 100, [1], 1), new Market(100, 0, 0)));
        AssertNear(100 * Density(0), greeks.Vega, 100);
    }

    private static Greeks GreeksOf(Trade trade) => Ok(Price(trade, 1e-6, greeks: true)).Greeks!;

    private static void AssertNear(double expected, double actual, double scale) =>
        Assert.Equal(expected, actual, 1e-4 * (Math.Abs(expected) + (scale / 100)));
}
