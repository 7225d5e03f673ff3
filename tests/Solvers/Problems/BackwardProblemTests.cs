using MathNet.Numerics.Distributions;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

namespace PdeBinaries.Tests.Solvers;

/// <summary>A user's own problems, against closed forms and the formula engine.</summary>
public class BackwardProblemTests
{
    private const double Strike = 105;

    /// <summary>
    /// Spot 36, strike 40, a year, rate 6%, volatility 20%: binomial trees extrapolated in the steps.
    /// </summary>
    private const double AmericanPut = 4.486674;

    private static readonly Market Market = new(spot: 100, rate: 0.05, volatility: 0.3, yield: 0.01);
    private static readonly double LogSpot = Math.Log(100);
    private static readonly BackwardProblem Put = new(BlackScholes.InLogSpot(Market), expiry: 1, PutPayoff);

    [Theory]
    [InlineData("crank-nicolson", "psor")]
    [InlineData("crank-nicolson", "direct")]
    [InlineData("crank-nicolson", "policy")]
    [InlineData("crank-nicolson", "splitting")]
    [InlineData("tr-bdf2", "psor")]
    [InlineData("tr-bdf2", "direct")]
    [InlineData("tr-bdf2", "policy")]
    [InlineData("tr-bdf2", "splitting")]
    public void Every_scheme_works_with_every_complementarity_solver(string scheme, string solver)
    {
        static double Payoff(double x) => Math.Max(40 - Math.Exp(x), 0);

        var problem = new BackwardProblem(BlackScholes.InLogSpot(new Market(36, 0.06, 0.2)), expiry: 1, Payoff);
        BackwardSolution solution = problem.WithObstacle(Payoff).Solve(SchemeNamed(scheme), SolverNamed(solver), 2e-4);
        AssertCovers(AmericanPut, solution.At(Math.Log(36)), 2e-4);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.4)]
    [InlineData(0.999)]
    public void The_slope_at_the_strike_of_an_American_knock_out_is_its_Fourier_series(double time)
    {
        double logStrike = Math.Log(10);
        double Payoff(double x) => x <= logStrike ? 1 : 0;

        // The strike is not named, so it must be found.
        BackwardSolution solution = new BackwardProblem(BlackScholes.InLogSpot(new Market(10.5, 0.05, 0.1)), 1, Payoff)
            .WithUpperBoundary(Math.Log(11), Boundary.Value(0))
            .WithObstacle(Payoff)
            .Solve();
        SolvedValue boundary = Assert.Single(solution.FreeBoundaryAt(time));
        Assert.Equal(logStrike, boundary.Value, 1e-14);
        AssertCovers(SlopeAtTouch(width: Math.Log(1.1), life: 1 - time), solution.SlopeAt(logStrike, time), 4e-3);
        AssertCovers(0, solution.SlopeAt(logStrike, time, fromAbove: false), 4e-3);
    }

    [Fact]
    public void A_long_put_is_exercised_where_the_perpetual_one_is()
    {
        // Merton (1973): the boundary is K g / (1 + g), with g = 2 rate / variance.
        static double Payoff(double x) => Math.Max(1 - Math.Exp(x), 0);

        var problem = new BackwardProblem(BlackScholes.InLogSpot(new Market(1, 0.2, 0.2)), expiry: 30, Payoff);
        SolvedValue boundary = Assert.Single(problem.WithObstacle(Payoff).Solve().FreeBoundaryAt());
        AssertCovers(Math.Log(10.0 / 11), boundary, 5e-3);
    }

    /// <summary>On a grid that follows the drift, in today's money, the same put has an obstacle that moves.</summary>
    [Theory]
    [InlineData("crank-nicolson")]
    [InlineData("tr-bdf2")]
    public void An_obstacle_may_move(string scheme)
    {
        static double Exercise(double x, double time) =>
            Math.Exp(-0.06 * time) * Math.Max(40 - Math.Exp(x + (0.04 * time)), 0);

        var heat = new ParabolicOperator(diffusion: _ => 0.02, drift: _ => 0, rate: _ => 0);
        BackwardProblem problem = new BackwardProblem(heat, expiry: 1, x => Exercise(x, 1))
            .WithLowerBoundary(2, Boundary.LinearInPrice)
            .WithUpperBoundary(5.2, Boundary.Value(0))
            .WithObstacle(Exercise);
        AssertCovers(AmericanPut, problem.Solve(SchemeNamed(scheme), tolerance: 1e-4).At(Math.Log(36)), 1e-4);
    }

    [Fact]
    public void An_obstacle_on_a_named_date_alone_is_an_exercise_date()
    {
        BackwardProblem problem = Put.WithDates(0.5)
            .WithObstacle((x, time) => time == 0.5 ? PutPayoff(x) : double.NegativeInfinity);
        AssertCovers(Formula(Vanilla.Put(Strike, 1).Bermudan([0.5])), problem.Solve(tolerance: 1e-3).At(LogSpot), 1e-3);
    }

    /// <summary>V = exp(x + 1.5 (1 - t)) solves V_t + V_xx + V_x / 2 = 0, and meets each kind of condition.</summary>
    [Theory]
    [InlineData("value", "slope")]
    [InlineData("slope", "linear in price")]
    [InlineData("linear in price", "value")]
    public void Each_boundary_condition_holds_at_either_end(string lower, string upper)
    {
        static double Exact(double x, double time) => Math.Exp(x + (1.5 * (1 - time)));
        static Boundary Condition(string kind, double x) =>
            kind switch
            {
                "value" => Boundary.Value(time => Exact(x, time)),
                "slope" => Boundary.Slope(time => Exact(x, time)),
                _ => Boundary.LinearInPrice,
            };

        BackwardSolution solution = new BackwardProblem(new(_ => 1, _ => 0.5, _ => 0), expiry: 1, Math.Exp)
            .WithLowerBoundary(0, Condition(lower, 0))
            .WithUpperBoundary(1, Condition(upper, 1))
            .Solve(new CrankNicolson());
        foreach (double x in (double[])[0, 0.3, 1])
        {
            AssertCovers(Exact(x, 0), solution.At(x), 1e-6);
            AssertCovers(Exact(x, 0.6), solution.SlopeAt(x, time: 0.6), 2e-5);
        }
    }

    [Fact]
    public void A_grid_in_the_price_itself_takes_linear_ends_and_moving_coefficients()
    {
        // The variance rises in a straight line, and its mean is the market's.
        var inPrice = new ParabolicOperator((s, time) => 0.09 * time * s * s, (s, _) => 0.04 * s, (_, _) => 0.05);
        BackwardProblem call = new BackwardProblem(inPrice, expiry: 1, s => Math.Max(s - Strike, 0))
            .WithLowerBoundary(0, Boundary.Linear)
            .WithUpperBoundary(900, Boundary.Linear);
        AssertCovers(Formula(Vanilla.Call(Strike, 1)), call.Solve(tolerance: 1e-5).At(100), 1e-5);
    }

    [Fact]
    public void A_reflecting_end_keeps_the_mass()
    {
        // By the method of images, the chance that a reflected Brownian motion from 0.2 ends below 0.5.
        BackwardProblem problem = new BackwardProblem(new(_ => 0.5, _ => 0, _ => 0), expiry: 1, x => x < 0.5 ? 1 : 0)
            .WithLowerBoundary(0, Boundary.Slope(0))
            .WithUpperBoundary(9, Boundary.Value(0));
        AssertCovers(Normal.CDF(0, 1, 0.3) - Normal.CDF(0, 1, -0.7), problem.Solve().At(0.2), 1e-6);
    }

    [Fact]
    public void Connecting_conditions_make_a_compound_option_and_a_monitored_barrier()
    {
        BackwardSolution compound = Put.At(0.5, (_, put) => Math.Max(put - 8, 0)).Solve(tolerance: 1e-5);
        Contract onPut = MultiExpiry.Compound(OptionType.Call, 8, 0.5, OptionType.Put, Strike, 1);
        AssertCovers(Formula(onPut), compound.At(LogSpot), 1e-5);

        // On the date itself, the reading has the condition in it.
        double putThen = Formula(Vanilla.Put(Strike, 0.5));
        AssertCovers(putThen - 8, compound.At(LogSpot, time: 0.5), 1e-5);

        static double Monitor(double x, double value) => x >= Math.Log(117) ? 0 : value;
        BarrierTerms terms = BarrierTerms.At(BarrierType.UpOut, 117).MonitoredAt([0.3, 0.6]);
        BackwardSolution monitored = Put.At(0.3, Monitor).At(0.6, Monitor).Solve(tolerance: 1e-5);
        AssertCovers(Formula(Vanilla.Put(Strike, 1).WithBarrier(terms)), monitored.At(LogSpot), 1e-5);
    }

    [Fact]
    public void A_proportional_dividend_is_a_jump_and_curves_come_with_the_market()
    {
        Market curved = Market.WithRateCurve([0.3, 1], [0.02, 0.05]).WithVolatilityCurve([0.6, 1], [0.35, 0.3]);
        BackwardProblem problem = new BackwardProblem(BlackScholes.InLogSpot(curved), expiry: 1, PutPayoff).WithJump(
            0.4,
            x => x + Math.Log(0.9)
        );
        double fromLowerSpot = Formula(Vanilla.Put(Strike, 1), Market.WithSpot(90));
        AssertCovers(fromLowerSpot, problem.Solve(tolerance: 1e-5).At(LogSpot), 1e-5);
    }

    [Fact]
    public void A_reading_does_not_depend_on_those_before_it()
    {
        BackwardProblem american = Put.WithObstacle(PutPayoff);
        BackwardSolution used = american.Solve(tolerance: 1e-3);
        used.At(used.FreeBoundaryAt()[0].Value);
        Assert.Equal(american.Solve(tolerance: 1e-3).At(LogSpot + 0.5), used.At(LogSpot + 0.5));
    }

    [Fact]
    public void A_tolerance_out_of_reach_is_said_to_be_missed()
    {
        SolvedValue value = Put.Solve(new ImplicitEuler(), tolerance: 1e-7).At(LogSpot);
        Assert.False(value.IsConverged);
        Assert.EndsWith("(inexact)", value.ToString(), StringComparison.Ordinal);
        Assert.InRange(Math.Abs(value.Value - Formula(Vanilla.Put(Strike, 1))), 1e-7, value.Error);
    }

    [Fact]
    public void Bad_input_names_its_field()
    {
        static void AssertField(string field, Func<object> act) =>
            Assert.Equal(field, Assert.Throws<InvalidInputException>(act).Field);

        var heat = new BackwardProblem(new(_ => 1, _ => 0, _ => 0), expiry: 1, x => x);
        BackwardProblem bounded = heat.WithLowerBoundary(0, Boundary.Linear).WithUpperBoundary(1, Boundary.Linear);
        AssertField("lower_boundary", () => heat.Solve());
        AssertField("upper_boundary", () => bounded.WithUpperBoundary(0, Boundary.Linear));
        AssertField("date", () => heat.At(2, (_, value) => value));
        AssertField("tolerance", () => bounded.Solve(tolerance: 0));
        AssertField("x", () => bounded.Solve().At(1.5));
        AssertField("x", () => Put.Solve(tolerance: 1e-2).At(100));
        AssertField("time", () => bounded.Solve().At(0.5, time: 1));
        AssertField("obstacle", () => bounded.WithObstacle(_ => double.NaN).Solve());
        AssertField("condition", () => bounded.At(0.5, (_, _) => double.NaN).Solve());
        AssertField("terminal", () =>
            new BackwardProblem(BlackScholes.InLogSpot(Market), 1, x => Math.Log(x - 4)).Solve()
        );
        AssertField("upper_boundary", () => Put.WithUpperBoundary(130, Boundary.Value(0)));
        AssertField("value", () => bounded.WithUpperBoundary(1, Boundary.Value(_ => double.NaN)).Solve());
        AssertField("destination", () => Put.WithJump(0.5, x => Math.Log(Math.Exp(x) - 30)).Solve());
        var rootDrift = new BackwardProblem(new(_ => 1, Math.Sqrt, _ => 0), expiry: 1, x => x);
        AssertField("drift", () =>
            rootDrift.WithLowerBoundary(-1, Boundary.Linear).WithUpperBoundary(1, Boundary.Linear).Solve()
        );
        AssertField("dividend_amounts", () => BlackScholes.InLogSpot(Market.WithDividends([0.5], [1])));
        AssertField("scheme", () => bounded.Solve(new StandingStill()));
        AssertField("scheme", () => Put.Solve(new ExplicitEuler()).At(LogSpot));
    }

    private static double PutPayoff(double x) => Math.Max(Strike - Math.Exp(x), 0);

    private static TimeScheme SchemeNamed(string name) => name == "tr-bdf2" ? new TrBdf2() : new CrankNicolson();

    private static ComplementaritySolver SolverNamed(string name) =>
        name switch
        {
            "psor" => new Psor(),
            "direct" => new BrennanSchwartz(),
            "policy" => new PolicyIteration(),
            _ => new OperatorSplitting(),
        };

    private static double Formula(Contract contract, Market? market = null) =>
        Pricer.Price(contract, market ?? Market, new() { Method = PricingMethod.Analytic, Tolerance = 1e-10 }).Value;

    private static void AssertCovers(double exact, SolvedValue found, double mostError)
    {
        Assert.True(found.IsConverged, found.ToString());
        Assert.InRange(found.Error, Math.Abs(found.Value - exact), mostError);
    }

    /// <summary>
    /// The slope in log-price, at the paying end, of a touch that is knocked out a width above it, by separation of
    /// variables. The rate is 5% and the volatility 10%.
    /// </summary>
    private static double SlopeAtTouch(double width, double life)
    {
        const double Rate = 0.05;
        const double Diffusion = 0.005;
        const double Tilt = -(Rate - Diffusion) / (2 * Diffusion);
        double decay = Math.Sqrt((Tilt * Tilt) + (Rate / Diffusion));
        double Mode(int n)
        {
            double square = Math.Pow(n * Math.PI / width, 2);
            return 2
                / width
                * square
                / (square + (decay * decay))
                * Math.Exp(-Diffusion * (square + (decay * decay)) * life);
        }

        return Tilt - (decay / Math.Tanh(decay * width)) - Enumerable.Range(1, 500).Sum(Mode);
    }

    private sealed class StandingStill : TimeScheme
    {
        public override void Step(DiscreteSystem system, TimeStep step) { }
    }
}
