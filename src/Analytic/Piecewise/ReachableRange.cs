namespace PdeBinaries.Analytic.Piecewise;

/// <summary>The log-prices that can be reached on a date, and how much an error at each matters today.</summary>
/// <param name="budget">The valuation's budget.</param>
/// <param name="fromToday">The step from today to the date.</param>
internal readonly struct ReachableRange(TabulationBudget budget, GaussianStep fromToday)
{
    /// <summary>The discounted error allowed at the likeliest price, as a fraction of the budget's size.</summary>
    private const double Tolerance = 1e-13;

    private const double LeastDeviation = 1e-60;
    private const double LeastDeviationOverMean = 1e-14;

    private readonly double discount = Math.Exp(-fromToday.Interest);

    public TabulationBudget Budget => budget;

    /// <summary>The log-price's standard deviation, but never so small that the range rounds to a point.</summary>
    public double Deviation { get; } =
        Math.Max(fromToday.Deviation, Math.Max(LeastDeviationOverMean * Math.Abs(fromToday.Mean), LeastDeviation));

    /// <summary>The range that holds all but a rounding error of the value of every power that may be paid.</summary>
    public Interval Range
    {
        get
        {
            double lowestPeak = fromToday.Mean + (budget.Powers.Lower * fromToday.Variance);
            double highestPeak = fromToday.Mean + (budget.Powers.Upper * fromToday.Variance);
            double reach = budget.Reach * Deviation;
            return new(lowestPeak - reach, highestPeak + reach);
        }
    }

    /// <summary>The amount that is too small to matter anywhere in a range.</summary>
    public double Negligible(Interval range)
    {
        double likeliest = Math.Clamp(fromToday.Mean, range.Lower, range.Upper);
        double z = Standardised(likeliest);
        return Tolerance * budget.Size * Math.Exp(z * z / 2) / discount;
    }

    /// <summary>Records an error made on a range.</summary>
    public void Charge(Interval range, double error)
    {
        double probability = Normal.Between(Standardised(range.Lower), Standardised(range.Upper));
        budget.Spend(error * discount * probability);
    }

    private double Standardised(double logPrice) => (logPrice - fromToday.Mean) / Deviation;
}
