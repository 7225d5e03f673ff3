namespace PdeBinaries.Products;

/// <summary>One sensitivity, with its error bar.</summary>
internal readonly record struct Greek(double Value, double Error = 0)
{
    public static Greek operator +(Greek left, Greek right) => new(left.Value + right.Value, left.Error + right.Error);

    public static Greek operator -(Greek left, Greek right) => left + (-1 * right);

    public static Greek operator *(double factor, Greek greek) =>
        new(factor * greek.Value, Math.Abs(factor) * greek.Error);

    public Greek WithMoreError(double error) => this with { Error = Error + error };
}
