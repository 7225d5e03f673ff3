using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Benchmarks;

/// <summary>
/// One typical trade of each kind. quantlib/ladder.py and <see cref="QLNetBenchmarks"/> price the same ones.
/// </summary>
internal static class Books
{
    public const double Spot = 100;
    public const double Strike = 105;
    public const double Rate = 0.05;
    public const double Yield = 0.01;
    public const double Volatility = 0.3;
    public const double Barrier = 140;

    public static readonly Market Market = new(Spot, Rate, Volatility, Yield);

    public static readonly string[] Names =
    [
        "american-knock-out-binary",
        "european-binary",
        "up-out-call",
        "bermudan-put",
        "american-put",
        "call-on-max",
    ];

    public static Trade Trade(string name) =>
        name switch
        {
            "american-knock-out-binary" => new(AmericanKnockOutBinary(), Market),
            "european-binary" => new(Binary.CashOrNothing(OptionType.Call, Strike, 1, Spot), Market),
            "up-out-call" => new(Vanilla.Call(Strike, 1).UpAndOut(Barrier), Market),
            "bermudan-put" => new(Vanilla.Put(Strike, 1).Bermudan(Evenly(12)), Market),
            "american-put" => new(Vanilla.Put(Strike, 1).American(), Market),
            _ => new(Rainbow.Create(RainbowPayoff.CallOnMax, Strike, 1), TwoAssets()),
        };

    public static PricingOptions Pde(string name) =>
        new() { Method = PricingMethod.Pde, Tolerance = name == "call-on-max" ? 1e-5 : 1e-6 };

    /// <summary>Evenly spaced dates, of which the last is in a year.</summary>
    public static double[] Evenly(int dates) => [.. Enumerable.Range(1, dates).Select(date => (double)date / dates)];

    private static Option AmericanKnockOutBinary() =>
        Binary.CashOrNothing(OptionType.Put, strike: 80, expiry: 1, Spot).American().UpAndOut(Barrier);

    private static MultiAssetMarket TwoAssets() =>
        new([Spot, 95], Rate, [Volatility, 0.2], correlations: [0.3], [Yield, Yield]);
}
