namespace PdeBinaries.Analytic;

/// <summary>A computed number with its error bar.</summary>
/// <param name="Value">The number.</param>
/// <param name="Error">Its absolute error: a cautious estimate.</param>
public readonly record struct Estimate(double Value, double Error)
{
    /// <summary>The spacing of doubles next to 1.</summary>
    internal const double Rounding = 2.220446049250313e-16;

    /// <summary>The value and its error.</summary>
    public override string ToString() => FormattableString.Invariant($"{Value:G10} ± {Error:0.0e+0}");

    internal Estimate Plus(Estimate other) => new(Value + other.Value, Error + other.Error);

    internal Estimate Times(double factor) => new(Value * factor, Error * Math.Abs(factor));

    internal Estimate Times(Estimate other) =>
        new(Value * other.Value, (Error * Math.Abs(other.Value)) + (other.Error * (Math.Abs(Value) + Error)));

    /// <summary>The same estimate, knowing that the number lies between 0 and a ceiling.</summary>
    internal Estimate AtMost(double ceiling) => new(Math.Clamp(Value, 0, ceiling), Math.Min(Error, ceiling));
}
