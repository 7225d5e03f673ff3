using PdeBinaries.Markets;
using PdeBinaries.Products.Pde;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Products.Studies;

/// <summary>
/// One PDE solution, read at any spot of a range. Between their nodes grids can agree by luck at one point, so a
/// reading's error is the worst of several probes around it.
/// </summary>
internal sealed class SolvedCurve
{
    /// <summary>A solve's error is estimated for its nodes, and counts this many times between them.</summary>
    private const double InterpolationSafety = 2;

    /// <summary>The probes reach this many standard deviations to each side, which is a few cells.</summary>
    private const double ReachInDeviations = 0.12;

    private const int ProbesOnEachSide = 6;
    private const double RelativeRounding = 1e-15;

    private readonly Claim claim;
    private readonly OneFactorSolution solution;
    private readonly Market market;
    private readonly double reach;

    private SolvedCurve(Claim claim, OneFactorSolution solution, Market market, double reach)
    {
        this.claim = claim;
        this.solution = solution;
        this.market = market;
        this.reach = reach;
    }

    private enum Decision
    {
        Wait,
        Exercise,
        Unknown,
    }

    /// <summary>Null if the grid is not in the asset's own price, or cannot reach the whole range.</summary>
    public static SolvedCurve? Of(
        Contract contract,
        Market market,
        LogRange range,
        double allowed,
        PricingOptions options
    )
    {
        double reach = ReachInDeviations * Math.Min(PriceLevel.Deviation(market, contract.Expiry), 1);
        var probed = new LogRange(range.Low - reach, range.High + reach);

        // Half of the allowed error is kept back, since a reading may find a worse point than the solver checks.
        double allowedAtNodes = allowed / (2 * InterpolationSafety);
        Reduction reduction = PdeEngine.Reduce(contract, market, options.Choice);
        bool isAboveEscrow = Math.Exp(probed.Low) > reduction.Problem.Dynamics.Escrow(0);
        if (!reduction.IsInSpot || !isAboveEscrow)
        {
            return null;
        }

        var solver = new OneFactorSolver(
            reduction.Problem,
            new(allowedAtNodes, options.Choice, probed.Low, probed.High)
        );
        return new(reduction.Problem.Claim, solver.Solve().Result, market, reach);
    }

    /// <summary>
    /// The price at a spot. Null beside today's exercise boundary, where the curvature jumps and no interpolation can
    /// be trusted.
    /// </summary>
    public PriceResult? Read(double spot, double allowed)
    {
        double centre = Math.Log(spot / market.Spot);
        double[] probes =
        [
            .. Enumerable
                .Range(-ProbesOnEachSide, (2 * ProbesOnEachSide) + 1)
                .Select(i => centre + (i * reach / ProbesOnEachSide)),
        ];
        LocalValue[] values = [.. probes.Select(x => solution.At(x))];
        Decision[] decisions = [.. probes.Zip(values, (x, at) => DecisionAt(x, at.Value, allowed)).Distinct()];
        if (decisions is not [Decision.Wait or Decision.Exercise])
        {
            return null;
        }

        double value = values[ProbesOnEachSide].Value;
        double error = (InterpolationSafety * values.Max(at => at.Error)) + (RelativeRounding * Math.Abs(value));
        return PriceResult.OfPde(value, error, new(allowed, Size: 0), Shortfall.WorkLimit);
    }

    /// <summary>What the holder does today at a log-price, judged from the value there.</summary>
    private Decision DecisionAt(double x, double value, double allowed)
    {
        double price = market.Spot * Math.Exp(x);
        Claim settled = claim.SettledAt(price);
        if (settled is not Period { Exercise: { } exercise })
        {
            // A claim that takes time steps may hold a right to exercise among its parts.
            bool mayHideExercise = settled is not Period && settled.Summary.NeedsSteps;
            return mayHideExercise ? Decision.Unknown : Decision.Wait;
        }

        if (exercise.SettledAt(price) is not Payment payoff)
        {
            return Decision.Unknown;
        }

        bool isWorthItsPayoff = payoff.Terms.Length > 0 && value <= payoff.At(price) + allowed;
        return isWorthItsPayoff ? Decision.Exercise : Decision.Wait;
    }
}
