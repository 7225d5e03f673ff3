using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Tests.MBinaries.Exact;
using static PdeBinaries.Tests.OneAsset.Cases;
using static PdeBinaries.Tests.Terms.Textbook;

namespace PdeBinaries.Tests.Terms;

/// <summary>Arithmetic Asians, continuous lookbacks and forward starts.</summary>
public class PathProductTests
{
    private static readonly Textbook Flat = Textbook.Usual;

    public static TheoryData<PricingMethod> Engines => [PricingMethod.Pde, PricingMethod.Analytic];

    [Theory]
    [InlineData(OptionType.Call, 1)]
    [InlineData(OptionType.Put, -1)]
    public void A_seasoned_Asian_with_two_fixings_left_is_a_mean_of_vanillas(OptionType type, double sign)
    {
        double GivenFirstFixing(Textbook market, double z)
        {
            double deviation = Math.Sqrt(market.Variance(0.4));
            double first = market.Forward(0.4) * Math.Exp(deviation * (z - (deviation / 2)));
            Textbook then = market with { Spot = first, Passed = 0.4 };
            return BlackAtAnyStrike(sign, then.Forward(1), (3 * 98) - 91 - first, then.Variance(1)) / 3;
        }

        Flat.AssertPriceAndGreeks(
            market => market.Discount(1.25) * Mean(z => GivenFirstFixing(market, z)),
            new(Asian.Arithmetic(type, 98, [0.4, 1], 1.25, pastFixings: [91]), Flat.Market),
            PricingMethod.Pde
        );
    }

    [Fact]
    public void A_floating_strike_on_two_fixings_is_half_a_forward_start() =>
        AssertIs(
            ForwardStartCall(Flat, ratio: 1) / 2,
            ByPde(Asian.Arithmetic(OptionType.Call, strike: null, [0.4, 1], 1), Flat.Market)
        );

    // Linetsky, Operations Research 52 (2004), Table 3: cases 1 and 7.
    [Theory]
    [InlineData(0.02, 0.1, 1, 0.0559860415)]
    [InlineData(0.05, 0.5, 2, 0.3500952190)]
    public void A_continuous_average_has_its_published_price(double rate, double vol, double expiry, double price) =>
        AssertIs(
            price,
            ByPde(Asian.ContinuousArithmetic(OptionType.Call, 2, expiry), new(2, rate, vol), tolerance: 1e-8),
            slack: 1e-10
        );

    [Fact]
    public void Daily_fixings_keep_put_call_parity_under_proportional_dividends()
    {
        double[] dates = Evenly(250, 1);
        Market market = Flat.Market.WithProportionalDividends([0.501], [0.1]);
        PriceResult call = ByPde(Asian.Arithmetic(OptionType.Call, 95, dates, 1), market);
        PriceResult put = ByPde(Asian.Arithmetic(OptionType.Put, 95, dates, 1), market);
        double average = dates.Average(date => Flat.Forward(date) * (date > 0.501 ? 0.9 : 1));
        AssertIs(put.Value + (Flat.Discount(1) * (average - 95)), call, slack: put.Error);
    }

    [Fact]
    public void An_Asian_without_volatility_or_out_of_doubt_pays_on_its_forwards()
    {
        double average = (Flat.Forward(0.5) + Flat.Forward(1)) / 2;
        Contract fresh = Asian.Arithmetic(OptionType.Call, 90, [0.5, 1], 1);
        Contract decided = Asian.Arithmetic(OptionType.Call, 90, [0.5, 1], 1, pastFixings: [200, 200]);
        AssertIs(Flat.Discount(1) * (average - 90), ByPde(fresh, (Flat with { Volatility = 0 }).Market));
        AssertIs(Flat.Discount(1) * (((200 + average) / 2) - 90), ByPde(decided, Flat.Market));
    }

    [Fact]
    public void A_vast_variance_at_a_tight_tolerance_still_has_a_price()
    {
        Contract asian = Asian.ContinuousArithmetic(OptionType.Call, 100, 10);
        var market = new Market(100, 0, 2);
        PriceResult tight = ByPde(asian, market, tolerance: 1e-10);
        Assert.True(tight.HasValue, tight.Message);
        AssertIs(tight.Value, ByPde(asian, market, tolerance: 1e-4), tight.Error);
    }

    [Fact]
    public void An_arithmetic_Asian_says_what_it_cannot_take()
    {
        Contract asian = Asian.Arithmetic(OptionType.Call, 100, [0.5, 1], 1);
        Assert.Equal(PriceStatus.Unsupported, ByFormula(asian, Flat.Market).Status);
        Assert.Equal(PriceStatus.Unsupported, ByPde(asian, Flat.Market.WithCev(0.5)).Status);
        Assert.Equal(PriceStatus.Unsupported, ByPde(asian, Flat.Market.WithDividends([0.7], [2])).Status);
    }

    /// <summary>Where the rate equals the yield, the textbook formula divides by 0.</summary>
    [Theory]
    [InlineData(PricingMethod.Pde, 0.02)]
    [InlineData(PricingMethod.Pde, 0.05)]
    [InlineData(PricingMethod.Analytic, 0.02)]
    [InlineData(PricingMethod.Analytic, 0.05)]
    public void A_continuous_lookback_is_a_strip_of_touches(PricingMethod method, double yield)
    {
        static double Strip(Textbook market) =>
            market.Discount(1) * (108 - 103 + Integral(level => market.TouchChance(level, 1), 108, 900));

        Textbook today = Flat with { Yield = yield };
        Contract lookback = Lookback.Continuous(OptionType.Call, 103, 1, extremeSoFar: 108);
        today.AssertPriceAndGreeks(Strip, new(lookback, today.Market), method);
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_forward_start_is_shares_of_a_later_vanilla(PricingMethod method) =>
        Flat.AssertPriceAndGreeks(
            market => ForwardStartCall(market, ratio: 1.1),
            new(ForwardStart.Create(OptionType.Call, 0.4, 1.1, 1), Flat.Market),
            method
        );

    /// <summary>Rubinstein's formula, for a start at 0.4 and an expiry of 1.</summary>
    private static double ForwardStartCall(Textbook market, double ratio) =>
        market.Discount(0.4) * market.Forward(0.4) * (market with { Spot = 1, Passed = 0.4 }).Vanilla(1, ratio, 1);
}
