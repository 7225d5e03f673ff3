using PdeBinaries.Analytic.Images;
using PdeBinaries.Analytic.Piecewise;

namespace PdeBinaries.Analytic;

/// <summary>
/// A Gaussian walk from 0 that must lie in given ranges after each step: the normal integral of an n-th order binary,
/// as n one-dimensional quadratures. A walk is immutable, and walks that begin alike share that work.
/// </summary>
/// <remarks>
/// It carries the probability of having met every condition, given the latest position. Given that position, the
/// earlier ones form a Brownian bridge. In the coordinate <c>(position - mean) / variance</c> the bridge is itself a
/// Gaussian walk, in the time <c>1 / variance</c>, so each step is one convolution.
/// </remarks>
internal sealed class GaussianWalk
{
    public static readonly GaussianWalk Start = new(
        mean: 0,
        variance: 0,
        PiecewiseFunction.Exact([ExponentialTerm.Constant(1)]),
        error: 0
    );

    private readonly double mean;
    private readonly double variance;

    /// <summary>The probability that every condition was met, as a function of the bridge's coordinate.</summary>
    private readonly PiecewiseFunction survival;

    private readonly double error;

    private GaussianWalk(double mean, double variance, PiecewiseFunction survival, double error)
    {
        this.mean = mean;
        this.variance = variance;
        this.survival = survival;
        this.error = error;
    }

    /// <summary>The probability that the walk lies between its limits after every step.</summary>
    /// <param name="means">The mean of each step.</param>
    /// <param name="variances">The variance of each step, which may be 0.</param>
    /// <param name="lowers">The lower limit after each step, which may be infinite.</param>
    /// <param name="uppers">The upper limit after each step, which may be infinite.</param>
    public static Estimate Probability(
        ReadOnlySpan<double> means,
        ReadOnlySpan<double> variances,
        ReadOnlySpan<double> lowers,
        ReadOnlySpan<double> uppers
    )
    {
        GaussianWalk walk = Start;
        for (int i = 0; i < means.Length; i++)
        {
            walk = walk.Then(means[i], variances[i], [new(lowers[i], uppers[i])]);
        }

        return walk.Survival();
    }

    /// <summary>The probability that every condition so far is met.</summary>
    public Estimate Survival()
    {
        if (variance == 0)
        {
            return new(survival == PiecewiseFunction.Zero ? 0 : 1, error);
        }

        var density = new TransitionDensity(GaussianStep.Driftless(1 / variance), start: 0);
        Jet probability = density.Integrate(survival, Interval.Line);
        return new(Math.Clamp(probability.Value, 0, 1), probability.Error + error);
    }

    /// <summary>One more step, after which the walk must lie in one of some ranges, given in rising order.</summary>
    public GaussianWalk Then(double stepMean, double stepVariance, ReadOnlySpan<Interval> allowed)
    {
        double nextMean = mean + stepMean;
        double nextVariance = variance + stepVariance;
        var budget = new TabulationBudget(size: 1);
        List<Interval> ranges = [];
        foreach (Interval range in allowed)
        {
            if (nextVariance == 0)
            {
                if (range.Contains(nextMean))
                {
                    ranges.Add(Interval.Line);
                }
            }
            else if (!range.IsEmpty)
            {
                ranges.Add(new((range.Lower - nextMean) / nextVariance, (range.Upper - nextMean) / nextVariance));
                double lowerRounding = LimitRounding(range.Lower, stepMean, nextVariance);
                double upperRounding = LimitRounding(range.Upper, stepMean, nextVariance);
                budget.Spend(lowerRounding + upperRounding);
            }
        }

        PiecewiseFunction next = survival;
        bool isConstant = survival.Pieces.Length == 1;
        if (ranges.Count > 0 && stepVariance != 0 && !isConstant)
        {
            next = Convolved(stepVariance, new(ranges[0].Lower, ranges[^1].Upper), budget);
        }

        if (next != PiecewiseFunction.Zero)
        {
            next = next.Within([.. ranges]);
        }

        return new(nextMean, nextVariance, next, error + budget.Spent);
    }

    /// <summary>The probability of the earlier conditions, given the position one step later.</summary>
    private PiecewiseFunction Convolved(double stepVariance, Interval needed, TabulationBudget budget)
    {
        double nextVariance = variance + stepVariance;
        var bridgeStep = new StepFormula(GaussianStep.Driftless(stepVariance / variance / nextVariance));
        bridgeStep.PayAtEnd(quantity: 1, touches: null, Interval.Line, survival);
        return bridgeStep.Tabulate(new ReachableRange(budget, GaussianStep.Driftless(1 / nextVariance)), needed);
    }

    /// <summary>The probability that is misplaced by rounding a limit's distance from the next mean.</summary>
    private double LimitRounding(double limit, double stepMean, double nextVariance)
    {
        if (double.IsInfinity(limit))
        {
            return 0;
        }

        double deviation = Math.Sqrt(nextVariance);
        double displacement = 2 * Estimate.Rounding * (Math.Abs(limit) + Math.Abs(mean) + Math.Abs(stepMean));
        return displacement * Normal.Pdf((limit - (mean + stepMean)) / deviation) / deviation;
    }
}
