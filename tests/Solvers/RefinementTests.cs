using PdeBinaries.Grids;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Tests.Solvers;

public class RefinementTests
{
    [Fact]
    public void Richardson_cancels_the_orders_that_it_is_given()
    {
        double[] spacings = [4, 1.5, 1];
        double[] values = [.. spacings.Select(h => 7 + (3 * h * h) - (2 * Math.Pow(h, 2.5)))];
        Assert.Equal(7, Richardson.Extrapolate(spacings, values, [2, 2.5]), 1e-12);
        Assert.Equal(7, Richardson.Extrapolate(coarse: 7 + 4, fine: 7 + 1, ratio: 4, order: 1), 1e-14);

        // Romberg's weights for 1, 2, 3 and 4 parts.
        double[] weights = [-1.0 / 360, 16.0 / 45, -729.0 / 280, 1024.0 / 315];
        Assert.Equal(weights, SmoothErrorModel.Weights, (expected, found) => Math.Abs(expected - found) < 1e-14);
    }

    [Fact]
    public void The_refiner_asks_for_no_attempt_after_the_first_that_is_good_enough() =>
        Assert.Equal(new(1, 0.5), Refiner.Refine(ThenOutOfWork(2, 0.5), allowed: 1, Fallback.Latest));

    [Fact]
    public void The_refiner_says_why_it_stopped_short()
    {
        Assert.Equal(new(2, 5, Shortfall.WorkLimit), Refiner.Refine(ThenOutOfWork(9, 3, 5), 1, Fallback.Latest));
        Assert.Equal(new(1, 3, Shortfall.WorkLimit), Refiner.Refine(ThenOutOfWork(9, 3, 5), 1, Fallback.LeastError));
        Assert.Equal(
            new(1, 3, Shortfall.Stalled),
            Refiner.Refine(ThenOutOfWork(9, 3, 4, 3.5, 3.2, 0.1), 1, Fallback.LeastErrorUntilStalled)
        );
        Assert.Null(Refiner.Refine(ThenOutOfWork(), 1, Fallback.Latest));
    }

    [Fact]
    public void The_bound_on_a_sum_of_powers_holds_at_a_small_spot_and_a_large_one()
    {
        var payment = new Payment(new(1, Power: 1), new(1, Power: 3));
        foreach (double spot in (double[])[0.01, 100])
        {
            // With no rate, the value of S^p grows at p (p - 1) variance / 2.
            double exact = spot + (Math.Pow(spot, 3) * Math.Exp(3 * 0.04));
            var dynamics = new Dynamics(new Market(spot, rate: 0, volatility: 0.2), horizon: 1);
            Assert.InRange(ValueBound.Of(dynamics, payment.Summary, low: 0, high: 0), exact, 3 * exact);
        }
    }

    [Fact]
    public void A_bump_that_no_grid_can_solve_gives_no_change_rather_than_throw()
    {
        var market = new Market(spot: 100, rate: 0.05, volatility: 0.2);
        Claim claim = Vanilla.Put(100, 1).American().Claim;
        OneFactorSolution solution = new OneFactorSolver(new(claim, market), new(Allowed: 1e-2)).Solve().Result;
        var bumped = new ClaimProblem(claim, market.WithVolatility(0));
        var change = new Quantity<GridAtSpot>(grid => (grid.Change(bumped), 0), _ => 1, _ => 1) { NeedsSolves = true };
        Assert.Equal(double.NaN, solution.Measure(change).Value);
    }

    /// <summary>Attempts with these errors, each numbered from 0, and then the work limit.</summary>
    private static IEnumerable<Attempt<int>> ThenOutOfWork(params double[] errors)
    {
        for (int i = 0; i < errors.Length; i++)
        {
            yield return new(i, errors[i]);
        }

        throw new WorkLimitException();
    }
}
