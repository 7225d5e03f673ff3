namespace PdeBinaries.Analytic;

/// <summary>A value, its first two derivatives in the log of the price, and the value's error bar.</summary>
/// <remarks>Each operator adds its own rounding to the error.</remarks>
internal readonly record struct Jet(double Value, double Slope, double Curvature, double Error)
{
    public static Jet operator +(Jet a, Jet b)
    {
        double sum = a.Value + b.Value;
        double rounding = Estimate.Rounding * Math.Abs(sum) / 2;
        return new(sum, a.Slope + b.Slope, a.Curvature + b.Curvature, a.Error + b.Error + rounding);
    }

    public static Jet operator -(Jet a, Jet b) => a + (-1 * b);

    public static Jet operator *(double factor, Jet a)
    {
        double error = Math.Abs(factor) * (a.Error + (Estimate.Rounding * Math.Abs(a.Value)));
        return new(factor * a.Value, factor * a.Slope, factor * a.Curvature, error);
    }

    /// <summary>A value whose derivatives are zero, or not wanted.</summary>
    public static Jet Constant(double value, double error = 0) => new(value, 0, 0, error);

    /// <summary>An estimate whose derivatives are not wanted.</summary>
    public static Jet Of(Estimate estimate) => Constant(estimate.Value, estimate.Error);

    /// <summary>An amount that is proportional to a power of the price.</summary>
    public static Jet OfPower(double amount, double power) =>
        new(amount, power * amount, power * power * amount, 2 * Estimate.Rounding * Math.Abs(power * amount));

    /// <summary>
    /// Takes the derivatives at 0 by seven-point central differences, of a function that is smooth over many spacings.
    /// </summary>
    public static Jet ByDifferences(Func<double, Estimate> function, double spacing)
    {
        ReadOnlySpan<double> slopeWeights = [3.0 / 4, -3.0 / 20, 1.0 / 60];
        ReadOnlySpan<double> curvatureWeights = [3.0 / 2, -3.0 / 20, 1.0 / 90];
        (double value, double error) = function(0);
        double slope = 0;
        double curvature = 0;
        for (int i = 0; i < slopeWeights.Length; i++)
        {
            double up = function((i + 1) * spacing).Value - value;
            double down = function(-(i + 1) * spacing).Value - value;
            slope += slopeWeights[i] * (up - down);
            curvature += curvatureWeights[i] * (up + down);
        }

        return new(value, slope / spacing, curvature / (spacing * spacing), error);
    }

    public Estimate ToEstimate() => new(Value, Error);
}
