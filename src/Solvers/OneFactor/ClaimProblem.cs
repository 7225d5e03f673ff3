using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Induction;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A claim on one state variable, and how that variable moves.</summary>
/// <param name="claim">The claim.</param>
/// <param name="market">The market of the variable.</param>
/// <param name="jumps">Jumps of the variable, in place of the market's dividends.</param>
internal class ClaimProblem(Claim claim, Market market, Jumps? jumps = null)
{
    public Claim Claim { get; } = claim;

    public Dynamics Dynamics { get; } = new(market, claim.Horizon, jumps);

    /// <summary>
    /// Whether it has an equation of its own, which only time steps solve. Its claim and market then give just its
    /// size and its scale.
    /// </summary>
    public virtual bool HasOwnEquation => false;

    /// <summary>Today's value, from one pass on a context's grids.</summary>
    /// <exception cref="Refinement.WorkLimitException">The meter ran out.</exception>
    public virtual SpotFunction SolveOn(RollbackContext context)
    {
        bool sharesValues = Claim.Summary.Depth > 1 || Dynamics.JumpDates.Length > 0;
        return new BackwardInduction<SpotFunction>(new OneFactorModel(context), remembers: sharesValues).Value(
            Claim,
            0
        );
    }

    /// <summary>The same problem with more variance at all times.</summary>
    public ClaimProblem WithMoreVariance(double added)
    {
        Market own = Dynamics.Market;
        return new(Claim, own.WithVariance(own.Variance.Map(variance => variance + added)), jumps);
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
