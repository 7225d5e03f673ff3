using PdeBinaries.Markets;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// A problem with a period of too little variance for any grid to resolve. It is solved with some variance added, a
/// quarter as much each time, and extrapolated to none. Values that do not settle as they should get the widest error.
/// </summary>
internal sealed class VanishingDiffusion(OneFactorSolver solver, (double Added, OneFactorSolution OneFactorSolution)[] last) : OneFactorSolution
{
    private const double Shrink = 4;
    private const int MostSolves = 8;

    /// <summary>The drift over the whole life, in deviations of the first variance added.</summary>
    private const double FirstPeclet = 8;

    public static bool Suits(OneFactorSolver solver)
    {
        Dynamics dynamics = solver.Problem.Dynamics;
        return dynamics.Market.LocalVolatility is null && dynamics.Horizon > 0 && dynamics.Market.Variance.Minimum(dynamics.Horizon) < FirstVariance(dynamics) / Shrink;
    }

    /// <summary>Null if fewer than three solves fit the work limit.</summary>
    public static OneFactorSolution? Approach(OneFactorSolver solver)
    {
        List<(double, OneFactorSolution)> solved = [];
        OneFactorSolution? best = null;
        for (double added = FirstVariance(solver.Problem.Dynamics); solved.Count < MostSolves && !solver.Meets(best); added /= Shrink)
        {
            var blurred = new OneFactorSolver(solver.Problem.Blurred(added), solver.Settings with { Allowed = solver.Settings.Allowed / 5 });
            if (blurred.OnGrids(WorkMeter.UsualLimit / 2) is not { } solution)
            {
                break;
            }

            solved.Add((added, solution));
            best = solved.Count < 3 ? null : solver.Better(best, new VanishingDiffusion(solver, [.. solved[^3..]]));
            if (best is not null && !blurred.Meets(solution))
            {
                break;
            }
        }

        return best;
    }

    public override LocalValue At(double x)
    {
        (LocalValue most, LocalValue less, LocalValue least) = (last[0].OneFactorSolution.At(x), last[1].OneFactorSolution.At(x), last[2].OneFactorSolution.At(x));
        LocalValue earlier = Extrapolated(most, less), best = Extrapolated(less, least);
        bool settles = Math.Abs(least.Value - less.Value) <= (0.6 * Math.Abs(less.Value - most.Value)) + least.Error + less.Error;
        return best with { Error = settles ? best.Error + (1.5 * Math.Abs(best.Value - earlier.Value)) : Math.Abs(best.Value) + solver.Domain.Largest };
    }

    public override double? Sensitivity(ClaimProblem bumped, double x) =>
        ((Shrink * last[2].OneFactorSolution.Sensitivity(bumped.Blurred(last[2].Added), x)) - last[1].OneFactorSolution.Sensitivity(bumped.Blurred(last[1].Added), x)) / (Shrink - 1);

    private static LocalValue Extrapolated(LocalValue more, LocalValue less) => (Shrink / (Shrink - 1) * less) + (-1 / (Shrink - 1) * more);

    private static double FirstVariance(Dynamics dynamics)
    {
        (Market market, double life, double carry) = (dynamics.Market, dynamics.Horizon, 0.01);
        for (double time = 0; time < life; time = dynamics.NextKnot(time, life))
        {
            carry = Math.Max(carry, Math.Abs(market.Rate.Forward(time) - market.Yield.Forward(time)));
        }

        return carry * carry * life / (FirstPeclet * FirstPeclet);
    }
}
