namespace PdeBinaries.Analytic.Piecewise;

/// <summary>
/// A value on one date as a piecewise smooth function of the log-price. Its pieces cover the whole line, in order.
/// </summary>
internal sealed class PiecewiseFunction(SmoothPiece[] pieces, TabulationBudget? budget)
{
    public static readonly PiecewiseFunction Zero = Exact([]);

    public SmoothPiece[] Pieces { get; } = pieces;

    /// <summary>The budget within which it was tabulated; null if it is exact at every price.</summary>
    public TabulationBudget? Budget { get; } = budget;

    public bool IsExact => Budget is null;

    /// <summary>One sum of exponentials on the whole line.</summary>
    public static PiecewiseFunction Exact(ExponentialTerm[] terms) => new([new(Interval.Line, terms)], budget: null);

    /// <summary>One function below a log-price and another above it.</summary>
    public static PiecewiseFunction Splice(PiecewiseFunction below, double cut, PiecewiseFunction above)
    {
        if (double.IsInfinity(cut))
        {
            return cut > 0 ? below : above;
        }

        int lastBelow = 0;
        while (below.Pieces[lastBelow].Range.Upper < cut)
        {
            lastBelow++;
        }

        int firstAbove = 0;
        while (above.Pieces[firstAbove].Range.Upper <= cut)
        {
            firstAbove++;
        }

        SmoothPiece lower = below.Pieces[lastBelow];
        SmoothPiece upper = above.Pieces[firstAbove];
        SmoothPiece[] pieces = [.. below.Pieces.AsSpan(0, lastBelow + 1), .. above.Pieces.AsSpan(firstAbove)];
        pieces[lastBelow] = lower with { Range = new(lower.Range.Lower, cut) };
        pieces[lastBelow + 1] = upper with { Range = new(cut, upper.Range.Upper), JoinsBelow = false };
        return new(pieces, below.Budget ?? above.Budget);
    }

    /// <summary>The ranges on which both functions are smooth, in order, with the piece of each.</summary>
    public static IEnumerable<(Interval Range, SmoothPiece First, SmoothPiece Second)> Overlay(
        PiecewiseFunction first,
        PiecewiseFunction second
    )
    {
        int i = 0;
        int j = 0;
        while (i < first.Pieces.Length && j < second.Pieces.Length)
        {
            Interval range = first.Pieces[i].Range.Intersect(second.Pieces[j].Range);
            if (!range.IsEmpty)
            {
                yield return (range, first.Pieces[i], second.Pieces[j]);
            }

            if (first.Pieces[i].Range.Upper <= range.Upper)
            {
                i++;
            }

            if (second.Pieces[j].Range.Upper <= range.Upper)
            {
                j++;
            }
        }
    }

    /// <summary>This function on some ranges, given in rising order, and zero elsewhere.</summary>
    public PiecewiseFunction Within(ReadOnlySpan<Interval> ranges)
    {
        PiecewiseFunction kept = Zero;
        foreach (Interval range in ranges)
        {
            kept = Splice(kept, range.Lower, this);
            kept = Splice(kept, range.Upper, Zero);
        }

        return kept;
    }

    /// <summary><c>this + factor * other</c>.</summary>
    public PiecewiseFunction Plus(double factor, PiecewiseFunction other)
    {
        IEnumerable<SmoothPiece> sums = Overlay(this, other)
            .Select(shared => shared.First.Plus(factor, shared.Second, shared.Range));
        return new([.. sums], Budget ?? other.Budget);
    }

    /// <summary>The value one step earlier, if that step has no variance.</summary>
    public PiecewiseFunction BeforeCertainStep(GaussianStep step)
    {
        double discount = Math.Exp(-step.Interest);
        return new([.. Pieces.Select(piece => piece.Moved(step.Mean, discount))], Budget);
    }
}
