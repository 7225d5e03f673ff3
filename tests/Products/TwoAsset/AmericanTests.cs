using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers;
using static PdeBinaries.Tests.TwoAsset.Cases;

namespace PdeBinaries.Tests.TwoAsset;

/// <summary>
/// Most cases reduce to one dimension, where the expected values are from QuantLib's integral method
/// (QdFpAmericanEngine).
/// </summary>
public class AmericanTests
{
    private static readonly PricingOptions Quick = Pde with { Tolerance = 2e-5 };

    [Theory]
    [InlineData(Scheme.Auto, ObstacleSolver.Auto, 1e-5)]
    [InlineData(Scheme.Auto, ObstacleSolver.Psor, 2e-4)]
    [InlineData(Scheme.CrankNicolson, ObstacleSolver.Psor, 2e-4)]
    [InlineData(Scheme.CrankNicolson, ObstacleSolver.Auto, 2e-4)]
    [InlineData(Scheme.TrBdf2, ObstacleSolver.Direct, 2e-4)]
    public void A_put_on_the_max_with_a_worthless_asset_is_a_put(
        Scheme scheme,
        ObstacleSolver obstacle,
        double tolerance
    )
    {
        var market = new MultiAssetMarket([100, 1e-9], 0.06, [0.3, 0.2], [0.4], [0.01, 0]);
        PricingOptions options = Pde with { Scheme = scheme, Obstacle = obstacle, Tolerance = tolerance };
        Rainbow put = Rainbow.Create(RainbowPayoff.PutOnMax, 105, 1).American();

        AssertCovers(12.501742, Pricer.Price(put, market, options), 1e-5);
    }

    [Fact]
    public void A_spot_that_coarse_grids_all_exercise_is_not_mistaken_for_converged()
    {
        var market = new MultiAssetMarket([100, 1e-30], 0, [0.13, 0.2], [0.3], [0.073, 0]);
        Rainbow call = Rainbow.Create(RainbowPayoff.CallOnMax, 90.5, 11).American();

        AssertCovers(9.53708, Pricer.Price(call, market, Pde with { Tolerance = 1e-3 }), 1e-4);
    }

    [Fact]
    public void Exercise_on_the_diagonal_converges()
    {
        // From a trinomial lattice in the ratio of the prices, with the diagonal and the spot on nodes.
        var market = new MultiAssetMarket([100, 95], 0.05, [0.3, 0.2], [0.4], [-0.04, -0.06]);
        Rainbow worstOf = Rainbow.Create(RainbowPayoff.WorstOf, null, 1).American();

        AssertCovers(96.3265801, Pricer.Price(worstOf, market, Quick), 1e-6);
    }

    [Fact]
    public void What_is_exercised_at_once_has_the_payoff_for_its_value_and_Greeks()
    {
        Rainbow worstOf = Rainbow.Create(RainbowPayoff.WorstOf, 95.5, 1).American();
        PriceResult result = Pricer.Price(worstOf, Market(), Pde with { Greeks = true });
        AssertCovers(95, result);

        Greeks greeks = result.Greeks!;
        double[] zeros = [greeks.Deltas[0], greeks.Gammas[1], greeks.Theta, greeks.Vega, greeks.Rho];
        Assert.Equal(1, greeks.Deltas[1], 1e-7);
        Assert.All(zeros, greek => Assert.Equal(0, greek, 1e-7));
    }

    [Fact]
    public void Without_yields_a_barrier_only_forces_exercise_where_it_would_kill()
    {
        // The holder waits for the monitoring date, takes the first asset less the strike if it is below the barrier,
        // and otherwise keeps a European call. The parts are priced by their formulas.
        var market = new MultiAssetMarket([100, 1e-9], 0.05, [0.3, 0.2], [0.4]);
        var call = Rainbow.Create(RainbowPayoff.CallOnMax, 80, 1).DownAndOut([95, 0], [0.5]);
        double BetweenStrikeAndBarrier(double power)
        {
            var binary = MBinary.Create(
                [1],
                [0.5],
                [power],
                [
                    [1],
                    [1],
                ],
                [80, 95],
                [Side.Above, Side.Below],
                0.5
            );
            return ByFormula(binary, market).Value;
        }

        double exercised = BetweenStrikeAndBarrier(power: 1) - (80 * BetweenStrikeAndBarrier(power: 0));
        AssertCovers(ByFormula(call, market).Value + exercised, Pricer.Price(call.American(), market, Quick), 1e-7);
    }

    [Fact]
    public void Without_volatility_the_holder_picks_the_best_date()
    {
        // 100 exp(-0.04 t) - 50 exp(-0.1 t) peaks where exp(0.06 t) is 1.25.
        double bestDate = Math.Log(1.25) / 0.06;
        double expected = (100 * Math.Exp(-0.04 * bestDate)) - (50 * Math.Exp(-0.1 * bestDate));
        var market = new MultiAssetMarket([100, 1], 0.1, [0, 0], [0], [0.04, 0]);
        Rainbow call = Rainbow.Create(RainbowPayoff.CallOnMax, 50, 8).American();

        AssertCovers(expected, Pricer.Price(call, market, Quick));
    }
}
