using System.Runtime.Intrinsics;
using PdeBinaries.Grids;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A sum of powers of the price.</summary>
internal sealed class PowerSum(PowerTerm[] terms, double spot) : SpotFunction
{
    public static readonly PowerSum Zero = new([], 1);

    public override bool IsExact => true;

    public static PowerSum Of(Payment payment, double spot) => payment.Terms is [] ? Zero : new(payment.Terms, spot);

    public override LocalValue At(double x, double inside)
    {
        double value = 0;
        double slope = 0;
        double curvature = 0;
        foreach (PowerTerm term in terms)
        {
            double exponent = term.Power * x;
            double amount = exponent == 0 ? term.At(spot) : term.At(spot) * Math.Exp(exponent);
            value += amount;
            slope += term.Power * amount;
            curvature += term.Power * term.Power * amount;
        }

        return new(value, slope, curvature);
    }

    public override void Add(
        Component component,
        double weight,
        double inside,
        ReadOnlySpan<double> x,
        Span<double> sum
    )
    {
        if (component == Component.Error)
        {
            return;
        }

        foreach (PowerTerm term in terms)
        {
            double amount = weight * term.At(spot);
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

    public override void AddFeatures(List<Feature> features, double low, double high) { }

    private static void AddExponential(double amount, double power, ReadOnlySpan<double> x, Span<double> sum)
    {
        int lanes = Vector256<double>.Count;
        int inVectors = Vector256.IsHardwareAccelerated ? x.Length / lanes * lanes : 0;
        int i = 0;
        for (; i < inVectors; i += lanes)
        {
            Vector256<double> term = amount * Vector256.Exp(power * Vector256.Create(x[i..]));
            (Vector256.Create(sum[i..]) + term).CopyTo(sum[i..]);
        }

        for (; i < x.Length; i++)
        {
            sum[i] += amount * Math.Exp(power * x[i]);
        }
    }
}

/// <summary>A smooth payment, known only by its values.</summary>
internal sealed class SmoothAmount(SmoothPayment payment, double spot) : SpotFunction
{
    /// <summary>The step of the differences, as a share of the distance over which the payment turns.</summary>
    private const double StepShare = 1e-3;

    public override bool IsExact => true;

    public override LocalValue At(double x, double inside)
    {
        double step = StepShare * Math.Min(payment.Width, 1);
        Parabola shape = Lagrange.AtFirst([0, -step, step], [Amount(x), Amount(x - step), Amount(x + step)]);
        return LocalValue.Of(shape, error: 0);
    }

    public override void Add(
        Component component,
        double weight,
        double inside,
        ReadOnlySpan<double> x,
        Span<double> sum
    )
    {
        if (component == Component.Error)
        {
            return;
        }

        for (int i = 0; i < x.Length; i++)
        {
            sum[i] += weight * Amount(x[i]);
        }
    }

    public override void AddFeatures(List<Feature> features, double low, double high) =>
        features.Add(new(Math.Log(payment.Level / spot), payment.Width));

    private double Amount(double x) => payment.Amount(spot * Math.Exp(x));
}
