namespace PdeBinaries.Analytic.Piecewise;

/// <summary>The amount <c>Coefficient * exp(Power * y)</c> at log-price y.</summary>
internal readonly record struct ExponentialTerm(double Coefficient, double Power)
{
    public static ExponentialTerm Constant(double amount) => new(amount, Power: 0);

    public double At(double y) => Power == 0 ? Coefficient : Coefficient * Math.Exp(Power * y);

    /// <summary>The term of <c>factor * f(y + shift)</c>.</summary>
    public ExponentialTerm Moved(double shift, double factor) =>
        new(factor * Coefficient * Math.Exp(Power * shift), Power);
}

/// <summary>A part of a <see cref="PiecewiseFunction"/>: a panel if it has one, else a sum of exponentials.</summary>
/// <param name="Range">Where it holds.</param>
/// <param name="Terms">The exponentials.</param>
/// <param name="Panel">The panel.</param>
/// <param name="JoinsBelow">Whether it continues the piece below without a jump or a kink.</param>
internal readonly record struct SmoothPiece(
    Interval Range,
    ExponentialTerm[] Terms,
    ChebyshevPanel? Panel = null,
    bool JoinsBelow = false
)
{
    /// <summary>The noise in a sum of exponentials, as a fraction of the largest.</summary>
    private const double RelativeNoise = 16 * Estimate.Rounding;

    /// <summary>Exponentials have no detail for a later table to resolve.</summary>
    private double DetailWidth => Panel?.DetailWidth ?? double.MaxValue;

    /// <summary><c>this + factor * other</c> on a range that both cover.</summary>
    public SmoothPiece Plus(double factor, SmoothPiece other, Interval range)
    {
        bool joinsBelow = IsSmoothAt(range.Lower) && other.IsSmoothAt(range.Lower);
        if (Panel is not null || other.Panel is not null)
        {
            return new(range, Terms: [], FitSum(factor, other, range), joinsBelow);
        }

        // Equal powers merge, so that what cancels on paper cancels exactly.
        IEnumerable<ExponentialTerm> merged = Terms
            .Concat(other.Terms.Select(term => term with { Coefficient = factor * term.Coefficient }))
            .GroupBy(term => term.Power)
            .Select(alike => new ExponentialTerm(alike.Sum(term => term.Coefficient), alike.Key))
            .Where(term => term.Coefficient != 0);
        return new(range, [.. merged], Panel: null, joinsBelow);
    }

    /// <summary>The panel of <c>this + factor * other</c> on a range over which no exponential grows much.</summary>
    public ChebyshevPanel FitSum(double factor, SmoothPiece other, Interval range)
    {
        Span<double> samples = stackalloc double[ChebyshevPanel.NodeCount];
        Span<double> otherSamples = stackalloc double[ChebyshevPanel.NodeCount];
        double noise = Sample(range, samples);
        double otherNoise = other.Sample(range, otherSamples);
        for (int i = 0; i < samples.Length; i++)
        {
            samples[i] += factor * otherSamples[i];
        }

        ChebyshevSeries series = ChebyshevPanel.Fit.Interpolate(range, samples);
        return new(series, Math.Min(DetailWidth, other.DetailWidth), noise + (Math.Abs(factor) * otherNoise));
    }

    /// <summary>The piece of <c>factor * f(y + shift)</c>.</summary>
    public SmoothPiece Moved(double shift, double factor)
    {
        ExponentialTerm[] terms = [.. Terms.Select(term => term.Moved(shift, factor))];
        return new(Range.Shift(-shift), terms, Panel?.Moved(shift, factor), JoinsBelow);
    }

    private bool IsSmoothAt(double y) => JoinsBelow || Range.Lower < y;

    /// <summary>Fills in the values at a panel's nodes on a range, and returns their noise.</summary>
    private double Sample(Interval range, Span<double> values)
    {
        ChebyshevFit fit = ChebyshevPanel.Fit;
        if (Panel is { } panel)
        {
            panel.Series.Sample(range.Middle - panel.Series.Middle, range.Width / 2, fit.Nodes, values);
            return panel.Noise;
        }

        double largest = 0;
        values.Clear();
        foreach (ExponentialTerm term in Terms)
        {
            for (int i = 0; i < values.Length; i++)
            {
                double amount = term.At(fit.Point(range, i));
                values[i] += amount;
                largest = Math.Max(largest, Math.Abs(amount));
            }
        }

        return RelativeNoise * largest;
    }
}
