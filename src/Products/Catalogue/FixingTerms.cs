using PdeBinaries.Markets;

namespace PdeBinaries.Products;

/// <summary>The terms that discrete Asians and lookbacks share.</summary>
internal sealed class FixingTerms
{
    public FixingTerms(
        OptionType type,
        double? strike,
        IEnumerable<double> fixingDates,
        double expiry,
        IEnumerable<double>? pastFixings
    )
    {
        Type = Require.Defined(type, "type");
        Strike = strike is { } given ? Require.Positive(given, "strike") : null;
        Expiry = Require.Date(expiry, "expiry");
        Dates = Require.Dates(fixingDates, "fixing_dates", expiry);
        Past = Require.Each(pastFixings ?? [], "past_fixings", Require.Positive);
    }

    public OptionType Type { get; }

    /// <summary>Null for a floating strike.</summary>
    public double? Strike { get; }

    public double Expiry { get; }

    public double[] Dates { get; }

    public double[] Past { get; }
}
