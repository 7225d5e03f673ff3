using System.Globalization;
using System.Text.RegularExpressions;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.Trades;

/// <summary>Says what is wrong with a trade, with the headings and dates that its book has.</summary>
internal static partial class TradeFaults
{
    private const string NegativeRule = "must not be negative";

    public static string Explain(InvalidInputException fault, TradeFields fields)
    {
        if (Fields.Find(fault.Field) is not { } field || field.Name != fault.Field)
        {
            return fault.Message;
        }

        // A trade that could not be joined to its market would seem to lack all of it.
        return InBooksWords(fault, field, fields) + (fields.IsJoined ? OtherMissingFields(field.Field, fields) : "");
    }

    private static string InBooksWords(InvalidInputException fault, FieldInfo field, TradeFields fields)
    {
        bool mayMentionTimes = field.Kind == FieldKind.Date || field.Field == Field.VolCurve;
        string message =
            mayMentionTimes && fields.Clock is not null ? WithDates(fault.Message, field, fields) : fault.Message;

        // A usual name may be far from the field's own, and may have been meant as something else.
        bool needsHeading =
            fields.SourceOf(field.Field) is { Standing: not Standing.Certain } source
            && source.Text != field.Name
            && !message.Contains(source.Quoted, StringComparison.Ordinal);
        return needsHeading
            ? $"{message} (read from {fields.SourceOf(field.Field)!.Quoted}, which --map or --ignore can change)"
            : message;
    }

    public static string WhyUnused(Field field, Product product)
    {
        string? when = field switch
        {
            Field.Spot or Field.Vol or Field.Yield => $"on one asset; with several, give {field.Name()}s",
            >= Field.Spots and <= Field.Correlations => "by a rainbow, a basket, or an m-binary with spots",
            >= Field.QuantoRate and <= Field.QuantoCorrelation => "on one asset; give several their own in --market",
            Field.KnockOutLevel or Field.KnockInLevel when product.Has(Field.Barrier) => "with one barrier",
            _ when !product.HasOptional(field) => null,
            Field.Barrier => "with a barrier_type that has one level",
            Field.LowerBarrier or Field.UpperBarrier => "with a barrier_type that has two levels",
            Field.LowerRebate or Field.UpperRebate => "with barrier_type double-out",
            Field.KnockOutUntil => "with barrier_type up-in-down-out or down-in-up-out",
            Field.ExerciseStart => "when exercise is american",
            Field.MonitoringDates when product.Name == "rainbow" => "with lower_barriers",
            Field.BarrierStart or Field.BarrierEnd or Field.MonitoringDates or Field.Paid => "with a barrier_type",
            Field.ExerciseDates => "when exercise is bermudan",
            Field.Cash or Field.Power => $"when pays is {field.Name()}",
            Field.Strike when product.Name == "higher-order-binary" => "when pays is gap",
            Field.Strike => "when strike_type is fixed",
            Field.PastFixings or Field.Delivery => "with a list of fixing_dates",
            _ => "when fixing_dates is continuous",
        };
        return when is null
            ? $"is not used by product {product.Name}; leave it empty (see: pdebin products {product.Name})"
            : $"is used only {when}";
    }

    private static string OtherMissingFields(Field atFault, TradeFields fields)
    {
        Field[] missing = [.. MissingFields.Of(fields)];
        string[] others = [.. missing.Where(field => field != atFault).Select(field => field.Name())];
        bool lacksMarketRow =
            fields.Sources.Markets is not null && !fields.Has(Field.Underlying) && missing.Any(Fields.OfMarket.Has);
        string also = others.Length > 0 ? $"; also missing: {string.Join(", ", others)}" : "";
        return also + (lacksMarketRow ? "; the trade has no underlying, so --market gives it nothing" : "");
    }

    /// <summary>The library's message, with times shown as the dates that were written.</summary>
    private static string WithDates(string inYears, FieldInfo field, TradeFields fields)
    {
        Dictionary<string, string> dateOfTime = [];
        foreach ((double years, string text) in fields.WrittenTimes())
        {
            dateOfTime[years.ToString(CultureInfo.InvariantCulture)] = text;
        }

        string message = TimeInMessage().Replace(inYears, time => dateOfTime.GetValueOrDefault(time.Value, time.Value));
        bool hasPassed =
            field.Kind == FieldKind.Date
            && message != inYears
            && message.Contains(NegativeRule, StringComparison.Ordinal);
        if (!hasPassed)
        {
            return message;
        }

        string rule = $"must not be before valuation_date ({fields.Text(Field.ValuationDate)})";
        return message.Replace(NegativeRule, rule, StringComparison.Ordinal) + AdviceOnPassed(field.Field, fields);
    }

    private static string AdviceOnPassed(Field field, TradeFields fields) =>
        field switch
        {
            Field.Expiry
                when fields.TimeOf(field).Moment is { IsBareDate: true } expiry
                    && expiry.Date == fields.Clock?.Now.Date => "; a date alone is its midnight, so give expiry_time",
            Field.ChoiceDate or Field.DecisionDate or Field.ResetDates or Field.Dates or Field.StartDate =>
                "; what happened then decides the trade, so enter what it has become",
            _ => "",
        };

    /// <summary>A number at a place where the library's messages put a time.</summary>
    [GeneratedRegex(@"(?<=\(|\b(?:is|but|follows|dates|and) )-?[0-9]+(?:\.[0-9]+)?(?:E-[0-9]+)?")]
    private static partial Regex TimeInMessage();
}
