namespace PdeBinaries.Analytic.Profiles;

/// <summary>The log-prices that can be reached on a date, and how much an error at each of them matters today.</summary>
/// <param name="budget">The valuation's budget.</param>
/// <param name="fromToday">The step from today to the date.</param>
internal readonly struct Region(ErrorBudget budget, Step fromToday)
{
    private const double Tolerance = 1e-13;

    private readonly double discount = Math.Exp(-fromToday.Interest);

    public ErrorBudget Budget => budget;

    /// <summary>The standard deviation of the log-price, but never so small that the range rounds to a point.</summary>
    public double Deviation { get; } = Math.Max(fromToday.Deviation, Math.Max(1e-14 * Math.Abs(fromToday.Mean), 1e-60));

    public Interval Range => new(
        fromToday.Mean + (budget.Powers.Lower * fromToday.Variance) - (budget.Reach * Deviation),
        fromToday.Mean + (budget.Powers.Upper * fromToday.Variance) + (budget.Reach * Deviation));

    /// <summary>The amount that is too small to matter anywhere in a range.</summary>
    public double Negligible(Interval range)
    {
        double distance = (Math.Clamp(fromToday.Mean, range.Lower, range.Upper) - fromToday.Mean) / Deviation;
        return Tolerance * budget.Size * Math.Exp(distance * distance / 2) / discount;
    }

    /// <summary>Records an error made on a range.</summary>
    public void Charge(Interval range, double error) =>
        budget.Spend(error * discount * Normal.Between((range.Lower - fromToday.Mean) / Deviation, (range.Upper - fromToday.Mean) / Deviation));
}
