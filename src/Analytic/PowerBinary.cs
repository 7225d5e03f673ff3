using PdeBinaries.Analytic.Images;
using PdeBinaries.Markets;

namespace PdeBinaries.Analytic;

/// <summary>
/// A power binary, built up one condition at a time (O and Choe, Theorem 4.2 as corrected): the forward value of the
/// power times the probability of the conditions when that power is the numeraire. It is immutable, so binaries that
/// begin with the same conditions share their work.
/// </summary>
internal sealed class PowerBinary
{
    private readonly Market market;
    private readonly double power;

    /// <summary>The log-price from which paths start: today's, which is 0, or its reflection in the barrier.</summary>
    private readonly double start;

    private readonly GaussianWalk walk;
    private readonly PriceCondition? lastCondition;
    private readonly bool isFirstOrder;

    /// <summary>A binary with no conditions yet.</summary>
    /// <param name="market">A lognormal market without cash dividends.</param>
    /// <param name="power">The power of the price that is paid.</param>
    /// <param name="barrier">The level in which to take the image, if any.</param>
    public PowerBinary(Market market, double power, double? barrier = null)
    {
        this.market = market;
        this.power = power;
        start = 2 * Logarithm.OfRatio(barrier ?? market.Spot, market.Spot);
        walk = GaussianWalk.Start;
    }

    private PowerBinary(PowerBinary before, GaussianWalk walk, PriceCondition lastCondition)
    {
        market = before.market;
        power = before.power;
        start = before.start;
        isFirstOrder = before.lastCondition is null;
        this.walk = walk;
        this.lastCondition = lastCondition;
    }

    /// <summary>The binary with one more condition, on a later date.</summary>
    public PowerBinary Then(PriceCondition condition)
    {
        var step = GaussianStep.Between(market, lastCondition?.Date ?? 0, condition.Date);
        double offset = lastCondition is null ? start : 0;
        double mean = step.Mean + (power * step.Variance) + offset;
        return new(this, walk.Then(mean, step.Variance, condition.InLogs(market.Spot)), condition);
    }

    /// <summary>The value of the binary that pays on the date of its last condition.</summary>
    public Estimate Value()
    {
        var life = GaussianStep.Between(market, 0, lastCondition!.Date);
        double spotPower = Math.Pow(market.Spot, power);
        if (isFirstOrder && life.Variance > 0)
        {
            return (spotPower * InClosedForm(life, lastCondition)).ToEstimate();
        }

        double logImageWeight = start == 0 ? 0 : start * life.Mean / life.Variance;
        double logForward = power * (start + life.Mean + (power * life.Variance / 2));
        double exponent = logForward - life.Interest + logImageWeight;
        (double probability, double error) = walk.Survival();
        double rounding = Estimate.Rounding * probability * (2 + Math.Abs(exponent) + life.MeanMagnitude);
        return (spotPower * Math.Exp(exponent) * Jet.Constant(probability, error + rounding)).ToEstimate();
    }

    private Jet InClosedForm(GaussianStep life, PriceCondition condition)
    {
        var density = new TransitionDensity(life, start: 0, shift: -start);
        Jet sum = default;
        foreach (Interval range in condition.InLogs(market.Spot))
        {
            sum += density.IntegratePower(power, range);
        }

        return sum;
    }
}
