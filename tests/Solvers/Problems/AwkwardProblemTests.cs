using MathNet.Numerics.Distributions;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

namespace PdeBinaries.Tests.Solvers;

/// <summary>Readings on dates, beside breaks and far away, where a grid is most easily fooled.</summary>
public class AwkwardProblemTests
{
    private static readonly Market Market = new(spot: 100, rate: 0.05, volatility: 0.2);

    [Fact]
    public void The_holder_may_exercise_before_the_dividend_of_the_date_that_is_read()
    {
        BackwardSolution call = new BackwardProblem(BlackScholes.InLogSpot(Market), expiry: 1, CallPayoff)
            .WithObstacle(CallPayoff)
            .WithJump(0.5, x => Math.Log(Math.Max(Math.Exp(x) - 5, 0)))
            .Solve(tolerance: 1e-3);
        AssertCovers(30, call.At(Math.Log(130), time: 0.5));
        AssertCovers(130, call.SlopeAt(Math.Log(130), time: 0.5));
    }

    [Fact]
    public void A_dividend_that_can_take_the_price_to_nothing_is_followed_there()
    {
        // Paid at expiry, it turns a put struck at 100 into one at 130 less one at 30.
        Market market = Market.WithVolatility(0.3);
        BackwardProblem put = new BackwardProblem(BlackScholes.InLogSpot(market), 1, x =>
            Math.Max(100 - Math.Exp(x), 0)
        ).WithJump(1, x => Math.Log(Math.Max(Math.Exp(x) - 30, 0)));
        double exact = Pricer
            .Price(Vanilla.Put(130, 1) - Vanilla.Put(30, 1), market, new() { Method = PricingMethod.Analytic })
            .Value;
        AssertCovers(exact, put.Solve().At(Math.Log(100)));
    }

    [Theory]
    [InlineData(9.5)]
    [InlineData(9.7)]
    [InlineData(10)]
    public void A_slope_keeps_to_its_side_of_a_break_that_was_not_named(double strike)
    {
        double Payoff(double x) => x <= Math.Log(strike) ? 1 : 0;

        var problem = new BackwardProblem(BlackScholes.InLogSpot(new Market(10.5, 0.05, 0.1)), expiry: 1, Payoff);
        BackwardSolution solution = problem.WithObstacle(Payoff).Solve(tolerance: 1e-4);
        AssertCovers(0, solution.SlopeAt(Math.Log(strike), fromAbove: false));
        Assert.InRange(solution.SlopeAt(Math.Log(strike), fromAbove: true).Value, -14, -13);
    }

    [Fact]
    public void A_slope_through_a_condition_does_not_step_over_a_break_or_an_end()
    {
        BackwardSolution solution = new BackwardProblem(new(_ => 1, _ => 0, _ => 0), expiry: 1, Math.Sin)
            .WithLowerBoundary(0, Boundary.Value(0))
            .WithUpperBoundary(Math.PI, Boundary.Value(0))
            .At(0, (x, value) => x < 1 ? 2 * value : 3 * value)
            .Solve(tolerance: 1e-5);
        AssertCovers(2 * Math.Cos(1 - 1e-6) / Math.E, solution.SlopeAt(1 - 1e-6));
        AssertCovers(3 * Math.Cos(1) / Math.E, solution.SlopeAt(1));
        AssertCovers(-3 / Math.E, solution.SlopeAt(Math.PI - 1e-6));
    }

    [Fact]
    public void A_jump_of_the_obstacle_that_moves_between_nodes_is_in_the_error_bar()
    {
        // The chance that a Brownian motion reaches the line 1 + t within a year.
        static double Exact(double x) => Normal.CDF(0, 1, x - 2) + (Math.Exp(-2 * (1 - x)) * Normal.CDF(0, 1, x));

        BackwardSolution solution = Brownian(x => x >= 2 ? 1 : 0)
            .WithObstacle((x, time) => x >= 1 + time ? 1 : 0)
            .Solve(tolerance: 1e-2);
        Assert.All(Enumerable.Range(0, 40), i => AssertCovers(Exact(0.02 * i), solution.At(0.02 * i)));
    }

    [Fact]
    public void A_narrow_or_a_distant_free_boundary_is_reported()
    {
        BackwardProblem peak = Brownian(_ => 0).WithObstacle(x => 1 - (100 * Math.Pow(x - 0.37, 2)));
        IReadOnlyList<SolvedValue> ends = peak.Solve(tolerance: 1e-3).FreeBoundaryAt();
        Assert.Equal(2, ends.Count);
        Assert.InRange(0.37, ends[0].Value - ends[0].Error, ends[1].Value + ends[1].Error);

        // A call is exercised between strike * rate / yield and the perpetual boundary, here 250 and 372.
        var paying = new Market(spot: 100, rate: 0.05, volatility: 0.2, yield: 0.02);
        BackwardProblem call = new BackwardProblem(BlackScholes.InLogSpot(paying), 1, CallPayoff).WithObstacle(
            CallPayoff
        );
        Assert.InRange(Math.Exp(Assert.Single(call.Solve(tolerance: 1e-3).FreeBoundaryAt()).Value), 250, 372);
    }

    [Fact]
    public void A_narrow_range_that_was_not_named_is_found()
    {
        static double InRange(double x) => Math.Exp(x) is > 103 and < 103.25 ? 1 : 0;

        Contract spread =
            Binary.CashOrNothing(OptionType.Call, 103, 1) - Binary.CashOrNothing(OptionType.Call, 103.25, 1);
        SolvedValue found = new BackwardProblem(BlackScholes.InLogSpot(Market), 1, InRange).Solve().At(Math.Log(100));
        AssertCovers(Pricer.Price(spread, Market, new() { Method = PricingMethod.Analytic }).Value, found);
    }

    private static double CallPayoff(double x) => Math.Max(Math.Exp(x) - 100, 0);

    private static BackwardProblem Brownian(Func<double, double> terminal) =>
        new BackwardProblem(new(_ => 0.5, _ => 0, _ => 0), expiry: 1, terminal)
            .WithLowerBoundary(-8, Boundary.Slope(0))
            .WithUpperBoundary(8, Boundary.Slope(0));

    private static void AssertCovers(double exact, SolvedValue found)
    {
        Assert.True(found.IsConverged, found.ToString());
        Assert.InRange(exact, found.Value - found.Error, found.Value + found.Error);
    }
}
