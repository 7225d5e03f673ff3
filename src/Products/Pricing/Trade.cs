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
        contract.RequireAssets(1);
        Contract = contract;
        Market = market;
        if (market.DividendModel == DividendModel.Escrowed && market.DividendValue(0, contract.Expiry) >= market.Spot)
        {
            throw new InvalidInputException(
                "dividend_amounts",
                "their present value is not below the spot, which the escrowed model needs; use dividend_model spot"
            );
        }
    }

    /// <summary>A trade on several assets. A market of one becomes <see cref="Market"/>.</summary>
    public Trade(Contract contract, MultiAssetMarket market)
    {
        ArgumentNullException.ThrowIfNull(contract);
        ArgumentNullException.ThrowIfNull(market);
        contract.RequireAssets(market.Spots.Count);
        Contract = contract;
        if (market.Spots.Count == 1)
        {
            Market = market.Asset(0);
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
    public double Size => MultiAssetMarket is { } several ? Contract.Size(several.Spots) : Contract.Size(Market!.Spot);
}
