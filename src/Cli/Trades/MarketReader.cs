using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.Trades;

/// <summary>The trade is valid, but nothing can price it.</summary>
internal sealed class UnsupportedTradeException(string message) : Exception(message);

/// <summary>Builds a trade's market from its fields.</summary>
internal static class MarketReader
{
    /// <summary>The fields of the richer one-asset markets.</summary>
    public static FieldSet Rich { get; } = FieldSet.Between(Field.RateDates, Field.CevBeta);

    public static Market OneAsset(TradeFields f, LocalVolatilityFile? surface)
    {
        if (surface is null && f.Record.Present.Within(Rich).IsEmpty)
        {
            return new(f.Number(Field.Spot), f.Number(Field.Rate), f.Number(Field.Vol), f.OptionalNumber(Field.Yield) ?? 0);
        }

        bool rates = HasCurve(f, Field.Rate, Field.RateDates, Field.RateCurve);
        bool yields = HasCurve(f, Field.Yield, Field.YieldDates, Field.YieldCurve);
        bool vols = HasCurve(f, Field.Vol, Field.VolDates, Field.VolCurve);
        double vol = vols || (surface is not null && !f.Has(Field.Vol)) ? 0 : f.Number(Field.Vol);
        var market = new Market(f.Number(Field.Spot), rates ? 0 : f.Number(Field.Rate), vol, f.OptionalNumber(Field.Yield) ?? 0);
        market = rates ? market.WithRateCurve(f.List(Field.RateDates), f.List(Field.RateCurve)) : market;
        market = yields ? market.WithYieldCurve(f.List(Field.YieldDates), f.List(Field.YieldCurve)) : market;
        market = vols ? market.WithVolatilityCurve(f.List(Field.VolDates), f.List(Field.VolCurve)) : market;
        DividendModel model = f.Word(Field.DividendModel, Words.DividendModels, DividendModel.Spot);
        if (f.Has(Field.DividendDates) || f.Has(Field.DividendAmounts))
        {
            market = market.WithDividends(f.List(Field.DividendDates), f.List(Field.DividendAmounts), model);
        }

        market = f.Has(Field.CevBeta) ? market.WithCev(f.Number(Field.CevBeta)) : market;
        return surface is null ? market : market.WithLocalVolatility(surface.For(f.Today, replacesVol: vols || f.Has(Field.Vol)));
    }

    public static MultiAssetMarket SeveralAssets(TradeFields f, LocalVolatilityFile? surface)
    {
        FieldSet rich = f.Record.Present.Within(Rich);
        if (surface is not null || !rich.IsEmpty)
        {
            throw new UnsupportedTradeException($"{(rich.IsEmpty ? "--local-vol" : rich.First.Name())}: with several assets, no method takes more than a flat rate, vols and yields");
        }

        return new(f.List(Field.Spots), f.Number(Field.Rate), f.List(Field.Vols), f.OptionalList(Field.Correlations), f.Has(Field.Yields) ? f.List(Field.Yields) : null);
    }

    private static bool HasCurve(TradeFields f, Field flat, Field dates, Field curve) => f.Has(flat) && f.Has(curve)
        ? throw new InvalidInputException(flat.Name(), $"conflicts with {curve.Name()}, which takes its place; give one or the other")
        : f.Has(curve) || (f.Has(dates) ? throw new InvalidInputException(curve.Name(), $"is required with {dates.Name()}") : false);
}
