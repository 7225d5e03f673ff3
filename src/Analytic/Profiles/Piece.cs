namespace PdeBinaries.Analytic.Profiles;

/// <summary>The amount <c>Coefficient * exp(Power * y)</c> at log-price y.</summary>
internal readonly record struct Exponential(double Coefficient, double Power);

/// <summary>A smooth part of a <see cref="Profile"/>: a series if it has one, else an exact sum of exponentials.</summary>
/// <param name="Range">Where it holds.</param>
/// <param name="Terms">The exponentials.</param>
/// <param name="Series">The series.</param>
/// <param name="Joins">Whether it continues the piece below without a jump or a kink.</param>
internal readonly record struct Piece(Interval Range, Exponential[] Terms, Series? Series = null, bool Joins = false)
{
    /// <summary><c>this + factor * other</c> on a range that both cover.</summary>
    public Piece Plus(double factor, Piece other, Interval range)
    {
        bool joins = (Joins || Range.Lower < range.Lower) && (other.Joins || other.Range.Lower < range.Lower);
        if (Series is not null || other.Series is not null)
        {
            return new(range, [], FitSum(factor, other, range), joins);
        }

        // Equal powers merge, so that what cancels on paper cancels exactly.
        IEnumerable<Exponential> terms = Terms.Concat(other.Terms.Select(term => term with { Coefficient = factor * term.Coefficient }))
            .GroupBy(term => term.Power, (power, alike) => new Exponential(alike.Sum(term => term.Coefficient), power));
        return new(range, [.. terms.Where(term => term.Coefficient != 0)], null, joins);
    }

    /// <summary>The series of <c>this + factor * other</c> on a range over which no exponential grows much.</summary>
    public Series FitSum(double factor, Piece other, Interval range)
    {
        Span<double> mine = stackalloc double[Series.Order], theirs = stackalloc double[Series.Order];
        double noise = Sample(range, mine) + (Math.Abs(factor) * other.Sample(range, theirs));
        for (int i = 0; i < mine.Length; i++)
        {
            mine[i] += factor * theirs[i];
        }

        return Series.Fit(range, mine, Math.Min(Series?.Scale ?? double.MaxValue, other.Series?.Scale ?? double.MaxValue), noise);
    }

    /// <summary>The piece of <c>factor * f(y + shift)</c>.</summary>
    public Piece Moved(double shift, double factor) => new(
        Range.Shift(-shift),
        [.. Terms.Select(term => term with { Coefficient = factor * term.Coefficient * Math.Exp(term.Power * shift) })],
        Series?.Moved(shift, factor),
        Joins);

    /// <summary>Fills in the values at a series' points on a range, and returns their noise.</summary>
    private double Sample(Interval range, Span<double> values)
    {
        if (Series is { } series)
        {
            series.Sample(range.Middle - series.Middle, range.Width / 2, Series.Points, values);
            return series.Noise;
        }

        double largest = 0;
        values.Clear();
        foreach ((double coefficient, double power) in Terms)
        {
            for (int i = 0; i < values.Length; i++)
            {
                double amount = power == 0 ? coefficient : coefficient * Math.Exp(power * (range.Middle + (range.Width / 2 * Series.Points[i])));
                values[i] += amount;
                largest = Math.Max(largest, Math.Abs(amount));
            }
        }

        return 16 * Jet.Ulp * largest;
    }
}
