using PdeBinaries.Markets;

namespace PdeBinaries.Products;

/// <summary>A contract with the market to price it in, checked against each other.</summary>
public sealed class Trade
{
    /// <summary>A trade on one asset.</summary>
    public Trade(Contract contract, Market market)
    {
        ArgumentNullException.ThrowIfNull(contract);
        ArgumentNullException.ThrowIfNull(market);
        (Contract, Market) = (Fitted(contract, 1), market);
        if (market.DividendModel == DividendModel.Escrowed && market.DividendValue(0, contract.Expiry) >= market.Spot)
        {
            throw new InvalidInputException("dividend_amounts", "their present value is not below the spot, which the escrowed model needs; use dividend_model spot");
        }
    }

    /// <summary>A rainbow or an M-binary on several assets. A market of one asset is taken as a <see cref="Markets.Market"/>.</summary>
    public Trade(Contract contract, MultiAssetMarket market)
    {
        ArgumentNullException.ThrowIfNull(contract);
        ArgumentNullException.ThrowIfNull(market);
        Contract = Fitted(contract, market.Spots.Count);
        if (market.Spots is [double spot])
        {
            Market = new(spot, market.Rate, market.Volatilities[0], market.Yields[0]);
        }
        else
        {
            MultiAssetMarket = market;
        }
    }

    /// <summary>The contract.</summary>
    public Contract Contract { get; }

    /// <summary>The market, if it has one asset.</summary>
    public Market? Market { get; }

    /// <summary>The market, if it has several assets.</summary>
    public MultiAssetMarket? MultiAssetMarket { get; }

    /// <summary>The amount of which a tolerance is a fraction.</summary>
    public double Size => MultiAssetMarket is not { } several ? Contract.Size(Market!.Spot)
        : Contract is MBinary binary ? binary.Size(several.Spots) : several.Spots.Max();

    private static Contract Fitted(Contract contract, int assets)
    {
        switch (contract)
        {
            case MBinary binary when binary.Assets.Max() >= assets:
                throw new InvalidInputException("assets", FormattableString.Invariant($"names asset {binary.Assets.Max() + 1}, but the market has {assets}"));
            case Rainbow when assets < 2:
                throw new InvalidInputException("spots", "a rainbow needs two or more assets");
            case Rainbow { LowerBarriers.Length: > 0 } rainbow:
                Require.Count(rainbow.LowerBarriers, "lower_barriers", assets, "one for each of spots");
                break;
            case not (MBinary or Rainbow) when assets > 1:
                throw new InvalidInputException("spots", "this product is on one asset; only a rainbow or an M-binary takes several");
        }

        return contract;
    }
}
