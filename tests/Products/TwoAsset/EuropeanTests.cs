using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Products.TwoAsset;
using PdeBinaries.Solvers;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.TwoAsset;
using static PdeBinaries.Tests.TwoAsset.Cases;

namespace PdeBinaries.Tests.TwoAsset;

/// <summary>
/// The expected values are SciPy quadratures, over the first asset, of the second asset's conditional value.
/// </summary>
public class EuropeanTests
{
    private const double CallPrice = 14.956497947774821;

    [Theory]
    [InlineData(0.3, 0.2, -0.95, 1, 18.470409698984742)]
    [InlineData(0.3, 0.2, 0.99, 1, 11.300625656180145)]
    [InlineData(1.5, 1.2, 0.3, 30, 64.34787577649186)]
    [InlineData(0.01, 0.01, 0.5, 30, 30.27034973438639)]
    [InlineData(0.01, 1.5, -0.5, 1 / 365.0, 3.1877874645683315)]
    [InlineData(0, 0.2, 0, 1, 7.381045334122795)]
    public void A_call_on_the_max_meets_a_tight_tolerance(
        double firstVolatility,
        double secondVolatility,
        double correlation,
        double expiry,
        double expected
    )
    {
        var call = Rainbow.Create(RainbowPayoff.CallOnMax, 98, expiry);
        MultiAssetMarket market = Market(correlation, firstVolatility, secondVolatility);

        AssertCovers(expected, Pricer.Price(call, market, Pde with { Tolerance = 1e-9 }));
    }

    [Theory]
    [InlineData(Scheme.CrankNicolson)]
    [InlineData(Scheme.TrBdf2)]
    [InlineData(Scheme.UndampedCrankNicolson)]
    public void Each_scheme_meets_its_tolerance(Scheme scheme) =>
        AssertCovers(CallPrice, Pricer.Price(CallOnMax, Market(), Pde with { Scheme = scheme, Tolerance = 3e-4 }));

    [Theory]
    [InlineData(-0.95, 18.470409698984742, 0.08484971217458466)]
    [InlineData(0, 16.349721396567404, 0.262243467203898)]
    [InlineData(0.99, 11.300625656180145, 0.41915187233858425)]
    public void Crank_Nicolson_is_second_order_at_kinks_and_jumps(double correlation, double call, double binary)
    {
        PricingOptions options = Pde with { Scheme = Scheme.CrankNicolson };
        double Order(Contract contract, double exact)
        {
            var trade = new Trade(contract, Market(correlation));
            double Error(int cells) => OnGrid(trade, options, cells + 1, cells / 4).Value - exact;
            return Math.Log2(Error(48) / Error(96));
        }

        Assert.InRange(Order(CallOnMax, call), 1.8, 2.2);
        Assert.InRange(Order(BothAbove, binary), 1.8, 2.2);
    }

    [Fact]
    public void A_fixed_grid_gives_its_own_value_and_its_true_error()
    {
        PricingOptions options = Pde with { Scheme = Scheme.CrankNicolson, Grid = new(31, 10) };
        PriceResult result = Pricer.Price(CallOnMax, Market(), options);
        (double value, GridEffort effort) = OnGrid(new(CallOnMax, Market()), options, 31, 10);
        Assert.Equal((PriceStatus.Ok, value, 10), (result.Status, result.Value, effort.Steps));
        Assert.InRange(effort.Nodes, 31, 33);
        Assert.InRange(result.Error - Math.Abs(value - CallPrice), 0, 2e-4);
    }

    [Theory]
    [InlineData(Scheme.Auto)]
    [InlineData(Scheme.CrankNicolson)]
    public void The_smallest_grid_is_priced_and_the_largest_refused(Scheme scheme)
    {
        PriceResult OnGrid(int nodes, int steps) =>
            Pricer.Price(CallOnMax, Market(), Pde with { Scheme = scheme, Grid = new(nodes, steps) });

        AssertCovers(CallPrice, OnGrid(5, 1));
        Assert.StartsWith("nodes:", OnGrid(1_000_000, 10).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Scheme.Auto, 1e-6, 1e-4)]
    [InlineData(Scheme.CrankNicolson, 3e-5, 1e-3)]
    public void The_Greeks_are_lists(Scheme scheme, double tolerance, double accuracy)
    {
        PricingOptions options = Pde with { Scheme = scheme, Tolerance = tolerance, Greeks = true };
        Greeks greeks = Pricer.Price(CallOnMax, Market(), options).Greeks!;
        double[] expected =
        [
            0.41958838,
            0.33618840,
            0.01309565,
            0.01864654,
            -7.0165461,
            33.909168,
            25.590356,
            58.940237,
        ];
        double[] actual = [.. greeks.Deltas, .. greeks.Gammas, greeks.Theta, .. greeks.Vegas, greeks.Rho];

        Assert.All(expected.Zip(actual), pair => Assert.Equal(1, pair.Second / pair.First, accuracy));
    }

    [Theory]
    [InlineData(1e-3, 0.4144495567906804)]
    [InlineData(1e-5, 0.4186849955629926)]
    [InlineData(1e-12, 0.4191580187098351)]
    public void Dates_may_nearly_coincide(double gap, double expected)
    {
        var twice = MBinary.Create(
            [1, 1],
            [1 - gap, 1],
            [0, 0],
            [
                [1, 0],
                [0, 1],
            ],
            [98, 98],
            [Side.Above, Side.Above],
            1
        );
        AssertCovers(expected, Pricer.Price(twice, Market(), Pde));
    }

    [Theory]
    [InlineData(Scheme.Auto)]
    [InlineData(Scheme.CrankNicolson)]
    public void What_is_not_random_is_exact(Scheme scheme)
    {
        PricingOptions options = Pde with { Scheme = scheme };

        Rainbow expiringToday = Rainbow.Create(RainbowPayoff.CallOnMax, 98, 0).American();
        AssertCovers(2, Pricer.Price(expiringToday, Market(), options));

        var put = Rainbow.Create(RainbowPayoff.PutOnMin, 98, 1);
        var withoutVolatility = new MultiAssetMarket([100, 95], 0.05, [0, 0], [0], [0, 0.02]);
        AssertCovers((98 * Math.Exp(-0.05)) - (95 * Math.Exp(-0.02)), Pricer.Price(put, withoutVolatility, options));

        Rainbow knockedOutToday = CallOnMax.DownAndOut([100, 0], [0]);
        Assert.Equal(0, Pricer.Price(knockedOutToday, Market(), options with { Tolerance = 1e-3 }).Value);

        // Twins are always equal, and only one of them is paid.
        var bestOf = Rainbow.Create(RainbowPayoff.BestOf, null, 1);
        var twins = new MultiAssetMarket([100, 100], 0.05, [0.2, 0.2], [1]);
        AssertCovers(100, Pricer.Price(bestOf, twins, options with { Tolerance = 1e-4 }));
    }

    [Fact]
    public void A_far_tail_is_covered_at_a_tight_tolerance()
    {
        // The mean and the standard deviation of the first asset's log-return.
        const double Mean = -0.065;
        const double Deviation = 0.3;

        for (double deviations = 5; deviations < 8; deviations += 0.05)
        {
            double level = 100 * Math.Exp(Mean + (Deviation * deviations));
            var binary = MBinary.Create(
                [1],
                [1],
                [0],
                [
                    [1],
                ],
                [level],
                [Side.Above],
                1
            );
            double expected = Math.Exp(-0.05) * MathNet.Numerics.Distributions.Normal.CDF(0, 1, -deviations);

            AssertCovers(expected, Pricer.Price(binary, Market(), Pde with { Tolerance = 1e-9 }), accuracy: 0);
        }
    }

    [Fact]
    public void A_payoff_too_steep_for_the_scheme_is_inexact_and_still_covered()
    {
        var call = Rainbow.Create(RainbowPayoff.CallOnMax, 98, 30);
        PriceResult result = Pricer.Price(call, Market(0.3, 1.5, 1.2), Pde with { Scheme = Scheme.CrankNicolson });

        AssertCovers(64.34787577649186, result, status: PriceStatus.Inexact);
    }

    [Fact]
    public void What_has_no_grid_points_to_the_formula()
    {
        var comparesTwoDates = MBinary.Create(
            [1, 2],
            [0.5, 1],
            [0, 0],
            [
                [1, -1],
            ],
            [1],
            [Side.Above],
            1
        );
        PriceResult[] results =
        [
            Pricer.Price(CallOnMax, ThreeAssets, Pde),
            Pricer.Price(comparesTwoDates, Market(), Pde),
        ];

        Assert.All(results, result => Assert.Equal(PriceStatus.Unsupported, result.Status));
        Assert.All(results, result => Assert.Contains("method analytic", result.Message, StringComparison.Ordinal));
    }

    [Fact]
    public void Error_bars_cover_the_formulas_on_random_trades()
    {
        var random = new Random(5);
        for (int i = 0; i < 150; i++)
        {
            (Contract contract, MultiAssetMarket market) = RandomTrade(random, kind: i % 3);
            PriceResult formula = ByFormula(contract, market);

            AssertCovers(formula.Value, Pricer.Price(contract, market, Pde), formula.Error);
        }
    }

    /// <summary>A rainbow (kind 0), a rainbow with a barrier (1), or an M-binary on two dates (2).</summary>
    private static (Contract Contract, MultiAssetMarket Market) RandomTrade(Random random, int kind)
    {
        double Uniform(double low, double high) => low + ((high - low) * random.NextDouble());
        double LogUniform(double low, double high) => Math.Exp(Uniform(Math.Log(low), Math.Log(high)));
        double AnyRate() => Uniform(-0.02, 0.15);

        double expiry = LogUniform(1 / 365.0, 30);
        double[] volatilities = [LogUniform(0.01, 1.5), LogUniform(0.01, 1.5)];
        double Level() => Math.Exp(Uniform(-1, 1) * volatilities.Min() * Math.Sqrt(expiry));

        var market = new MultiAssetMarket(
            spots: [1, Level()],
            rate: AnyRate(),
            volatilities,
            correlations: [Uniform(-0.95, 0.99)],
            yields: [AnyRate(), AnyRate()]
        );
        var rainbow = Rainbow.Create((RainbowPayoff)random.Next(6), Level(), expiry);
        double early = Uniform(0.05, 0.95) * expiry;

        // The binary's payoff is read before its last condition.
        MBinary TwoDateBinary() =>
            MBinary.Create(
                assets: [1, 2, 2],
                dates: [early, early, expiry],
                powers: [Uniform(-1, 1), Uniform(0, 1), 0],
                conditions:
                [
                    [1, -1, 0],
                    [0, 0, 1],
                ],
                levels: [Level(), Level()],
                sides: [Side.Above, Side.Below],
                expiry
            );

        Contract contract = kind switch
        {
            0 => rainbow,
            1 => rainbow.DownAndOut([0.95 * Level(), 0], [early]),
            _ => TwoDateBinary(),
        };
        return (contract, market);
    }

    private static (double Value, GridEffort Effort) OnGrid(Trade trade, PricingOptions options, int nodes, int steps)
    {
        TwoAssetProblem problem = TwoAssetEngine.Pose(trade, options.Tolerance, options.Choice)!;
        (TwoAssetSolution solution, GridEffort effort) = problem.OnGrid(nodes, steps);
        return (solution.Values[0], effort);
    }
}
