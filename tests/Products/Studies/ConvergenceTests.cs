using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

namespace PdeBinaries.Tests.Studies;

public class ConvergenceTests
{
    private static readonly Market Flat = new(10.5, 0.05, 0.1);
    private static readonly Option CashPut = Binary.CashOrNothing(OptionType.Put, 10, 1);

    [Theory]
    [InlineData(Scheme.CrankNicolson, RefinedDirection.Both)]
    [InlineData(Scheme.CrankNicolson, RefinedDirection.Space)]
    [InlineData(Scheme.CrankNicolson, RefinedDirection.Time)]
    [InlineData(Scheme.TrBdf2, RefinedDirection.Both)]
    [InlineData(Scheme.TrBdf2, RefinedDirection.Time)]
    [InlineData(Scheme.Auto, RefinedDirection.Space)]
    public void Each_scheme_is_of_second_order_on_a_jump(Scheme scheme, RefinedDirection refine)
    {
        var options = new ConvergenceOptions
        {
            Schemes = [scheme],
            Refine = refine,
            Levels = 5,
        };
        var study = ConvergenceStudy.Of(new(CashPut.UpAndOut(12), Flat), options);

        Assert.Equal((PriceStatus.Ok, PricingMethod.Analytic), (study.Status, study.Reference.Method));
        AssertOrder(2, Assert.Single(study.Ladders));
    }

    [Theory]
    [InlineData(Scheme.CrankNicolson)]
    [InlineData(Scheme.Auto)]
    public void One_extrapolation_gives_fourth_order(Scheme scheme)
    {
        var options = new ConvergenceOptions
        {
            Schemes = [scheme],
            Extrapolated = true,
            Levels = 5,
        };
        var study = ConvergenceStudy.Of(new(CashPut.American().UpAndOut(12), Flat), options);

        AssertOrder(4, study.Ladders.Single(ladder => ladder.IsExtrapolated));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Both_complementarity_solvers_keep_second_order(bool binary)
    {
        var trade = new Trade(binary ? CashPut.American().UpAndOut(12) : Vanilla.Put(10, 1).American(), Flat);
        var options = new ConvergenceOptions
        {
            Schemes = [Scheme.CrankNicolson, Scheme.TrBdf2],
            Obstacles = [ObstacleSolver.Psor, ObstacleSolver.Direct],
            Coarsest = new(33, 32),
            Levels = 4,
        };
        var study = ConvergenceStudy.Of(trade, options);

        Assert.Equal(PricingMethod.Analytic, study.Reference.Method);
        Assert.Equal(
            ["crank-nicolson psor", "crank-nicolson direct", "tr-bdf2 psor", "tr-bdf2 direct"],
            study.Ladders.Select(ladder => ladder.Name)
        );
        Assert.All(study.Ladders, ladder => AssertOrder(2, ladder));
    }

    [Fact]
    public void No_damping_or_no_alignment_loses_the_accuracy()
    {
        // From this spot the drift carries the price onto the strike, where the ringing is.
        var options = new ConvergenceOptions
        {
            Schemes = [Scheme.CrankNicolson, Scheme.UndampedCrankNicolson],
            Unaligned = true,
            Coarsest = new(129, 4),
            Levels = 5,
        };
        var study = ConvergenceStudy.Of(new(CashPut, Flat.WithSpot(9.565)), options);
        double FinestError(string name) => study.Ladders.Single(ladder => ladder.Name == name).Rungs[^1].Error;

        Assert.InRange(FinestError("undamped-crank-nicolson") / FinestError("crank-nicolson"), 20, double.MaxValue);
        Assert.InRange(FinestError("crank-nicolson unaligned") / FinestError("crank-nicolson"), 20, double.MaxValue);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    public void A_chain_of_dates_keeps_second_order(int order)
    {
        IEnumerable<double> dates = Enumerable.Range(1, order).Select(i => (double)i / order);
        IEnumerable<double> levels = Enumerable.Range(1, order).Select(i => 10 + (0.1 * i));
        Contract binary = Binary.HigherOrder(dates, levels, Enumerable.Repeat(Side.Above, order), Payoff.Cash());
        var options = new ConvergenceOptions
        {
            Schemes = [Scheme.CrankNicolson],
            Coarsest = new(65, 30),
            Levels = 4,
        };

        AssertOrder(2, ConvergenceStudy.Of(new(binary, Flat), options).Ladders[0]);
    }

    [Fact]
    public void Two_assets_converge_and_three_have_no_grid()
    {
        var rainbow = Rainbow.Create(RainbowPayoff.CallOnMax, 100, 1);
        var onTwo = new Trade(rainbow, new MultiAssetMarket([100, 95], 0.05, [0.2, 0.3], [0.4]));
        var onThree = new Trade(rainbow, new MultiAssetMarket([1, 1, 1], 0, [0.2, 0.2, 0.2], [0, 0, 0]));
        var study = ConvergenceStudy.Of(onTwo, new() { Schemes = [Scheme.CrankNicolson], Levels = 3 });

        Assert.InRange(study.Ladders[0].Rungs[^1].Order!.Value, 1.7, 2.5);
        Assert.Equal(PriceStatus.Unsupported, ConvergenceStudy.Of(onThree).Status);
    }

    [Fact]
    public void A_ladder_beyond_the_work_limit_says_so()
    {
        var options = new ConvergenceOptions { Schemes = [Scheme.TrBdf2], Coarsest = new(1_000_000, 1_000_000) };
        var study = ConvergenceStudy.Of(new(CashPut, Flat), options);

        Assert.Equal(PriceStatus.Inexact, study.Status);
        Assert.Empty(study.Ladders[0].Rungs);
    }

    [Fact]
    public void An_extrapolated_ladder_shows_fourth_order_across_several_dates()
    {
        Side[] sides = [Side.Above, Side.Above, Side.Below];
        Contract binary = Binary.HigherOrder([0.25, 0.5, 1], [100, 95, 105], sides, Payoff.Cash());
        Contract bermudan = Vanilla.Put(105, 1).Bermudan([0.25, 0.5, 0.75]);
        foreach (Contract contract in (Contract[])[binary, bermudan])
        {
            var trade = new Trade(contract, new Market(spot: 100, rate: 0.05, volatility: 0.2));
            var study = ConvergenceStudy.Of(trade, new() { Schemes = [Scheme.Auto], Extrapolated = true });
            Assert.All(study.Ladders[1].Rungs.TakeLast(3), rung => Assert.InRange(rung.Order!.Value, 3.8, 4.2));
        }
    }

    [Fact]
    public void A_ladder_counts_the_sweeps_of_PSOR_and_the_steps_on_which_it_stalled()
    {
        ConvergenceRung Finest(double spot, ObstacleSolver obstacle)
        {
            var trade = new Trade(Vanilla.Put(100, 1).American(), new Market(spot, rate: 0.05, volatility: 0.2));
            var options = new ConvergenceOptions
            {
                Schemes = [Scheme.CrankNicolson],
                Obstacles = [obstacle],
                Levels = 2,
            };
            return ConvergenceStudy.Of(trade, options with { Tolerance = 1e-4 }).Ladders[0].Rungs[^1];
        }

        ConvergenceRung usual = Finest(spot: 90, ObstacleSolver.Psor);
        Assert.InRange(usual.PsorSweeps, 2 * usual.Steps, 100 * usual.Steps);
        Assert.Equal(0, usual.StalledSteps);
        Assert.Equal(0, Finest(spot: 90, ObstacleSolver.Direct).PsorSweeps);

        // The spot is a node, so one a hair from the strike makes a sliver of a cell.
        Assert.InRange(Finest(spot: 100.000001, ObstacleSolver.Psor).StalledSteps, 1, 2 * usual.Steps);
    }

    [Fact]
    public void A_scheme_of_ones_own_shows_its_order_on_one_asset_two_assets_and_ones_own_problem()
    {
        var options = new ConvergenceOptions
        {
            Schemes = [Scheme.CrankNicolson],
            OwnSchemes = [new Solvers.ImplicitEuler()],
            Refine = RefinedDirection.Time,
            Coarsest = new(nodes: 9, steps: 16),
            Levels = 3,
        };
        var market = new Market(spot: 100, rate: 0.05, volatility: 0.2);
        var twoAssets = new MultiAssetMarket([100, 95], rate: 0.05, [0.2, 0.3], [0.4]);
        var problem = new BackwardProblem(BlackScholes.InLogSpot(market), 1, x => Math.Max(100 - Math.Exp(x), 0));
        ConvergenceStudy[] studies =
        [
            ConvergenceStudy.Of(new Trade(Vanilla.Put(100, 1), market), options),
            ConvergenceStudy.Of(new Trade(Rainbow.Create(RainbowPayoff.PutOnMin, 100, 1), twoAssets), options),
            ConvergenceStudy.OfProblem(problem, Math.Log(100), options with { Tolerance = 1e-5 }),
        ];
        foreach (ConvergenceStudy study in studies)
        {
            Assert.Equal(["crank-nicolson", "ImplicitEuler"], study.Ladders.Select(ladder => ladder.Name));
            Assert.InRange(study.Ladders[0].Rungs[^1].Order!.Value, 1.9, 2.1);
            Assert.InRange(study.Ladders[1].Rungs[^1].Order!.Value, 0.95, 1.05);
        }
    }

    private static void AssertOrder(double order, ConvergenceLadder ladder) =>
        Assert.All(ladder.Rungs.TakeLast(2), rung => Assert.Equal(order, rung.Order!.Value, 0.15));
}
