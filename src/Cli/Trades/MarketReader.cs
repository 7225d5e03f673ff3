using PdeBinaries.Cli.MarketData;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.Trades;

/// <summary>Builds a trade's market from its fields.</summary>
internal static class MarketReader
{
    /// <summary>The fields under which prices are not lognormal, or jump.</summary>
    private static readonly FieldSet BeyondCurves = FieldSet.Between(Field.DividendDates, Field.DividendFractions);

    private static readonly FieldSet OfQuanto = FieldSet.Between(Field.QuantoRate, Field.QuantoCorrelation);

    public static Market OneAsset(TradeFields fields)
    {
        bool isFlat =
            fields.Surface is null && !fields.Sources.FindsVolatility && !fields.Present.Meets(Fields.OfRichMarket);
        return isFlat ? Flat(fields) : Rich(fields, fields.Surface);
    }

    public static MultiAssetMarket SeveralAssets(TradeFields fields)
    {
        RequireLognormal(fields);
        double[] correlations = fields.OptionalList(Field.Correlations);
        if (fields.OfEachUnderlying(part => OneAsset(RequireLognormal(part))) is { } ofFile)
        {
            return MultiAssetMarket.Of(ofFile, correlations);
        }

        bool hasRateCurve = HasCurve(fields, Field.Rate, Field.RateDates, Field.RateCurve);
        double[] spots = fields.List(Field.Spots);
        Curve[]? yields = CurveOfEach(
            fields,
            spots.Length,
            Field.Yields,
            Field.YieldDates,
            Field.YieldCurve,
            Field.YieldCurves
        );
        Curve[]? vols = CurveOfEach(fields, spots.Length, Field.Vols, Field.VolDates, Field.VolCurve, Field.VolCurves);

        // Flat values of 0 stand in for those that curves are about to replace.
        var flat = new MultiAssetMarket(
            spots,
            hasRateCurve ? 0 : fields.Number(Field.Rate),
            vols is null ? fields.List(Field.Vols) : new double[spots.Length],
            correlations,
            fields.Has(Field.Yields) ? fields.List(Field.Yields) : null
        );
        Curve? rates = hasRateCurve ? CurveOf(fields, Field.RateDates, fields.List(Field.RateCurve)) : null;
        return rates is null && yields is null && vols is null
            ? flat
            : MultiAssetMarket.Of(
                flat.Assets.Select((asset, i) => WithCurves(asset, rates, yields?[i], vols?[i])),
                correlations
            );
    }

    public static UnsupportedTradeException NotLognormal(string cause) =>
        new($"{cause}: with several assets, no method takes dividends on dates or a local volatility");

    private static TradeFields RequireLognormal(TradeFields fields)
    {
        FieldSet beyond = fields.Present.Within(BeyondCurves);
        return fields.Surface is null && beyond.IsEmpty
            ? fields
            : throw NotLognormal(beyond.IsEmpty ? "--local-vol" : beyond.First.Name());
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

        // A flat value of 0 stands in for one that a curve, the surface or the command is about to replace.
        bool isVolReplaced = surface is not null || fields.Sources.FindsVolatility;
        bool readsFlatVol = !hasVolCurve && (!isVolReplaced || fields.Has(Field.Vol));
        double vol = readsFlatVol ? fields.Number(Field.Vol) : 0;
        double spot = fields.Number(Field.Spot);
        double rate = hasRateCurve ? 0 : fields.Number(Field.Rate);
        Market market = WithCurves(
            new(spot, rate, vol, fields.OptionalNumber(Field.Yield) ?? 0),
            hasRateCurve ? CurveOf(fields, Field.RateDates, fields.List(Field.RateCurve)) : null,
            hasYieldCurve ? CurveOf(fields, Field.YieldDates, fields.List(Field.YieldCurve)) : null,
            hasVolCurve ? CurveOf(fields, Field.VolDates, fields.List(Field.VolCurve)) : null
        );
        market = WithDividends(fields, market);
        if (fields.Present.Meets(OfQuanto))
        {
            market = market.WithQuanto(
                fields.Number(Field.QuantoRate),
                fields.Number(Field.QuantoVol),
                fields.Number(Field.QuantoCorrelation)
            );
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

    private static Market WithCurves(Market market, Curve? rates, Curve? yields, Curve? vols)
    {
        market = rates is null ? market : market.WithRateCurve(rates.Dates, rates.Values);
        market = yields is null ? market : market.WithYieldCurve(yields.Dates, yields.Values);
        return vols is null ? market : market.WithVolatilityCurve(vols.Dates, vols.Values);
    }

    private static Market WithDividends(TradeFields fields, Market market)
    {
        DividendModel model = fields.Word(Field.DividendModel, Words.DividendModels, DividendModel.Spot);
        if (fields.Has(Field.DividendFractions))
        {
            double[]? amounts = fields.Has(Field.DividendAmounts) ? fields.List(Field.DividendAmounts) : null;
            return model == DividendModel.Spot
                ? market.WithProportionalDividends(
                    fields.List(Field.DividendDates),
                    fields.List(Field.DividendFractions),
                    amounts
                )
                : throw new InvalidInputException("dividend_fractions", "need dividend_model spot");
        }

        return fields.Has(Field.DividendDates) || fields.Has(Field.DividendAmounts)
            ? market.WithDividends(fields.List(Field.DividendDates), fields.List(Field.DividendAmounts), model)
            : market;
    }

    /// <summary>Each asset's curve, from a row of its own or from one that all share; null if there are none.</summary>
    private static Curve[]? CurveOfEach(
        TradeFields fields,
        int assets,
        Field flat,
        Field dates,
        Field shared,
        Field rows
    )
    {
        if (!HasCurve(fields, flat, dates, fields.Has(shared) ? shared : rows))
        {
            return null;
        }

        double[][] values = fields.Has(shared)
            ? [.. Enumerable.Repeat(fields.List(shared), assets)]
            : fields.OptionalMatrix(rows);
        return values.Length == assets
            ? Array.ConvertAll(values, row => CurveOf(fields, dates, row))
            : throw new InvalidInputException(
                rows.Name(),
                $"has {values.Length} rows but needs {assets}, one for each of spots"
            );
    }

    /// <summary>A curve's points, less those whose dates have passed.</summary>
    private static Curve CurveOf(TradeFields fields, Field dateField, double[] values)
    {
        double[] dates = fields.TimesToCome(dateField, out int passed);
        if (dates.Length == 0)
        {
            throw new InvalidInputException(
                dateField.Name(),
                "have all passed, so the curve says nothing of the future"
            );
        }

        // Lists of different lengths go on whole, to be refused for that.
        return values.Length == passed + dates.Length
            ? new(dates, values[passed..])
            : new(fields.List(dateField), values);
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

    private sealed record Curve(double[] Dates, double[] Values);
}
