using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A claim and how its price moves.</summary>
internal sealed class ClaimProblem(Claim claim, Market market, Ratchet? ratchet = null)
{
    public Claim Claim { get; } = claim;

    public Dynamics Dynamics { get; } = new(market, claim.Horizon, ratchet);

    /// <summary>The same problem with more variance at all times.</summary>
    public ClaimProblem Blurred(double variance)
    {
        Market sharp = Dynamics.Market;
        return new(Claim, sharp.WithCurves(sharp.Rate, sharp.Yield, sharp.Variance.Map(own => own + variance)), Dynamics.Ratchet);
    }
}

/// <summary>What is asked of a solve.</summary>
/// <param name="Allowed">The error allowed, in the claim's own units.</param>
/// <param name="Scheme">The time stepper.</param>
/// <param name="Obstacle">The complementarity solver.</param>
/// <param name="Low">The lowest log-price at which today's value is wanted; 0 is the spot.</param>
/// <param name="High">The highest.</param>
internal readonly record struct SolverSettings(double Allowed, Scheme Scheme = Scheme.Auto, ObstacleSolver Obstacle = ObstacleSolver.Auto, double Low = 0, double High = 0);
