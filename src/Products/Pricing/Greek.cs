namespace PdeBinaries.Products;

/// <summary>One sensitivity, with its error bar.</summary>
internal readonly record struct Greek(double Value, double Error = 0)
{
    private const double Rounding = 2e-15;

    public static Greek operator +(Greek left, Greek right) => new(left.Value + right.Value, left.Error + right.Error);

    public static Greek operator -(Greek left, Greek right) => left + (-1 * right);

    public static Greek operator *(double factor, Greek greek) =>
        new(factor * greek.Value, Math.Abs(factor) * greek.Error);

    /// <summary>
    /// The share of a derivative in the log of the spot that is rounding. A steep value lies between two close levels,
    /// whose distance comes from logarithms that were rounded.
    /// </summary>
    public static double ShareOfRounding(double slope, double size) => Rounding * (1 + (Math.Abs(slope) / size));

    public Greek WithMoreError(double error) => this with { Error = Error + error };
}
