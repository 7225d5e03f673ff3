using PdeBinaries.Analytic.Images;
using PdeBinaries.Markets;

namespace PdeBinaries.Analytic;

/// <summary>
/// A power binary, built up one condition at a time (O and Choe, Theorem 4.2 as corrected): the forward value of the
/// power times the probability of the conditions when that power is the numeraire. Binaries that begin alike share work.
/// </summary>
internal sealed class BinaryPath
{
    private readonly Market market;
    private readonly double power;
    private readonly double reflection;
    private readonly GaussianWalk walk;
    private readonly PriceCondition? last;
    private readonly bool isFirstOrder;

    /// <param name="market">A lognormal market without cash dividends.</param>
    /// <param name="power">The power of the price that is paid.</param>
    /// <param name="barrier">The level in which to take the image, if any.</param>
    public BinaryPath(Market market, double power, double? barrier = null) =>
        (this.market, this.power, reflection, walk) = (market, power, 2 * Step.LogRatio(barrier ?? market.Spot, market.Spot), GaussianWalk.Start);

    private BinaryPath(BinaryPath before, GaussianWalk walk, PriceCondition last) =>
        (market, power, reflection, this.walk, this.last, isFirstOrder) = (before.market, before.power, before.reflection, walk, last, before.last is null);

    /// <summary>The value of the binary that pays on the date of its last condition.</summary>
    public Estimate Value
    {
        get
        {
            var life = Step.Between(market, 0, last!.Date);
            double unit = Math.Pow(market.Spot, power);
            if (isFirstOrder && life.Variance > 0)
            {
                var kernel = new Kernel(life, 0, -reflection);
                return (unit * last.InLogs(market.Spot).Aggregate(default(Jet), (sum, range) => sum + kernel.Integrate(power, range))).Estimate;
            }

            double weight = reflection == 0 ? 0 : reflection * life.Mean / life.Variance;
            double exponent = (power * (reflection + life.Mean + (power * life.Variance / 2))) - life.Interest + weight;
            (double chance, double error) = walk.Survival;
            return (unit * Math.Exp(exponent) * new Jet(chance, 0, 0, error + (Jet.Ulp * chance * (2 + Math.Abs(exponent) + life.MeanTerms)))).Estimate;
        }
    }

    public BinaryPath Then(PriceCondition condition)
    {
        var step = Step.Between(market, last?.Date ?? 0, condition.Date);
        double mean = step.Mean + (power * step.Variance) + (last is null ? reflection : 0);
        return new(this, walk.Then(mean, step.Variance, condition.InLogs(market.Spot)), condition);
    }
}
