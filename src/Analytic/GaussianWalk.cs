using PdeBinaries.Analytic.Images;
using PdeBinaries.Analytic.Profiles;

namespace PdeBinaries.Analytic;

/// <summary>
/// A Gaussian walk from 0 that must lie in given ranges after each step: the normal integral of an n-th order binary, as
/// n one-dimensional quadratures. It carries the chance of having met every condition, given where the walk is now.
/// In (position - mean) / variance that bridge is itself a Gaussian walk, in the time 1 / variance, so each step is one
/// convolution. A walk is immutable, and walks that begin alike share that work.
/// </summary>
internal sealed class GaussianWalk
{
    public static readonly GaussianWalk Start = new(0, 0, Profile.Exact([new(1, 0)]), 0);

    private readonly double mean;
    private readonly double variance;
    private readonly Profile survival;
    private readonly double error;

    private GaussianWalk(double mean, double variance, Profile survival, double error) =>
        (this.mean, this.variance, this.survival, this.error) = (mean, variance, survival, error);

    /// <summary>The probability that every condition so far is met.</summary>
    public Estimate Survival
    {
        get
        {
            Jet chance = variance == 0 ? new(survival == Profile.Zero ? 0 : 1, 0, 0, 0) : new Kernel(new(0, 1 / variance, 0), 0).Integrate(survival, Interval.Line);
            return new(Math.Clamp(chance.Value, 0, 1), chance.Error + error);
        }
    }

    /// <summary>The probability that the sum of the first i steps lies from <c>lowers[i]</c> to <c>uppers[i]</c>, for every i.</summary>
    /// <param name="means">The mean of each step.</param>
    /// <param name="variances">The variance of each step, which may be 0.</param>
    /// <param name="lowers">The lower ends, which may be infinite.</param>
    /// <param name="uppers">The upper ends, which may be infinite.</param>
    public static Estimate Probability(ReadOnlySpan<double> means, ReadOnlySpan<double> variances, ReadOnlySpan<double> lowers, ReadOnlySpan<double> uppers)
    {
        GaussianWalk walk = Start;
        for (int i = 0; i < means.Length; i++)
        {
            walk = walk.Then(means[i], variances[i], [new(lowers[i], uppers[i])]);
        }

        return walk.Survival;
    }

    /// <summary>One more step, after which the walk must lie in one of some ranges, given in rising order.</summary>
    public GaussianWalk Then(double stepMean, double stepVariance, ReadOnlySpan<Interval> allowed)
    {
        double centre = mean + stepMean, spread = variance + stepVariance, deviation = Math.Sqrt(spread);
        var budget = new ErrorBudget(1);
        List<Interval> ranges = [];
        foreach (Interval range in allowed)
        {
            if (spread == 0 ? range.Contains(centre) : !range.IsEmpty)
            {
                ranges.Add(spread == 0 ? Interval.Line : new((range.Lower - centre) / spread, (range.Upper - centre) / spread));
                budget.Spend(Rounding(range.Lower) + Rounding(range.Upper));
            }
        }

        Profile next = ranges.Count == 0 || stepVariance == 0 || survival.Pieces.Length == 1 ? survival
            : new Stage(new(0, stepVariance / variance / spread, 0)).PayAtEnd(1, null, Interval.Line, survival)
                .Tabulate(new(budget, new(0, 1 / spread, 0)), new(ranges[0].Lower, ranges[^1].Upper));
        return new(centre, spread, next == Profile.Zero ? next : next.Within([.. ranges]), error + budget.Spent);

        double Rounding(double end) => spread == 0 || double.IsInfinity(end)
            ? 0
            : 2 * Jet.Ulp * (Math.Abs(end) + Math.Abs(mean) + Math.Abs(stepMean)) * Normal.Pdf((end - centre) / deviation) / deviation;
    }
}
