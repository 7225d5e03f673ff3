using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>O and Choe's Theorem 2.3, equations (12) and (13): a power binary whose variance has the squared width added.</summary>
internal sealed class SmoothBinaryFormula(SmoothBinary binary) : LognormalFormula
{
    public override (double First, double Last) Observed => (binary.Expiry, binary.Expiry);

    public override double Power => Math.Abs(binary.Power);

    public override Estimate Value(Lognormals model, Budget budget)
    {
        (Estimate mean, double deviation) = Margin(model);
        double d = mean.Value / deviation, power = binary.Power, discount = model.LogDiscount(binary.Expiry);
        Estimate paid = model.LogMean([new(0, binary.Expiry, power)]);
        double convexity = power * power * model.Variance(0, 0, binary.Expiry) / 2, logAmount = paid.Value + convexity + discount;
        double At(double limit) => Math.Exp(logAmount + Normal.LogCdf(limit));
        double value = At(d), rounding = paid.Error + (4 * Estimate.Rounding * (2 + convexity + Math.Abs(discount) - Math.Max(Normal.LogCdf(d), -1e4)));
        return new(value, (value * rounding) + Math.Abs(At((mean.Value + mean.Error) / deviation) - At((mean.Value - mean.Error) / deviation)));
    }

    public override IEnumerable<(double Mean, double Deviation)> Edges(Lognormals model)
    {
        (Estimate mean, double deviation) = Margin(model);
        return [(mean.Value, deviation)];
    }

    private (Estimate Mean, double Deviation) Margin(Lognormals model)
    {
        double variance = model.Variance(0, 0, binary.Expiry), growth = model.Growth(0, 0, binary.Expiry), shift = (binary.Power - 0.5) * variance;
        double moneyness = Math.Log(model.Spots[0] / binary.Strike), size = 1 + Math.Abs(moneyness) + Math.Abs(growth) + Math.Abs(shift);
        return (new(Math.Sign(binary.Width) * (moneyness + growth + shift), 2 * Estimate.Rounding * size), double.Hypot(binary.Width, Math.Sqrt(variance)));
    }
}
