namespace PdeBinaries.Analytic.Profiles;

/// <summary>The log-prices that can be reached on a date, and how much an error at each of them matters today.</summary>
/// <param name="budget">The valuation's budget.</param>
/// <param name="fromToday">The step from today to the date.</param>
internal readonly struct Region(ErrorBudget budget, Step fromToday)
{
    private const double Tolerance = 1e-13;

    private readonly double deviation = Math.Max(fromToday.Deviation, Math.Max(1e-14 * Math.Abs(fromToday.Mean), 1e-60));
    private readonly double discount = Math.Exp(-fromToday.Interest);

    public ErrorBudget Budget => budget;

    public Interval Range => new(
        fromToday.Mean + (budget.Powers.Lower * fromToday.Variance) - (budget.Reach * deviation),
        fromToday.Mean + (budget.Powers.Upper * fromToday.Variance) + (budget.Reach * deviation));

    /// <summary>The error that may be made on a range where the values reach a given size.</summary>
    public double Allowed(Interval range, double largest)
    {
        double distance = (Math.Clamp(fromToday.Mean, range.Lower, range.Upper) - fromToday.Mean) / deviation;
        return Math.Min(Tolerance * budget.Size * Math.Exp(distance * distance / 2) / discount, 1e-4 * (budget.Size + largest));
    }

    /// <summary>Records an error made on a range.</summary>
    public void Charge(Interval range, double error) =>
        budget.Spend(error * discount * Normal.Between((range.Lower - fromToday.Mean) / deviation, (range.Upper - fromToday.Mean) / deviation));
}
