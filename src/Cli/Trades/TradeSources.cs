using PdeBinaries.Cli.MarketData;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.Trades;

/// <summary>All that turning a book's records into trades draws on. It is shared by every thread.</summary>
/// <param name="Values">Reads the book's own values.</param>
/// <param name="Warnings">Where to say what was passed over.</param>
internal sealed record TradeSources(ValueReader Values, Warnings Warnings)
{
    /// <summary>The file of --market.</summary>
    public MarketFile? Markets { get; init; }

    /// <summary>The grid of --local-vol.</summary>
    public LocalVolatilityFile? Surface { get; init; }

    /// <summary>The calendar of --holidays.</summary>
    public BusinessCalendar? Calendar { get; init; }

    /// <summary>Whether trades have a quote and no volatility, since the command finds it.</summary>
    public bool FindsVolatility { get; init; }
}
