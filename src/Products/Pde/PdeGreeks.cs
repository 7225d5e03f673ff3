using PdeBinaries.Markets;
using PdeBinaries.Solvers.Functions;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.Stages;

namespace PdeBinaries.Products.Pde;

/// <summary>Delta, gamma and theta from the grid; vega and rho by small bumps on the same grid, where its error cancels.</summary>
internal static class PdeGreeks
{
    private const double Bump = 2e-6;

    public static Greeks Of(Contract contract, Market market, PricingOptions options, Reduction reduction, Solution solution)
    {
        Jet unit = solution.At(0), jet = reduction.Scale * unit;
        double price = reduction.Offset + jet.Value, spot = market.Spot, life = Math.Max(contract.Expiry, 1e-6);

        // A bump must not change how an American binary is solved, as one that lifted a rate to zero would.
        bool keepsObstacle = options.Obstacle != Solvers.ObstacleSolver.Auto || (contract is Option option && !option.ExercisesAtStrike(market));
        double Change(Market bumped)
        {
            var other = Reduction.Of(contract, bumped, keepsObstacle);
            return other.Offset - reduction.Offset + ((other.Scale - reduction.Scale) * unit.Value) + (other.Scale * solution.Sensitivity(other.Problem, 0));
        }

        Coefficients now = new Dynamics(market, contract.Expiry).At(0, 0, 0);
        double volatility = market.LocalVolatility is null ? Math.Sqrt(market.Variance.Integral(0, life) / life) : now.Deviation(1);
        double volatilityBump = Bump * Math.Max(volatility, 0.01), rateBump = Bump * Math.Min(1, Math.Max(volatility, 0.01) / Math.Sqrt(life));
        double vega = Change(market.ShiftVolatility(volatilityBump)) / volatilityBump, rho = Change(market.ShiftRate(rateBump)) / rateBump;
        if (!reduction.IsInSpot)
        {
            double step = 2e-3 * Math.Clamp(volatility * Math.Sqrt(life), 0.01, 1), up = Change(market.WithSpot(spot * Math.Exp(step))), down = Change(market.WithSpot(spot * Math.Exp(-step)));
            double slope = (up - down) / (2 * step), curvature = (up + down) / (step * step);
            jet = new(price, slope, curvature, contract.Expiry == 0 ? 0 : (now.Rate * price) - (now.Drift * slope) - (now.Diffusion * curvature));
        }

        return new(jet.Slope / spot, (jet.Curvature - jet.Slope) / (spot * spot), jet.Theta, vega, rho);
    }
}
