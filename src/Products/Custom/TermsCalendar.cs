using PdeBinaries.Markets;

namespace PdeBinaries.Products;

/// <summary>How the dates and tenors in a contract's terms become years from now.</summary>
/// <param name="Today">The moment of the valuation, and the day count.</param>
public sealed record TermsCalendar(ValuationDate Today)
{
    /// <summary>The days to which tenors and schedules roll.</summary>
    public BusinessCalendar BusinessDays { get; init; } = BusinessCalendar.WeekendsOnly;

    /// <summary>The time of day of a date or a tenor that gives none; midnight by default.</summary>
    public TimeOnly TimeOfDay { get; init; }
}
