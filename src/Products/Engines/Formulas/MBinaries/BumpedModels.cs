using PdeBinaries.Analytic.Multivariate;
using PdeBinaries.Markets;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>A trade's market as lognormal prices, and the same with one input moved.</summary>
internal sealed class BumpedModels
{
    private readonly Trade trade;

    public BumpedModels(Trade trade)
    {
        this.trade = trade;
        Unbumped = Earlier(0);
    }

    public LognormalModel Unbumped { get; }

    public double Expiry => trade.Contract.Expiry;

    /// <summary>
    /// A bump leaves a tie on its side, so as not to cross a jump. But where a later price is certain too, the jumps of
    /// a portfolio's binaries cancel only if all of them cross together.
    /// </summary>
    private LognormalModel? SettlesTies => trade.Contract is MBinary || !HasCertainFuture ? Unbumped : null;

    private bool HasCertainFuture =>
        Expiry == 0
        || (trade.Market is { } market ? market.Variance.Minimum(Expiry) == 0 : IsDegenerate(trade.MultiAssetMarket!));

    public LognormalModel ShiftSpot(int asset, double amount)
    {
        if (trade.Market is { } market)
        {
            return ModelOf(market.WithSpot(market.Spot + amount));
        }

        double[] spots = [.. trade.MultiAssetMarket!.Spots];
        spots[asset] += amount;
        return ModelOf(trade.MultiAssetMarket.WithSpots(spots));
    }

    public LognormalModel ShiftVolatility(int asset, double amount) =>
        trade.Market is { } market
            ? ModelOf(market.ShiftVolatility(amount))
            : ModelOf(trade.MultiAssetMarket!.ShiftVolatility(asset, amount));

    public LognormalModel ShiftRate(double amount) =>
        trade.Market is { } market
            ? ModelOf(market.ShiftRate(amount))
            : ModelOf(trade.MultiAssetMarket!.ShiftRate(amount));

    public LognormalModel ShiftYield(int asset, double amount) =>
        trade.Market is { } market
            ? ModelOf(market.ShiftYield(amount))
            : ModelOf(trade.MultiAssetMarket!.ShiftYield(asset, amount));

    /// <summary>The same spot some time ago. Going back rather than forward crosses no date of the contract.</summary>
    public LognormalModel Earlier(double time) =>
        trade.Market is { } market ? ModelOf(market, time) : ModelOf(trade.MultiAssetMarket!, time);

    /// <summary>Whether an asset stands still, or two move as one.</summary>
    private static bool IsDegenerate(MultiAssetMarket market)
    {
        bool MovesWithAnEarlier(int asset) =>
            Enumerable.Range(0, asset).Any(other => Math.Abs(market.Correlation(asset, other)) == 1);

        return market.Assets.Any(asset => asset.Variance.Minimum(double.PositiveInfinity) == 0)
            || Enumerable.Range(0, market.Spots.Count).Any(MovesWithAnEarlier);
    }

    private LognormalModel ModelOf(MultiAssetMarket market, double extraTime = 0) =>
        new(market) { ExtraTime = extraTime, BumpedFrom = SettlesTies };

    private LognormalModel ModelOf(Market market, double extraTime = 0)
    {
        double escrow = 0;
        if (market.DividendModel == DividendModel.Escrowed)
        {
            escrow = market.DividendValue(0, Expiry) * Math.Exp(-extraTime * market.Rate.Forward(0));
        }

        return new(market, market.Spot - escrow) { ExtraTime = extraTime, BumpedFrom = SettlesTies };
    }
}
