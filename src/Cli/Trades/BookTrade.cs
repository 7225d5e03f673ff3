using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Trades;

/// <summary>
/// A trade of a book, with the fields that are not part of it. It lasts only for the call that is given it.
/// </summary>
internal readonly struct BookTrade(Trade trade, TradeFields fields)
{
    public Trade Trade => trade;

    public string Id => fields.Record.Id;

    /// <summary>The trade's place in its book, from 1.</summary>
    public long Number => fields.Record.Number;

    /// <summary>The valuation date, if the record has one.</summary>
    public ValuationDate? Today => fields.Today;

    /// <summary>The market price. Reading it fails the trade if it has none.</summary>
    public double Quote => fields.Number(Field.Quote);
}
