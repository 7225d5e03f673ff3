using System.Globalization;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Trades;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.MarketData;

/// <summary>Joins the markets of several underlyings. Flat ones become the lists that a trade on them takes.</summary>
internal static class BasketMarket
{
    private static readonly (Field One, Field List)[] Listed =
    [
        (Field.Spot, Field.Spots),
        (Field.Vol, Field.Vols),
        (Field.Yield, Field.Yields),
    ];

    private static readonly Field[] Shared = [Field.Rate, Field.ValuationDate, Field.DayCount, Field.ExpiryTime];

    public static MarketRow Of(MarketRow[] parts)
    {
        var joined = new TradeRecord();
        foreach (MarketRow part in parts)
        {
            RequireOneAsset(part);
            joined.Doubts.AddRange(part.Record.Doubts);
        }

        bool isFlat = !Array.Exists(parts, part => part.Record.Present.Meets(Fields.OfRichMarket));
        foreach ((Field one, Field list) in Listed.Where(listed => isFlat || listed.One == Field.Spot))
        {
            if (parts.Any(part => part.Record.Present.Has(one)))
            {
                joined.Set(list, string.Join('|', parts.Select(part => Exactly(part, one))), Notation.Exact);
            }
        }

        TradeRecord first = parts[0].Record;
        foreach (Field field in Shared)
        {
            if (parts.Any(part => !part.Record[field].SequenceEqual(first[field])))
            {
                throw new InvalidInputException(
                    field.Name(),
                    "differs between the trade's underlyings, which share one"
                );
            }

            if (first.Present.Has(field))
            {
                joined.Set(field, first.Text(field), first.NotationOf(field));
            }
        }

        return new(joined, parts[0].Values) { Parts = isFlat ? null : parts };
    }

    private static void RequireOneAsset(MarketRow part)
    {
        FieldSet lists = part.Record.Present.Within(FieldSet.Between(Field.Spots, Field.Correlations));
        if (!lists.IsEmpty)
        {
            throw new InvalidInputException(
                lists.First.Name(),
                "is in the market of one of the trade's several underlyings"
            );
        }

        if (part.Grid is not null)
        {
            throw MarketReader.NotLognormal(MarketFile.GridColumn);
        }
    }

    /// <summary>
    /// A number in a form that no convention changes. A large rate or volatility keeps its percent sign.
    /// </summary>
    private static string Exactly(MarketRow part, Field field)
    {
        TradeRecord record = part.Record;
        if (field == Field.Yield && !record.Present.Has(field))
        {
            return "0";
        }

        if (!record.Present.Has(field) || record.Disagreement(field) is not null)
        {
            string underlying = Spelling.Quote(record.Text(Field.Underlying));
            throw new InvalidInputException(field.Name(), $"needs one value in the market of {underlying}");
        }

        double value = part.Values.Number(record[field], field.Info(), record.NotationOf(field));
        bool needsSign = field.Info().TakesPercent && Math.Abs(value) >= 1;
        return (needsSign ? 100 * value : value).ToString(CultureInfo.InvariantCulture) + (needsSign ? "%" : "");
    }
}
