using PdeBinaries.Cli.Records;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Trades;

/// <summary>Lists all that a trade lacks, so that it need not be found out a field at a time.</summary>
internal static class MissingFields
{
    public static IEnumerable<Field> Of(TradeFields fields)
    {
        Product? product = Catalogue.Find(fields.Text(Field.Product));
        IEnumerable<Field> needed = product is null ? [] : [.. product.Required, .. Conditional(fields, product)];
        return needed.Concat(OfMarket(fields, product)).Where(field => !fields.Has(field)).Distinct();
    }

    /// <summary>The fields that the values of others call for.</summary>
    private static IEnumerable<Field> Conditional(TradeFields fields, Product product)
    {
        if (Is(Field.Exercise, Words.Exercises, ExerciseStyle.Bermudan) && product.Has(Field.ExerciseDates))
        {
            yield return Field.ExerciseDates;
        }

        if (product.Has(Field.StrikeType) && !Is(Field.StrikeType, Words.StrikeIsFixed, false))
        {
            yield return Field.Strike;
        }

        if (product.Has(Field.LowerBarriers) && fields.Has(Field.LowerBarriers))
        {
            yield return Field.MonitoringDates;
        }

        if (
            !product.Has(Field.Barrier)
            || !Words.BarrierTypes.TryFind(fields.Text(Field.BarrierType), out BarrierType type)
        )
        {
            yield break;
        }

        if (BarrierReader.HasTwoLevels(type))
        {
            yield return Field.LowerBarrier;
            yield return Field.UpperBarrier;
        }
        else if (!fields.Has(Field.KnockOutLevel) && !fields.Has(Field.KnockInLevel))
        {
            yield return Field.Barrier;
        }

        bool Is<T>(Field field, Vocabulary<T> words, T value) =>
            words.TryFind(fields.Text(field), out T found) && Equals(found, value);
    }

    private static IEnumerable<Field> OfMarket(TradeFields fields, Product? product)
    {
        bool hasSeveralAssets = product?.HasSeveralAssets(fields.Present) ?? fields.Has(Field.Spots);
        bool needsVol = fields.Surface is null && !fields.Sources.FindsVolatility;
        Field[] market = hasSeveralAssets
            ? [Field.Spots, Field.Rate, Field.Vols, Field.Correlations]
            : [Field.Spot, Field.Rate, .. needsVol ? [Field.Vol] : (Field[])[]];
        bool needsQuote = fields.Sources.FindsVolatility && !fields.Present.Meets(Fields.OfQuote);
        return market.Where(field => !fields.Present.Meets(field.StandIns())).Concat(needsQuote ? [Field.Quote] : []);
    }
}
