using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Trades;

/// <summary>A trade of a book, with the fields that are not part of it. It lasts only for the call that is given it.</summary>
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

/// <summary>Turns records into trades. Each thread has its own.</summary>
internal sealed partial class TradeReader(ValueReader values, LocalVolatilityFile? surface)
{
    private readonly TradeFields fields = new(values);

    /// <exception cref="InvalidInputException">The trade is invalid.</exception>
    /// <exception cref="UnsupportedTradeException">No engine takes its market.</exception>
    public BookTrade Read(TradeRecord record)
    {
        fields.Start(record);
        Product product = fields.Word(Field.Product, Catalogue.Names);
        Contract contract = product.Read(fields);
        Trade trade = contract is Rainbow || (contract is MBinary && fields.Has(Field.Spots))
            ? new(contract, MarketReader.SeveralAssets(fields, surface))
            : new(contract, MarketReader.OneAsset(fields, surface));
        return fields.Unused.IsEmpty ? new(trade, fields) : throw new InvalidInputException(fields.Unused.First.Name(), WhyUnused(fields.Unused.First, product));
    }

    /// <summary>The fault of the record last read, with times shown as the calendar dates that were written.</summary>
    public string Explain(InvalidInputException fault)
    {
        int index = Fields.Names.Find(fault.Field);
        if (fields.Today is not { } today || index < 0 || (((Field)index).Info().Kind != FieldKind.Date && (Field)index != Field.VolCurve))
        {
            return fault.Message;
        }

        Dictionary<string, string> written = WrittenDates(today);
        string message = TimeInMessage().Replace(fault.Message, time => written.GetValueOrDefault(time.Value, time.Value));
        return (Field)index == Field.VolCurve || message == fault.Message
            ? message
            : message.Replace("must not be negative", $"must not be before valuation_date ({fields.Record.Text(Field.ValuationDate)})", StringComparison.Ordinal);
    }

    private static string WhyUnused(Field field, Product product)
    {
        bool sometimesUsed = product.Terms.Contains($"[{field.Name()}]", StringComparison.Ordinal);
        string? when = field switch
        {
            Field.Spot or Field.Vol or Field.Yield => $"on one asset; with several, give {field.Name()}s",
            Field.Spots or Field.Vols or Field.Yields or Field.Correlations => "by a rainbow, or an m-binary with spots",
            _ when !sometimesUsed => null,
            Field.Barrier => "with a barrier_type that has one level",
            Field.LowerBarrier or Field.UpperBarrier => "with barrier_type double-out or double-in",
            Field.MonitoringDates when product.Name == "rainbow" => "with lower_barriers",
            Field.BarrierStart or Field.BarrierEnd or Field.MonitoringDates => "with a barrier_type",
            Field.ExerciseDates => "when exercise is bermudan",
            Field.Cash or Field.Power => $"when pays is {field.Name()}",
            Field.Strike => product.Name == "higher-order-binary" ? "when pays is gap" : "when strike_type is fixed",
            Field.PastFixings => "with a list of fixing_dates",
            _ => "when fixing_dates is continuous",
        };
        return when is null ? $"is not used by product {product.Name}; leave it empty (see: pdebin products {product.Name})" : $"is used only {when}";
    }

    [GeneratedRegex(@"(?<=\(|\b(?:is|but|follows|dates|and) )-?[0-9]+(?:\.[0-9]+)?(?:E-[0-9]+)?")]
    private static partial Regex TimeInMessage();

    private Dictionary<string, string> WrittenDates(ValuationDate today)
    {
        Dictionary<string, string> written = [];
        foreach (Field field in fields.Record.Present.Without(fields.Unused).Members().Where(field => field.Info().Kind == FieldKind.Date))
        {
            foreach (string item in fields.Record.Text(field).Split('|', StringSplitOptions.TrimEntries))
            {
                WrittenDate date = WrittenDate.Read(item);
                try
                {
                    if ((date.DayFirst ?? date.MonthFirst).HasValue)
                    {
                        written[today.YearsTo(values.Date(Encoding.UTF8.GetBytes(item), field.Info())).ToString(CultureInfo.InvariantCulture)] = item;
                    }
                }
                catch (InvalidInputException)
                {
                    // A date that cannot be read never reached the library, so no message holds its time.
                }
            }
        }

        return written;
    }
}
