using PdeBinaries.Analytic.Multivariate;
using PdeBinaries.Markets;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>A trade's market as lognormal prices, and the same with one input moved.</summary>
internal sealed class Bumps
{
    private readonly Trade trade;

    public Bumps(Trade trade)
    {
        this.trade = trade;
        Unbumped = Model(market => market, market => market);
    }

    public Lognormals Unbumped { get; }

    public double Expiry => trade.Contract.Expiry;

    public Lognormals Spot(int asset, double amount) => Model(
        market => market.WithSpot(market.Spot + amount), market => market.WithSpots(market.Spots.Select((spot, i) => i == asset ? spot + amount : spot)));

    public Lognormals Volatility(int asset, double amount) => Model(market => market.ShiftVolatility(amount), market => market.ShiftVolatility(asset, amount));

    public Lognormals Rate(double amount) => Model(market => market.ShiftRate(amount), market => market.ShiftRate(amount));

    /// <summary>The same spot some time ago. Going back rather than forward crosses no date of the contract.</summary>
    public Lognormals Earlier(double time) => Model(market => market, market => market, time);

    private Lognormals Model(Func<Market, Market> changeOne, Func<MultiAssetMarket, MultiAssetMarket> changeSeveral, double earlier = 0)
    {
        if (trade.MultiAssetMarket is { } several)
        {
            return new(changeSeveral(several)) { Earlier = earlier, Unbumped = Unbumped };
        }

        Market market = changeOne(trade.Market!);
        double escrow = market.DividendModel == DividendModel.Escrowed ? market.DividendValue(0, Expiry) * Math.Exp(-earlier * market.Rate.Forward(0)) : 0;
        return new(market, market.Spot - escrow) { Earlier = earlier, Unbumped = Unbumped };
    }
}
