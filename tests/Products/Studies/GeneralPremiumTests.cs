using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Products.Studies;

namespace PdeBinaries.Tests.Studies;

/// <summary>The split by linear PDEs, against parts that are known in some other way.</summary>
public class GeneralPremiumTests
{
    private static readonly Market Flat = new(100, 0.05, 0.2);
    private static readonly Option Put = Vanilla.Put(100, 1).American();
    private static readonly Option CashPut = Binary.CashOrNothing(OptionType.Put, 10, 1).American();

    // By images and quadrature, to eight decimals.
    [Fact]
    public void It_gives_Gao_and_Weis_parts()
    {
        Option asset = Binary.AssetOrNothing(OptionType.Put, 10, 1).American().UpAndOut(11);
        PremiumTerms parts = PremiumTerms
            .ByPde(asset, new(10.5, 0.05, 0.1, 0.03), allowed: 1e-5, choice: default)!
            .Value;
        Assert.Equal(0.04472363, parts.Carry.Value, parts.Carry.Error);
        Assert.Equal(2.67018484, parts.LocalTime.Value, parts.LocalTime.Error);
    }

    [Fact]
    public void At_a_barrier_in_the_money_the_holder_gains_a_touch()
    {
        PremiumSplit split = SplitOf(Put.DownAndOut(85, rebate: 4), Flat);
        AssertIs(
            Touch.OneTouch(Payoff.Cash(15 - 4), 1, lower: 85, upper: null, PaymentTime.AtHit),
            Flat,
            split.AtBarrier
        );
        Assert.InRange(split.Carry!.Value.Value, 0.001, 0.1);
    }

    [Fact]
    public void A_Bermudans_premium_is_all_on_its_dates()
    {
        Option bermudan = Put.Bermudan([0.25, 0.5, 0.75]);
        PremiumSplit split = SplitOf(bermudan, Flat);
        AssertIs(bermudan - bermudan.European(), Flat, split.AtDates);
        Assert.Equal(new(0, 0), split.Carry);
    }

    /// <summary>Roll, Geske and Whaley's call, which is exercised only just before its dividend.</summary>
    [Fact]
    public void A_calls_premium_is_all_before_its_dividend()
    {
        Option call = Vanilla.Call(95, 1).American();
        Market market = Flat.WithDividends([0.8], [5], DividendModel.Escrowed);
        PremiumSplit split = SplitOf(call, market);
        AssertIs(call - call.European(), market, split.AtDates);
        Assert.Equal(0, split.Carry!.Value.Value, 1e-4);
    }

    [Fact]
    public void A_knock_ins_premium_is_the_carry_of_what_it_delivers()
    {
        Option knockIn = Put.DownAndIn(90);
        AssertIs(knockIn - knockIn.European(), Flat, SplitOf(knockIn, Flat).Carry);
    }

    /// <summary>Cash costs interest, so the holder waits in the money, and exercises only at the strike.</summary>
    [Fact]
    public void At_a_negative_rate_a_binarys_premium_is_all_local_time()
    {
        PremiumSplit split = SplitOf(CashPut, new(9.5, -0.02, 0.2));
        Assert.Equal(0, split.Carry!.Value.Value, 1e-6);
        Assert.InRange(split.LocalTime!.Value.Value, 0.3, 0.4);
    }

    [Fact]
    public void The_parts_add_up_with_everything_at_once()
    {
        var surface = LocalVolatility.FromFunction(
            (price, time) => 0.2 + (0.05 * time) - (0.05 * Math.Tanh(Math.Log(price / 100)))
        );
        Market market = Flat.WithLocalVolatility(surface)
            .WithRateCurve([0.5, 1], [0.03, 0.05])
            .WithDividends([0.6], [2]);
        Option call = Binary.CashOrNothing(OptionType.Call, 104, 1).American();
        PremiumSplit split = SplitOf(
            call.WithBarrier(BarrierTerms.At(BarrierType.UpOut, 115).MonitoredAt([0.3, 0.9])),
            market,
            1e-4
        );

        Assert.Equal(0, split.Residual!.Value, 2e-4);
        Assert.All([split.Carry, split.LocalTime, split.AtBarrier, split.AtDates], part =>
            Assert.True(part!.Value.Value > 1e-3)
        );
    }

    [Fact]
    public void A_stretch_without_variance_is_named_as_the_obstacle()
    {
        Market market = new Market(100, 0.05, 0.2).WithVolatilityCurve([0.25, 1], [0.4, 0.2]);
        var split = PremiumSplit.Of(new(Vanilla.Put(100, 1).American(), market));
        Assert.Equal(PriceStatus.Unsupported, split.Status);
        Assert.Contains("forward volatility above 0", split.Message, StringComparison.Ordinal);
    }

    private static PremiumSplit SplitOf(Option option, Market market, double tolerance = 1e-6)
    {
        var split = PremiumSplit.Of(new(option, market), new() { Tolerance = tolerance });
        Assert.True(split.Status == PriceStatus.Ok, split.Message);
        return split;
    }

    private static void AssertIs(Contract contract, Market market, Estimate? part)
    {
        PriceResult expected = Pricer.Price(
            contract,
            market,
            new() { Method = PricingMethod.Analytic, Tolerance = 1e-9 }
        );
        Assert.Equal(expected.Value, part!.Value.Value, part.Value.Error + expected.Error);
    }
}
