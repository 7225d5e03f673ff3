using PdeBinaries.Grids;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// The solution of a problem with a period of too little variance for any grid to resolve. It is solved with some
/// variance added, a quarter as much each time, and the last three solutions are extrapolated to none.
/// </summary>
internal sealed class VanishingDiffusion(OneFactorSolver solver, VanishingDiffusion.Smoothed[] last) : OneFactorSolution
{
    private const double Shrink = 4;
    private const int SolvesCompared = 3;
    private const int MostSolves = 8;

    /// <summary>The drift over the whole life, in deviations of the first variance added.</summary>
    private const double FirstPeclet = 8;

    private const double LeastCarry = 0.01;

    /// <summary>
    /// Each solve takes one part in this many of the allowed error, since extrapolation magnifies it.
    /// </summary>
    private const double ErrorParts = 5;

    public static bool Suits(Dynamics dynamics) =>
        dynamics.Market.LocalVolatility is null
        && dynamics.Horizon > 0
        && dynamics.Market.Variance.Minimum(dynamics.Horizon) < FirstVariance(dynamics) / Shrink;

    /// <summary>Null if fewer than three solves fit the work limit.</summary>
    public static Attempt<OneFactorSolution>? Refine(OneFactorSolver solver) =>
        Refiner.Refine(Attempts(solver), solver.Settings.Allowed, Fallback.LeastError);

    public override LocalValue At(double x)
    {
        LocalValue most = last[0].Solution.At(x);
        LocalValue less = last[1].Solution.At(x);
        LocalValue least = last[2].Solution.At(x);
        LocalValue earlier = LocalValue.Extrapolate(most, less, Shrink, order: 1);
        LocalValue best = LocalValue.Extrapolate(less, least, Shrink, order: 1);
        double expectedChange = ErrorConstants.VanishingContraction * Math.Abs(less.Value - most.Value);
        bool settles = Math.Abs(least.Value - less.Value) <= expectedChange + least.Error + less.Error;
        return settles
            ? best.WithMoreError(ErrorConstants.VanishingChange * Math.Abs(best.Value - earlier.Value))
            : best with
            {
                Error = Math.Abs(best.Value) + solver.Domain.Largest,
            };
    }

    public override (double Value, double Error) Measure(Quantity<GridAtSpot> quantity)
    {
        (double Value, double Error)[] each = Array.ConvertAll(last, smoothed => smoothed.Measure(quantity));
        double earlier = Richardson.Extrapolate(each[0].Value, each[1].Value, Shrink, order: 1);
        double best = Richardson.Extrapolate(each[1].Value, each[2].Value, Shrink, order: 1);
        double ofSolves = Richardson.Extrapolate(-each[1].Error, each[2].Error, Shrink, order: 1);
        return (best, ofSolves + (ErrorConstants.VanishingChange * Math.Abs(best - earlier)));
    }

    private static IEnumerable<Attempt<OneFactorSolution>> Attempts(OneFactorSolver solver)
    {
        SolverSettings tighter = solver.Settings with { Allowed = solver.Settings.Allowed / ErrorParts };
        List<Smoothed> solved = [];
        for (double added = FirstVariance(solver.Problem.Dynamics); solved.Count < MostSolves; added /= Shrink)
        {
            var smoothed = new OneFactorSolver(solver.Problem.WithMoreVariance(added), tighter);
            if (smoothed.OnGrids(WorkMeter.UsualLimit / 2) is not { } attempt)
            {
                yield break;
            }

            solved.Add(new(added, attempt.Result));
            if (solved.Count < SolvesCompared)
            {
                continue;
            }

            yield return solver.AsAttempt(new VanishingDiffusion(solver, [.. solved[^SolvesCompared..]]));
            if (attempt.Shortfall != Shortfall.None)
            {
                // Less variance would be harder still.
                yield break;
            }
        }
    }

    private static double FirstVariance(Dynamics dynamics)
    {
        Market market = dynamics.Market;
        double life = dynamics.Horizon;
        double carry = LeastCarry;
        for (double time = 0; time < life; time = dynamics.NextKnot(time, life))
        {
            carry = Math.Max(carry, Math.Abs(market.Rate.Forward(time) - market.Yield.Forward(time)));
        }

        return carry * carry * life / (FirstPeclet * FirstPeclet);
    }

    /// <summary>The solution with some variance added.</summary>
    internal readonly record struct Smoothed(double Added, OneFactorSolution Solution)
    {
        /// <summary>A bumped problem gets the same variance added.</summary>
        public (double Value, double Error) Measure(Quantity<GridAtSpot> quantity)
        {
            double added = Added;
            GridAtSpot Smooth(GridAtSpot reading) =>
                reading with
                {
                    Change = bumped => reading.Change(bumped.WithMoreVariance(added)),
                };

            return Solution.Measure(quantity with { Read = reading => quantity.Read(Smooth(reading)) });
        }
    }
}
