using PdeBinaries.Products;
using PdeBinaries.Solvers;
using static PdeBinaries.Products.OptionType;
using static PdeBinaries.Tests.OneAsset.Cases;

namespace PdeBinaries.Tests.OneAsset;

/// <summary>One contract of each kind, by the PDE against its formula.</summary>
public class EveryProductTests
{
    private static readonly Dictionary<string, Contract> Products = new()
    {
        ["American knock-out"] = Binary.CashOrNothing(Put, 90, 1).American().UpAndOut(120),
        ["American knock-in"] = Binary.AssetOrNothing(Call, 110, 1).American().DownAndIn(92, 1),
        ["touch"] = Touch.OneTouch(Payoff.Asset, 1, 80, 130, PaymentTime.AtExpiry),
        ["Bermudan"] = Vanilla.Put(105, 1).Bermudan([0.3, 0.6]),
        ["cross-out"] = Vanilla.Call(95, 1).WithBarrier(BarrierTerms.At(BarrierType.CrossOut, 105, 1).During(0.4)),
        ["chooser"] = MultiExpiry.Chooser(0.3, 105, 1, 98, 0.8),
        ["reset"] = MultiExpiry.Reset(Call, 100, [0.2, 0.5], [95, 90], [95, 90], 1),
        ["Asian"] = Asian.Geometric(Put, null, [0.3, 0.6, 1], 1),
        ["lookback"] = Lookback.Discrete(Call, 105, [0.3, 0.6, 1], 1),
        ["smooth binary"] = Binary.Smooth(1, 105, 0.05, 1),
        ["M-binary"] = MBinary.Create(
            [1, 1],
            [0.5, 1],
            [1, 0],
            [
                [0, 2],
            ],
            [9000],
            [Side.Above],
            1
        ),
    };

    public static TheoryData<string> Names => [.. Products.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Crank_Nicolson_with_Psor_prices_every_product(string name) =>
        AssertAgree(ByFormula(Products[name], Usual), Pricer.Price(Products[name], Usual, CrankNicolsonWithPsor));

    [Theory]
    [MemberData(nameof(Names))]
    public void The_grids_Greeks_are_the_formulas(string name) =>
        AssertGreeksAgree(Products[name], Usual, Scheme.Auto, slack: 1e-12);
}
