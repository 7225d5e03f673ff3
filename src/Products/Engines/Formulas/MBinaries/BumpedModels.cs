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

    private LognormalModel ModelOf(MultiAssetMarket market, double extraTime = 0) =>
        new(market) { ExtraTime = extraTime, BumpedFrom = Unbumped };

    private LognormalModel ModelOf(Market market, double extraTime = 0)
    {
        double escrow = 0;
        if (market.DividendModel == DividendModel.Escrowed)
        {
            escrow = market.DividendValue(0, Expiry) * Math.Exp(-extraTime * market.Rate.Forward(0));
        }

        return new(market, market.Spot - escrow) { ExtraTime = extraTime, BumpedFrom = Unbumped };
    }
}
