namespace PdeBinaries.Analytic.Profiles;

/// <summary>A value on one date as a piecewise smooth function of the log-price. Its pieces cover the whole line, in order.</summary>
internal sealed class Profile(Piece[] pieces, ErrorBudget? budget)
{
    public static readonly Profile Zero = Exact([]);

    public Piece[] Pieces { get; } = pieces;

    /// <summary>The budget within which it was tabulated; null if it is exact at every price.</summary>
    public ErrorBudget? Budget { get; } = budget;

    public static Profile Exact(Exponential[] terms) => new([new(Interval.Line, terms)], null);

    /// <summary>One profile below a log-price and another above it.</summary>
    public static Profile Splice(Profile below, double cut, Profile above)
    {
        if (double.IsInfinity(cut))
        {
            return cut > 0 ? below : above;
        }

        int lower = 1, skipped = 0;
        while (below.Pieces[lower - 1].Range.Upper < cut)
        {
            lower++;
        }

        while (above.Pieces[skipped].Range.Upper <= cut)
        {
            skipped++;
        }

        Piece[] pieces = [.. below.Pieces.AsSpan(0, lower), .. above.Pieces.AsSpan(skipped)];
        pieces[lower - 1] = pieces[lower - 1] with { Range = new(pieces[lower - 1].Range.Lower, cut) };
        pieces[lower] = pieces[lower] with { Range = new(cut, pieces[lower].Range.Upper), Joins = false };
        return new(pieces, below.Budget ?? above.Budget);
    }

    /// <summary>The ranges on which both profiles are smooth, in order, with the piece of each.</summary>
    public static IEnumerable<(Interval Range, Piece First, Piece Second)> Overlay(Profile first, Profile second)
    {
        for (int i = 0, j = 0; i < first.Pieces.Length && j < second.Pieces.Length;)
        {
            Interval range = first.Pieces[i].Range.Intersect(second.Pieces[j].Range);
            if (!range.IsEmpty)
            {
                yield return (range, first.Pieces[i], second.Pieces[j]);
            }

            i += first.Pieces[i].Range.Upper <= range.Upper ? 1 : 0;
            j += second.Pieces[j].Range.Upper <= range.Upper ? 1 : 0;
        }
    }

    /// <summary>This profile on some ranges, given in rising order, and zero elsewhere.</summary>
    public Profile Within(ReadOnlySpan<Interval> ranges)
    {
        Profile kept = Zero;
        foreach (Interval range in ranges)
        {
            kept = Splice(Splice(kept, range.Lower, this), range.Upper, Zero);
        }

        return kept;
    }

    public Profile Plus(double factor, Profile other) =>
        new([.. Overlay(this, other).Select(cell => cell.First.Plus(factor, cell.Second, cell.Range))], Budget ?? other.Budget);

    /// <summary>The value one step earlier, if that step has no variance.</summary>
    public Profile Before(Step step) => new([.. Pieces.Select(piece => piece.Moved(step.Mean, Math.Exp(-step.Interest)))], Budget);
}
