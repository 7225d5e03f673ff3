namespace PdeBinaries.Products;

/// <summary>A number with a bound on its error.</summary>
/// <param name="Value">The number.</param>
/// <param name="Error">The bound, in the number's own units.</param>
public readonly record struct Approximation(double Value, double Error)
{
    /// <summary>The value and its error.</summary>
    public override string ToString() => FormattableString.Invariant($"{Value:G10} ± {Error:0.0e+0}");
}
