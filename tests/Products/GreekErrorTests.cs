using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

namespace PdeBinaries.Tests;

/// <summary>The Greeks' error bars, by both engines. The reference files and the sweep judge many more.</summary>
public class GreekErrorTests
{
    private static readonly Option Put = Vanilla.Put(100, 1).American();

    public static Func<Greeks, double>[] EachGreek =>
        [
            each => each.Delta,
            each => each.Gamma,
            each => each.Theta,
            each => each.Vega,
            each => each.Rho,
            each => each.YieldRho,
        ];

    public static TheoryData<PricingMethod> Engines => [PricingMethod.Pde, PricingMethod.Analytic];

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_calls_Greeks_are_Black_and_Scholess_within_bars_that_tighten(PricingMethod method)
    {
        const double Volatility = 0.25;
        double d1 = (Math.Log(100.0 / 95) + 0.02 + (Volatility * Volatility / 2)) / Volatility;
        double shares = Math.Exp(-0.03) * Normal.Cdf(d1);
        double cash = 95 * Math.Exp(-0.05) * Normal.Cdf(d1 - Volatility);
        double vega = 100 * Math.Exp(-0.03) * Normal.Pdf(d1);
        double theta = (3 * shares) - (0.05 * cash) - (vega * Volatility / 2);
        double[] expected = [shares, vega / (1e4 * Volatility), theta, vega, cash, -100 * shares];

        foreach (double tolerance in (double[])[1e-4, 1e-6, 1e-8])
        {
            var options = new PricingOptions
            {
                Method = method,
                Tolerance = tolerance,
                Greeks = true,
            };
            PriceResult result = Pricer.Price(Vanilla.Call(95, 1), new Market(100, 0.05, Volatility, 0.03), options);
            Assert.Null(result.Message);
            foreach ((double value, Func<Greeks, double> greek) in expected.Zip(EachGreek))
            {
                Assert.Equal(value, greek(result.Greeks!), greek(result.Greeks!.Errors));
                Assert.InRange(greek(result.Greeks.Errors), 0, 100 * tolerance * (Math.Abs(value) + 10));
            }
        }
    }

    // QuantLib's fixed-point engine at its highest precision, by central differences.
    [Theory]
    [MemberData(nameof(Engines))]
    public void Beside_the_exercise_boundary_they_are_the_waiting_sides(PricingMethod method)
    {
        Greeks near = GreeksOf(Vanilla.Put(100, 0.08).American(), new(87.61, 0.04, 0.25), method);
        Assert.Equal(-0.0927, near.Theta, near.Errors.Theta + 5e-5);

        Greeks nearZeroCarry = GreeksOf(Vanilla.Put(100, 0.02).American(), new(48.72, 0.02, 0.3, yield: 0.04), method);
        Assert.Equal(-0.0614, nearZeroCarry.Rho, nearZeroCarry.Errors.Rho + 1e-4);
    }

    [Theory]
    [InlineData(PricingMethod.Analytic, ObstacleSolver.Auto)]
    [InlineData(PricingMethod.Pde, ObstacleSolver.Auto)]
    [InlineData(PricingMethod.Pde, ObstacleSolver.Psor)]
    public void At_a_rate_of_zero_a_puts_rho_is_the_europeans(PricingMethod method, ObstacleSolver obstacle)
    {
        var options = new PricingOptions
        {
            Method = method,
            Obstacle = obstacle,
            Tolerance = 1e-5,
            Greeks = true,
        };
        Greeks greeks = Pricer.Price(Put, new Market(100, 0, 0.2), options).Greeks!;
        Assert.Equal(-100 * Normal.Cdf(0.1), greeks.Rho, greeks.Errors.Rho);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Without_volatility_a_call_at_the_forward_still_has_vega(PricingMethod method)
    {
        Greeks greeks = GreeksOf(Vanilla.Call(100, 1), new(100, 0, 0), method);
        Assert.Equal(100 / Math.Sqrt(2 * Math.PI), greeks.Vega, greeks.Errors.Vega);
        Assert.InRange(greeks.Errors.Vega, 0, 5e-3);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void At_expiry_on_the_strike_the_deltas_keep_parity(PricingMethod method)
    {
        var market = new Market(100, 0.05, 0.2);
        Assert.Equal(0.5, GreeksOf(Vanilla.Call(100, 0), market, method).Delta);
        Assert.Equal(-0.5, GreeksOf(Vanilla.Put(100, 0).American(), market, method).Delta);
    }

    [Fact]
    public void A_Greek_that_misses_its_aim_is_named_and_the_status_stays()
    {
        PriceResult result = Pricer.Price(
            Vanilla.Call(100, 1),
            new Market(100, 0, 0),
            new() { Method = PricingMethod.Pde, Greeks = true }
        );
        Assert.Equal(PriceStatus.Ok, result.Status);
        Assert.Contains("gamma has", result.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("vega", result.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_fixed_grids_bars_are_its_distances_from_the_true_Greeks()
    {
        var market = new Market(100, 0.05, 0.2);
        Greeks truth = GreeksOf(Put, market, PricingMethod.Analytic);
        Greeks coarse = Pricer.Price(Put, market, new() { Grid = new(41, 10), Greeks = true }).Greeks!;
        Assert.All(EachGreek, greek =>
            Assert.Equal(greek(truth), greek(coarse), greek(coarse.Errors) + greek(truth.Errors))
        );
        Assert.InRange(coarse.Errors.Vega, 5e-3, 1);
    }

    /// <summary>The second asset is too cheap to matter, so this is an American call on the first.</summary>
    [Fact]
    public void Two_assets_have_bars_that_hold_beside_the_exercise_boundary()
    {
        var market = new MultiAssetMarket([100, 1], 0.025, [0.26, 0.2], [0.3], yields: [0.062, 0.02]);
        Rainbow call = Rainbow.Create(RainbowPayoff.CallOnMax, strike: 74, expiry: 0.88).American();
        Greeks two = Pricer.Price(call, market, new() { Tolerance = 1e-5, Greeks = true }).Greeks!;

        Greeks one = GreeksOf(
            Vanilla.Call(74, 0.88).American(),
            new(100, 0.025, 0.26, yield: 0.062),
            PricingMethod.Analytic
        );
        Assert.All(EachGreek, greek => Assert.Equal(greek(one), greek(two), greek(two.Errors)));
        Assert.Equal(-0.163, two.Theta, 0.01);
    }

    private static Greeks GreeksOf(Contract contract, Market market, PricingMethod method) =>
        Pricer.Price(contract, market, new() { Method = method, Greeks = true }).Greeks!;
}
