using System.Runtime.Intrinsics;
using PdeBinaries.Grids;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A sum of powers of the price.</summary>
internal sealed class PowerSum(PowerTerm[] terms, double spot) : SpotFunction
{
    public static readonly PowerSum Zero = new([], 1);

    public override bool IsExact => true;

    public override LocalValue At(double x, double inside)
    {
        double value = 0, slope = 0, curvature = 0;
        foreach (PowerTerm term in terms)
        {
            double amount = AtSpot(term) * (term.Power * x == 0 ? 1 : Math.Exp(term.Power * x));
            (value, slope, curvature) = (value + amount, slope + (term.Power * amount), curvature + (term.Power * term.Power * amount));
        }

        return new(value, slope, curvature);
    }

    public override void Add(Component face, double weight, double inside, ReadOnlySpan<double> x, Span<double> sum)
    {
        if (face == Component.Error)
        {
            return;
        }

        foreach (PowerTerm term in terms)
        {
            double amount = weight * AtSpot(term);
            if (term.Power != 0)
            {
                AddExponential(amount, term.Power, x, sum);
                continue;
            }

            foreach (ref double total in sum)
            {
                total += amount;
            }
        }
    }

    public override void AddFeatures(List<Feature> features, double low, double high)
    {
    }

    private static void AddExponential(double amount, double power, ReadOnlySpan<double> x, Span<double> sum)
    {
        int i = 0;
        for (; Vector256.IsHardwareAccelerated && i + Vector256<double>.Count <= x.Length; i += Vector256<double>.Count)
        {
            (Vector256.Create(sum[i..]) + (amount * Vector256.Exp(power * Vector256.Create(x[i..])))).CopyTo(sum[i..]);
        }

        for (; i < x.Length; i++)
        {
            sum[i] += amount * Math.Exp(power * x[i]);
        }
    }

    private double AtSpot(PowerTerm term) => term.Coefficient * (term.Power == 0 ? 1 : term.Power == 1 ? spot : Math.Pow(spot, term.Power));
}

/// <summary>A smooth payment, known only by its values.</summary>
internal sealed class SmoothAmount(SmoothPayment payment, double spot) : SpotFunction
{
    public override bool IsExact => true;

    public override LocalValue At(double x, double inside)
    {
        double step = 1e-3 * Math.Min(payment.Width, 1), below = Amount(x - step), value = Amount(x), above = Amount(x + step);
        return new(value, (above - below) / (2 * step), (above - (2 * value) + below) / (step * step));
    }

    public override void Add(Component face, double weight, double inside, ReadOnlySpan<double> x, Span<double> sum)
    {
        for (int i = 0; face == Component.Value && i < x.Length; i++)
        {
            sum[i] += weight * Amount(x[i]);
        }
    }

    public override void AddFeatures(List<Feature> features, double low, double high) => features.Add(new(Math.Log(payment.Level / spot), payment.Width));

    private double Amount(double x) => payment.Amount(spot * Math.Exp(x));
}
