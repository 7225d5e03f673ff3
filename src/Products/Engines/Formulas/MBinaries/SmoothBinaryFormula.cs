using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>
/// O and Choe's Theorem 2.3, equations (12) and (13): a power binary whose variance has the squared width added.
/// </summary>
internal sealed class SmoothBinaryFormula(SmoothBinary binary) : LognormalFormula
{
    /// <summary>This keeps the rounding finite where the probability is 0.</summary>
    private const double LeastLogProbability = -1e4;

    public override (double First, double Last) ObservedDates => (binary.Expiry, binary.Expiry);

    public override double Power => Math.Abs(binary.Power);

    public override Estimate Value(LognormalModel model, IntegrationBudget budget)
    {
        Estimate logMean = model.LogMean([new(Asset: 0, binary.Expiry, binary.Power)]);
        double convexity = binary.Power * binary.Power * model.Variance(0, 0, binary.Expiry) / 2;
        double logDiscount = model.LogDiscount(binary.Expiry);
        double logAmount = logMean.Value + convexity + logDiscount;

        (Estimate mean, double deviation) = Margin(model);
        double value = ValueAt(mean.Value);
        double logProbability = Math.Max(Normal.LogCdf(mean.Value / deviation), LeastLogProbability);
        double exponents = 2 + convexity + Math.Abs(logDiscount) - logProbability;
        double relativeRounding = logMean.Error + (4 * Estimate.Rounding * exponents);
        double marginError = Math.Abs(ValueAt(mean.Value + mean.Error) - ValueAt(mean.Value - mean.Error));
        return new(value, (value * relativeRounding) + marginError);

        // In logarithms, so that a huge amount can meet a tiny probability.
        double ValueAt(double margin) => Math.Exp(logAmount + Normal.LogCdf(margin / deviation));
    }

    public override IEnumerable<PayoffEdge> Edges(LognormalModel model)
    {
        (Estimate mean, double deviation) = Margin(model);
        return [new(mean.Value, deviation)];
    }

    /// <summary>The law of the blurred log-moneyness at expiry, with the power that is paid as numeraire.</summary>
    private (Estimate Mean, double Deviation) Margin(LognormalModel model)
    {
        double variance = model.Variance(0, 0, binary.Expiry);
        double growth = model.Growth(0, 0, binary.Expiry);
        double shift = (binary.Power - 0.5) * variance;
        double moneyness = Math.Log(model.Spots[0] / binary.Strike);
        double mean = Math.Sign(binary.Width) * (moneyness + growth + shift);
        double magnitude = 1 + Math.Abs(moneyness) + Math.Abs(growth) + Math.Abs(shift);
        return (new(mean, 2 * Estimate.Rounding * magnitude), double.Hypot(binary.Width, Math.Sqrt(variance)));
    }
}
