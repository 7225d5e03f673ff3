using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Tests.MBinaries.Exact;
using static PdeBinaries.Tests.OneAsset.Cases;
using static PdeBinaries.Tests.Terms.Textbook;

namespace PdeBinaries.Tests.Terms;

/// <summary>Rebates, knock-ins with knock-outs, late exercise and delivery.</summary>
public class OptionTermsTests
{
    private static readonly Textbook Flat = Textbook.Usual;
    private static readonly Option Call = Vanilla.Call(100, 1);
    private static readonly Option Put = Vanilla.Put(100, 1);

    public static TheoryData<PricingMethod> Engines => [PricingMethod.Pde, PricingMethod.Analytic];

    [Theory]
    [MemberData(nameof(Engines))]
    public void A_rebate_at_expiry_waits_for_it_though_the_window_has_ended(PricingMethod method)
    {
        // This call cannot pay: its barrier is not in the way, but its strike is out of reach.
        BarrierTerms barrier = BarrierTerms.At(BarrierType.DownOut, 90, rebate: 7).During(0, 0.4).PaidAtExpiry();
        Option rebateOnly = Vanilla.Call(1e4, 1).WithBarrier(barrier);
        Flat.AssertPriceAndGreeks(
            market => 7 * market.Discount(1) * market.TouchChance(90, 0.4),
            new(rebateOnly, Flat.Market),
            method
        );
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Each_side_pays_its_own_rebate(PricingMethod method)
    {
        // Without drift the price leaves by the top with the chance (100 − 95) / (115 − 95), long before expiry.
        BarrierTerms barrier = BarrierTerms.Between(BarrierType.DoubleOut, 95, 115).WithRebates(lower: 2, upper: 10);
        Option option = Vanilla.Call(100, 10).WithBarrier(barrier);
        AssertIs((0.75 * 2) + (0.25 * 10), Pricer.Price(option, new Market(100, 0, 0.3), new() { Method = method }));
    }

    [Fact]
    public void A_knock_in_with_a_lasting_knock_out_is_one_knock_out_less_another()
    {
        Option option = Call.WithBarrier(BarrierTerms.Between(BarrierType.UpInDownOut, 85, 120));
        Contract expected = Call.DownAndOut(85) - Call.DoubleOut(85, 120);
        AssertAgree(ByFormula(expected, Flat.Market), ByPde(option, Flat.Market));
    }

    [Fact]
    public void A_knock_in_that_ends_the_knock_out_is_the_chance_of_coming_first_times_the_option()
    {
        // Without interest or drift, a cash binary that is sure to pay is worth 1 whenever it comes alive.
        BarrierTerms barrier = BarrierTerms.Between(BarrierType.DownInUpOut, 95, 115).UntilKnockIn();
        Option sure = Binary.CashOrNothing(OptionType.Call, 1e-6, 10).WithBarrier(barrier);
        AssertIs(0.75, ByPde(sure, new(100, 0, 0.3)));
    }

    [Theory]
    [MemberData(nameof(Engines))]
    public void Delivery_only_discounts_a_European(PricingMethod method) =>
        Flat.AssertPriceAndGreeks(
            market => market.Vanilla(1, 100, 1) * Math.Exp(-market.Rate * 0.5),
            new(Call.DeliveredOn(1.5), Flat.Market),
            method
        );

    [Fact]
    public void Delivery_delays_a_touch_paid_at_expiry_but_not_one_paid_at_the_hit()
    {
        var barrier = BarrierTerms.Out(lower: null, upper: 120);
        TouchOption atExpiry = Touch.OneTouch(Payoff.Cash(), 1, barrier.PaidAtExpiry());
        TouchOption atHit = Touch.OneTouch(Payoff.Cash(), 1, barrier);
        AssertIs(Flat.Discount(3) * Flat.TouchChance(120, 1), ByPde(atExpiry.DeliveredOn(3), Flat.Market));
        AssertAgree(ByFormula(atHit, Flat.Market), ByPde(atHit.DeliveredOn(3), Flat.Market));
    }

    [Fact]
    public void An_American_holder_avoids_a_late_delivery_by_exercising_just_before_expiry()
    {
        Textbook noYield = Flat with { Yield = 0 };
        AssertIs(noYield.Vanilla(1, 100, 1), ByPde(Call.American().DeliveredOn(2), noYield.Market));
    }

    [Fact]
    public void Exercise_from_a_later_date_is_the_mean_of_the_Americans_then()
    {
        // An American cash put pays 1 at or below its strike, and above it is a touch. At no rate that is a chance.
        Textbook noRate = Flat with { Rate = 0 };
        double deviation = Math.Sqrt(noRate.Variance(0.4));
        double median = noRate.Forward(0.4) * Math.Exp(-deviation * deviation / 2);
        double atStrike = Math.Log(90 / median) / deviation;
        double LaterTouch(double z) => (noRate with { Spot = median * Math.Exp(deviation * z) }).TouchChance(90, 0.6);

        double expected = N(atStrike) + Integral(z => LaterTouch(z) * Density(z), atStrike, 9);
        AssertIs(expected, ByPde(Binary.CashOrNothing(OptionType.Put, 90, 1).AmericanFrom(0.4), noRate.Market));
    }

    [Fact]
    public void Exercise_from_expiry_is_European() =>
        AssertIs(Flat.Vanilla(-1, 100, 1), ByPde(Put.AmericanFrom(1), Flat.Market));

    [Theory]
    [InlineData(1, 40_000)]
    [InlineData(1e7, 25)]
    public void A_composed_contract_is_sized_by_what_it_pays(double notional, double spot)
    {
        Textbook market = Flat with { Spot = spot };
        var shares = Contract.Pay(notional / spot * Payoff.Asset);
        var note = Contract.At(1, Contract.If(Side.Above, spot, Contract.Pay(notional), shares));
        PriceResult result = ByPde(note, market.Market);

        AssertIs(notional * (market.Discount(1) - (market.Vanilla(-1, spot, 1) / spot)), result, 1e-13 * notional);
        Assert.Equal(notional, note.Size(spot), 1e-12 * notional);
        Assert.InRange(result.Error, 0, 1e-6 * notional);
    }
}
