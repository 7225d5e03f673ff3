using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A claim on one state variable, and how that variable moves.</summary>
/// <param name="claim">The claim.</param>
/// <param name="market">The market of the variable.</param>
/// <param name="jumps">Jumps of the variable, in place of the market's dividends.</param>
internal sealed class ClaimProblem(Claim claim, Market market, Jumps? jumps = null)
{
    public Claim Claim { get; } = claim;

    public Dynamics Dynamics { get; } = new(market, claim.Horizon, jumps);

    /// <summary>The same problem with more variance at all times.</summary>
    public ClaimProblem WithMoreVariance(double added)
    {
        Market own = Dynamics.Market;
        return new(Claim, own.WithCurves(own.Rate, own.Yield, own.Variance.Map(variance => variance + added)), jumps);
    }
}

/// <summary>What is asked of a solve.</summary>
/// <param name="Allowed">The error allowed, in the claim's own units.</param>
/// <param name="Choice">The scheme and the complementarity solver.</param>
/// <param name="Low">The lowest log-price at which today's value is wanted; 0 is the spot.</param>
/// <param name="High">The highest.</param>
internal readonly record struct SolverSettings(
    double Allowed,
    SolverChoice Choice = default,
    double Low = 0,
    double High = 0
)
{
    /// <summary>Whether each value comes with the parts of its early-exercise premium.</summary>
    public bool SplitsPremium { get; init; }

    public bool WantsOnePoint => Low == High;
}
