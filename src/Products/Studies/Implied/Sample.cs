namespace PdeBinaries.Products.Studies;

/// <summary>A price, set against the quote.</summary>
/// <param name="At">The logarithm of the volatility.</param>
/// <param name="Gap">The price less the quote.</param>
/// <param name="Error">The gap's error.</param>
internal readonly record struct Sample(double At, double Gap, double Error)
{
    /// <summary>The gap's sign; 0 where the error leaves it open.</summary>
    public int Sign => Math.Abs(Gap) <= Error ? 0 : Math.Sign(Gap);
}
