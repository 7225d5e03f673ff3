using PdeBinaries.Solvers.Refinement;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>The error that a result may have, and the words for missing it.</summary>
/// <param name="Allowed">The absolute error allowed.</param>
/// <param name="Size">The trade's size, against which rounding is judged.</param>
internal readonly record struct ErrorGoal(double Allowed, double Size)
{
    /// <summary>The thousands of operations behind a price leave up to this share of its size in rounding.</summary>
    private const double RoundingOfSolve = 1e-11;

    /// <summary>No amount of work brings an error under this share of the size.</summary>
    private const double Unreachable = 1e-14;

    /// <summary>A fixed grid has no tolerance to meet.</summary>
    public static ErrorGoal None => new(double.PositiveInfinity, 0);

    public static ErrorGoal Of(Trade trade, PricingOptions options)
    {
        double size = trade.Size;
        return new(options.Tolerance * size, size);
    }

    /// <summary>Why an error is above what was allowed, given why the method stopped.</summary>
    public string WhyMissed(double value, double error, Shortfall shortfall)
    {
        double scale = Math.Max(Size, Math.Abs(value));
        bool isRounding = error <= RoundingOfSolve * scale || Allowed < Unreachable * scale;
        string cause = (isRounding ? Shortfall.Rounding : shortfall) switch
        {
            Shortfall.Rounding => "rounding in double precision sets the limit",
            Shortfall.Stalled => "finer grids no longer lowered the error",
            _ => "the work limit came first",
        };
        return Invariant($"{cause}: the error is {error:0.0e+0} where {Allowed:0.0e+0} was asked");
    }
}
