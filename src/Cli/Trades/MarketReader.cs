using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.Trades;

/// <summary>Builds a trade's market from its fields.</summary>
internal static class MarketReader
{
    /// <summary>The fields that go beyond a flat market: curves, cash dividends and a constant elasticity.</summary>
    private static readonly FieldSet RichFields = FieldSet.Between(Field.RateDates, Field.CevBeta);

    public static Market OneAsset(TradeFields fields, LocalVolatilityFile? surface)
    {
        bool isFlat = surface is null && fields.Record.Present.Within(RichFields).IsEmpty;
        return isFlat ? Flat(fields) : Rich(fields, surface);
    }

    public static MultiAssetMarket SeveralAssets(TradeFields fields, LocalVolatilityFile? surface)
    {
        FieldSet rich = fields.Record.Present.Within(RichFields);
        if (surface is not null || !rich.IsEmpty)
        {
            string cause = rich.IsEmpty ? "--local-vol" : rich.First.Name();
            throw new UnsupportedTradeException(
                $"{cause}: with several assets, no method takes more than a flat rate, vols and yields"
            );
        }

        return new(
            fields.List(Field.Spots),
            fields.Number(Field.Rate),
            fields.List(Field.Vols),
            fields.OptionalList(Field.Correlations),
            fields.Has(Field.Yields) ? fields.List(Field.Yields) : null
        );
    }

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

        // A flat value of 0 stands in for one that a curve or the surface is about to replace.
        bool readsFlatVol = !hasVolCurve && (surface is null || fields.Has(Field.Vol));
        double vol = readsFlatVol ? fields.Number(Field.Vol) : 0;
        double spot = fields.Number(Field.Spot);
        double rate = hasRateCurve ? 0 : fields.Number(Field.Rate);
        var market = new Market(spot, rate, vol, fields.OptionalNumber(Field.Yield) ?? 0);
        if (hasRateCurve)
        {
            market = market.WithRateCurve(fields.List(Field.RateDates), fields.List(Field.RateCurve));
        }

        if (hasYieldCurve)
        {
            market = market.WithYieldCurve(fields.List(Field.YieldDates), fields.List(Field.YieldCurve));
        }

        if (hasVolCurve)
        {
            market = market.WithVolatilityCurve(fields.List(Field.VolDates), fields.List(Field.VolCurve));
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
            market = market.WithLocalVolatility(surface.For(fields.Today, replacesVol));
        }

        return market;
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
