using PdeBinaries.Cli.MarketData;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.Trades;

/// <summary>Builds a trade's market from its fields.</summary>
internal static class MarketReader
{
    /// <summary>The fields that go beyond a flat market: curves, cash dividends and a constant elasticity.</summary>
    private static readonly FieldSet RichFields = FieldSet.Between(Field.RateDates, Field.CevBeta);

    public static Market OneAsset(TradeFields fields)
    {
        bool isFlat = fields.Surface is null && !fields.Sources.FindsVolatility && !fields.Present.Meets(RichFields);
        return isFlat ? Flat(fields) : Rich(fields, fields.Surface);
    }

    public static MultiAssetMarket SeveralAssets(TradeFields fields)
    {
        FieldSet rich = fields.Present.Within(RichFields);
        if (fields.Surface is not null || !rich.IsEmpty)
        {
            throw NotFlat(rich.IsEmpty ? "--local-vol" : rich.First.Name());
        }

        return new(
            fields.List(Field.Spots),
            fields.Number(Field.Rate),
            fields.List(Field.Vols),
            fields.OptionalList(Field.Correlations),
            fields.Has(Field.Yields) ? fields.List(Field.Yields) : null
        );
    }

    public static UnsupportedTradeException NotFlat(string cause) =>
        new($"{cause}: with several assets, no method takes more than a flat rate, vols and yields");

    private static Market Flat(TradeFields fields) =>
        new(
            fields.Number(Field.Spot),
            fields.Number(Field.Rate),
            fields.Number(Field.Vol),
            fields.OptionalNumber(Field.Yield) ?? 0
        );

    private static Market Rich(TradeFields fields, LocalVolatilityFile? surface)
    {
        bool hasRateCurve = HasCurve(fields, Field.Rate, Field.RateDates, Field.RateCurve);
        bool hasYieldCurve = HasCurve(fields, Field.Yield, Field.YieldDates, Field.YieldCurve);
        bool hasVolCurve = HasCurve(fields, Field.Vol, Field.VolDates, Field.VolCurve);

        // A flat value of 0 stands in for one that a curve, the surface or the command is about to replace.
        bool isVolReplaced = surface is not null || fields.Sources.FindsVolatility;
        bool readsFlatVol = !hasVolCurve && (!isVolReplaced || fields.Has(Field.Vol));
        double vol = readsFlatVol ? fields.Number(Field.Vol) : 0;
        double spot = fields.Number(Field.Spot);
        double rate = hasRateCurve ? 0 : fields.Number(Field.Rate);
        var market = new Market(spot, rate, vol, fields.OptionalNumber(Field.Yield) ?? 0);
        if (hasRateCurve)
        {
            (double[] dates, double[] rates) = Curve(fields, Field.RateDates, Field.RateCurve);
            market = market.WithRateCurve(dates, rates);
        }

        if (hasYieldCurve)
        {
            (double[] dates, double[] yields) = Curve(fields, Field.YieldDates, Field.YieldCurve);
            market = market.WithYieldCurve(dates, yields);
        }

        if (hasVolCurve)
        {
            (double[] dates, double[] vols) = Curve(fields, Field.VolDates, Field.VolCurve);
            market = market.WithVolatilityCurve(dates, vols);
        }

        DividendModel model = fields.Word(Field.DividendModel, Words.DividendModels, DividendModel.Spot);
        if (fields.Has(Field.DividendDates) || fields.Has(Field.DividendAmounts))
        {
            market = market.WithDividends(fields.List(Field.DividendDates), fields.List(Field.DividendAmounts), model);
        }

        if (fields.Has(Field.CevBeta))
        {
            market = market.WithCev(fields.Number(Field.CevBeta));
        }

        if (surface is not null)
        {
            bool replacesVol = hasVolCurve || fields.Has(Field.Vol);
            market = market.WithLocalVolatility(surface.For(fields.Clock, spot, replacesVol));
        }

        return market;
    }

    /// <summary>A curve's points, less those whose dates have passed.</summary>
    private static (double[] Dates, double[] Values) Curve(TradeFields fields, Field dateField, Field valueField)
    {
        double[] dates = fields.TimesToCome(dateField, out int passed);
        double[] values = fields.List(valueField);
        if (dates.Length == 0)
        {
            throw new InvalidInputException(
                dateField.Name(),
                "have all passed, so the curve says nothing of the future"
            );
        }

        // Lists of different lengths go on whole, to be refused for that.
        return values.Length == passed + dates.Length ? (dates, values[passed..]) : (fields.List(dateField), values);
    }

    private static bool HasCurve(TradeFields fields, Field flat, Field dates, Field curve)
    {
        bool hasCurve = fields.Has(curve);
        if (hasCurve && fields.Has(flat))
        {
            throw new InvalidInputException(
                flat.Name(),
                $"conflicts with {curve.Name()}, which takes its place; give one or the other"
            );
        }

        if (!hasCurve && fields.Has(dates))
        {
            throw new InvalidInputException(curve.Name(), $"is required with {dates.Name()}");
        }

        return hasCurve;
    }
}
