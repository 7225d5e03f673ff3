using PdeBinaries.Markets;
using PdeBinaries.Solvers;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Pde;

/// <summary>Delta, gamma and theta from the grid; vega and rho by small bumps on the same grid, where its error cancels.</summary>
internal static class PdeGreeks
{
    private const double Bump = 2e-5;
    private const double WideBump = 2e-3;

    public static Greeks Of(Contract contract, Market market, PricingOptions options, Reduction reduction, OneFactorSolution solution)
    {
        LocalValue unit = solution.At(0), jet = reduction.Scale * unit;
        double price = reduction.Offset + jet.Value, spot = market.Spot, life = Math.Max(contract.Expiry, 1e-6);

        // A bump must not change how an American binary is solved, as one that lifted a rate to zero would.
        bool keepsObstacle = options.Obstacle != ObstacleSolver.Auto || (contract is Option option && !option.ExercisesAtStrike(market));
        double Derivative(Func<double, Market> shift, double scale)
        {
            var other = Reduction.Of(contract, shift(Bump * scale), keepsObstacle);
            if (solution.Sensitivity(other.Problem, 0) is { } change)
            {
                return (other.Offset - reduction.Offset + ((other.Scale - reduction.Scale) * unit.Value) + (other.Scale * change)) / (Bump * scale);
            }

            // The bump made or removed a kink, so only converged prices can be compared, and over a wider bump.
            PricingOptions tighter = options with { Greeks = false, Tolerance = Math.Min(options.Tolerance, 1e-7) };
            double At(int bumps) => PdeEngine.Price(new(contract, shift(bumps * WideBump * scale)), tighter) is { HasValue: true } result ? result.Value : double.NaN;
            return ((4 * At(1)) - (3 * At(0)) - At(2)) / (2 * WideBump * scale);
        }

        Coefficients now = new Dynamics(market, contract.Expiry).At(0, 0, 0);
        double volatility = market.LocalVolatility is null ? Math.Sqrt(market.Variance.Integral(0, life) / life) : now.Deviation(1);
        double vega = Derivative(market.ShiftVolatility, Math.Max(volatility, 0.01));
        double rho = Derivative(market.ShiftRate, Math.Min(1, Math.Max(volatility, 0.01) / Math.Sqrt(life)));
        if (reduction.Powers is (double ofScale, double ofVariable))
        {
            double slope = (ofScale * jet.Value) + (ofVariable * jet.Slope);
            double curvature = (ofScale * slope) + (ofVariable * ((ofScale * jet.Slope) + (ofVariable * jet.Curvature)));
            jet = new(price, slope, curvature, contract.Expiry == 0 ? 0 : (now.Rate * price) - (now.Drift * slope) - (now.Diffusion * curvature));
        }

        // A plain call or put is convex, so a negative gamma within the grid's noise is zero.
        double bend = jet.Curvature - jet.Slope, noise = 100 * options.Tolerance * spot / (volatility * volatility * life);
        bend = contract is Option { BinaryPayoff: null, Barrier: null } && bend < 0 && -bend < noise ? 0 : bend;
        return new(jet.Slope / spot, bend / (spot * spot), jet.Theta, vega, rho);
    }
}
