using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Trades;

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
        bool hasSeveralAssets = contract is Rainbow || (contract is MBinary && fields.Has(Field.Spots));
        Trade trade = hasSeveralAssets
            ? new(contract, MarketReader.SeveralAssets(fields, surface))
            : new(contract, MarketReader.OneAsset(fields, surface));
        if (!fields.Unused.IsEmpty)
        {
            Field unused = fields.Unused.First;
            throw new InvalidInputException(unused.Name(), WhyUnused(unused, product));
        }

        return new(trade, fields);
    }

    /// <summary>The fault of the record last read, with times shown as the calendar dates that were written.</summary>
    public string Explain(InvalidInputException fault)
    {
        FieldInfo? field = Fields.Find(fault.Field);
        bool isDateField = field?.Kind == FieldKind.Date;
        bool mayMentionTimes = isDateField || field?.Field == Field.VolCurve;
        if (fields.Today is not { } today || !mayMentionTimes)
        {
            return fault.Message;
        }

        Dictionary<string, string> dateOfTime = WrittenDates(today);
        string message = TimeInMessage()
            .Replace(fault.Message, time => dateOfTime.GetValueOrDefault(time.Value, time.Value));
        if (!isDateField || message == fault.Message)
        {
            return message;
        }

        string rule = $"must not be before valuation_date ({fields.Record.Text(Field.ValuationDate)})";
        return message.Replace("must not be negative", rule, StringComparison.Ordinal);
    }

    private static string WhyUnused(Field field, Product product)
    {
        string? when = field switch
        {
            Field.Spot or Field.Vol or Field.Yield => $"on one asset; with several, give {field.Name()}s",
            Field.Spots or Field.Vols or Field.Yields or Field.Correlations =>
                "by a rainbow, or an m-binary with spots",
            _ when !product.HasOptional(field) => null,
            Field.Barrier => "with a barrier_type that has one level",
            Field.LowerBarrier or Field.UpperBarrier => "with barrier_type double-out or double-in",
            Field.MonitoringDates when product.Name == "rainbow" => "with lower_barriers",
            Field.BarrierStart or Field.BarrierEnd or Field.MonitoringDates => "with a barrier_type",
            Field.ExerciseDates => "when exercise is bermudan",
            Field.Cash or Field.Power => $"when pays is {field.Name()}",
            Field.Strike when product.Name == "higher-order-binary" => "when pays is gap",
            Field.Strike => "when strike_type is fixed",
            Field.PastFixings => "with a list of fixing_dates",
            _ => "when fixing_dates is continuous",
        };
        return when is null
            ? $"is not used by product {product.Name}; leave it empty (see: pdebin products {product.Name})"
            : $"is used only {when}";
    }

    /// <summary>A number at a place where the library's messages put a time.</summary>
    [GeneratedRegex(@"(?<=\(|\b(?:is|but|follows|dates|and) )-?[0-9]+(?:\.[0-9]+)?(?:E-[0-9]+)?")]
    private static partial Regex TimeInMessage();

    /// <summary>Each calendar date that was read, by its time as a message prints it.</summary>
    private Dictionary<string, string> WrittenDates(ValuationDate today)
    {
        Dictionary<string, string> dateOfTime = [];
        FieldSet used = fields.Record.Present.Without(fields.Unused);
        foreach (Field field in used.Members().Where(field => field.Info().Kind == FieldKind.Date))
        {
            foreach (string item in fields.Record.Text(field).Split('|', StringSplitOptions.TrimEntries))
            {
                if (TryReadDate(item, field) is { } date)
                {
                    dateOfTime[today.YearsTo(date).ToString(CultureInfo.InvariantCulture)] = item;
                }
            }
        }

        return dateOfTime;
    }

    private DateOnly? TryReadDate(string text, Field field)
    {
        try
        {
            return WrittenDate.Read(text).IsDate ? values.Date(Encoding.UTF8.GetBytes(text), field.Info()) : null;
        }
        catch (InvalidInputException)
        {
            // A date that cannot be read never reached the library, so no message holds its time.
            return null;
        }
    }
}
