using PdeBinaries.Markets;
using PdeBinaries.Products.Formulas;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>
/// A contract as a portfolio of power binaries and their images: its static hedge. Each choice becomes conditions on
/// the price at its critical levels, so a contract of n dates has of the order of n legs.
/// </summary>
public sealed class Replication
{
    private Replication(double spot, List<ReplicationLeg> legs)
    {
        Spot = spot;
        Legs = legs.AsReadOnly();
    }

    /// <summary>
    /// The price on which the legs are written: the spot, less the present value of any escrowed dividends. Their
    /// levels are net of those too.
    /// </summary>
    public double Spot { get; }

    /// <summary>The legs.</summary>
    public IReadOnlyList<ReplicationLeg> Legs { get; }

    /// <summary>The sum of the legs' values.</summary>
    public double Value => Legs.Sum(leg => leg.Value);

    /// <summary>The sum of the legs' errors.</summary>
    public double Error => Legs.Sum(leg => leg.Error);

    /// <summary>Finds a contract's critical prices and its legs.</summary>
    /// <exception cref="InvalidInputException">The contract does not fit the market.</exception>
    /// <exception cref="NotSupportedException">
    /// No finite portfolio of binaries is the contract; the message says why.
    /// </exception>
    public static Replication Of(Contract contract, Market market)
    {
        double size = new Trade(contract, market).Size;
        if (market.LogKept(0, contract.Expiry) != 0)
        {
            throw new NotSupportedException("the legs are written on a price without proportional dividends");
        }

        Claim claim = contract.ClaimForFormulas(market)
            ?? throw new NotSupportedException("this contract is not a portfolio of binaries on one asset's price");
        var valuation = new ClaimValuation(claim, market, contract.Expiry, size);
        return new(valuation.Underlying.NetSpot, new Replicator(valuation).LegsOf(claim));
    }
}
