using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Benchmarks;

/// <summary>One typical trade of each kind. quantlib/ladder.py and <see cref="QLNetBenchmarks"/> price the same ones.</summary>
internal static class Books
{
    public const double Spot = 100, Strike = 105, Rate = 0.05, Yield = 0.01, Volatility = 0.3, Barrier = 140;

    public static readonly Market Market = new(Spot, Rate, Volatility, Yield);

    public static readonly string[] Names = ["american-knock-out-binary", "european-binary", "up-out-call", "bermudan-put", "american-put", "call-on-max"];

    public static Trade Trade(string name) => name switch
    {
        "american-knock-out-binary" => new(Binary.CashOrNothing(OptionType.Put, 80, 1, Spot).American().UpAndOut(Barrier), Market),
        "european-binary" => new(Binary.CashOrNothing(OptionType.Call, Strike, 1, Spot), Market),
        "up-out-call" => new(Vanilla.Call(Strike, 1).UpAndOut(Barrier), Market),
        "bermudan-put" => new(Vanilla.Put(Strike, 1).Bermudan(Evenly(12)), Market),
        "american-put" => new(Vanilla.Put(Strike, 1).American(), Market),
        _ => new(Rainbow.Create(RainbowPayoff.CallOnMax, Strike, 1), new MultiAssetMarket([Spot, 95], Rate, [Volatility, 0.2], [0.3], [Yield, Yield])),
    };

    public static PricingOptions Pde(string name) => new() { Method = PricingMethod.Pde, Tolerance = name == "call-on-max" ? 1e-5 : 1e-6 };

    public static double[] Evenly(int dates) => [.. Enumerable.Range(1, dates).Select(date => (double)date / dates)];
}
