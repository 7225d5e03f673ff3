namespace PdeBinaries.Analytic;

/// <summary>A value, its first two derivatives in the log of the price, and a bound on the value's error.</summary>
internal readonly record struct Jet(double Value, double Slope, double Curvature, double Error)
{
    /// <summary>The spacing of doubles at 1.</summary>
    public const double Ulp = 2.220446049250313e-16;

    public Estimate Estimate => new(Value, Error);

    public static Jet operator +(Jet a, Jet b) =>
        new(a.Value + b.Value, a.Slope + b.Slope, a.Curvature + b.Curvature, a.Error + b.Error + (Ulp * Math.Abs(a.Value + b.Value) / 2));

    public static Jet operator *(double factor, Jet a) =>
        new(factor * a.Value, factor * a.Slope, factor * a.Curvature, Math.Abs(factor) * (a.Error + (Ulp * Math.Abs(a.Value))));

    /// <summary>A value whose derivatives are not wanted.</summary>
    public static Jet Of(Estimate estimate) => new(estimate.Value, 0, 0, estimate.Error);

    /// <summary>An amount that is proportional to a power of the price.</summary>
    public static Jet OfPower(double amount, double power) =>
        new(amount, power * amount, power * power * amount, 2 * Ulp * Math.Abs(power * amount));

    /// <summary>Takes the derivatives at 0 from five samples of a function that is smooth over many spacings.</summary>
    public static Jet ByDifferences(Func<double, Estimate> function, double spacing)
    {
        (double value, double error) = function(0);
        double up = function(spacing).Value - value, down = function(-spacing).Value - value;
        double farUp = function(2 * spacing).Value - value, farDown = function(-2 * spacing).Value - value;
        return new(value, ((8 * (up - down)) - (farUp - farDown)) / (12 * spacing), ((16 * (up + down)) - (farUp + farDown)) / (12 * spacing * spacing), error);
    }
}
