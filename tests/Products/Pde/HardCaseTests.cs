using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers;
using static PdeBinaries.Products.OptionType;
using static PdeBinaries.Tests.OneAsset.Cases;

namespace PdeBinaries.Tests.OneAsset;

/// <summary>
/// What goes wrong in other pricers, by both engines. Expected values are worked by hand, or come from the other
/// engine.
/// </summary>
[Trait("Category", "Kernel")]
public class HardCaseTests
{
    private static readonly Market Flat = new(100, 0.05, 0.2, 0.01);

    [Theory]
    [InlineData(100)]
    [InlineData(1e-3)]
    public void A_touched_barrier_pays_its_rebate_or_delivers(double barrier)
    {
        AssertBothGive(3, Vanilla.Put(110, 1).American().UpAndOut(barrier, 3), Flat);
        AssertBothGive(ByFormula(Vanilla.Put(110, 1), Flat).Value, Vanilla.Put(110, 1).UpAndIn(barrier, 3), Flat);

        Contract touch = Touch.OneTouch(Payoff.Cash(7), 1, upper: barrier, paid: PaymentTime.AtExpiry);
        AssertBothGive(7 * Math.Exp(-0.05), touch, Flat);
    }

    [Fact]
    public void Expiry_today_is_the_payoff()
    {
        AssertBothGive(10, Vanilla.Put(110, 0).American(), Flat);
        AssertBothGive(1, Binary.CashOrNothing(Call, 100, 0), Flat);
        AssertBothGive(1, Binary.CashOrNothing(Put, 100, 0), Flat);
        AssertBothGive(2, Vanilla.Put(110, 0).UpAndIn(120, 2), Flat);
        AssertBothGive(5, Asian.ContinuousGeometric(Call, 95, 0), Flat);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-7)]
    public void Without_volatility_the_price_follows_its_forward(double volatility)
    {
        var market = new Market(100, 0.1, volatility);
        AssertBothGive(100 - (100 * Math.Exp(-0.1)), Vanilla.Call(100, 1), market);
        AssertBothGive(100.0 / 105, Binary.CashOrNothing(Call, 105, 1).American().DownAndOut(99.9), market);
        AssertBothGive(2 * 100.0 / 105, Vanilla.Call(100, 1).UpAndOut(105, 2), market);
        AssertBothGive(0, Binary.CashOrNothing(Call, 111, 1).American(), market);

        // The put is exercised when the price has fallen to strike * rate / yield = 80.
        double wait = Math.Log(100.0 / 80) / 0.05;
        var falling = new Market(100, 0.05, volatility, 0.1);
        AssertCovers(Math.Exp(-0.05 * wait) * 80, ByPde(Vanilla.Put(160, 10).American(), falling));
    }

    [Fact]
    public void At_a_rate_of_zero_a_touch_is_a_plain_probability()
    {
        // With no drift in the log, the reflection principle gives 2 N(-1).
        Contract touch = Touch.OneTouch(Payoff.Cash(), 1, upper: 100 * Math.Exp(0.2));
        AssertBothGive(0.31731050786291415, touch, new(100, 0, 0.2, -0.02));
        AssertBothGive(AtTheMoneyPrice, Vanilla.Put(100, 1).American(), new(100, 0, 0.2));
    }

    [Fact]
    public void An_American_call_at_a_negative_rate_is_never_below_its_exercise_value()
    {
        var market = new Market(150, -0.05, 0.1);
        Assert.InRange(Pricer.Price(Vanilla.Call(100, 2), market).Value, 0, 41);
        AssertCovers(50, Pricer.Price(Vanilla.Call(100, 2).American(), market));
        AssertCovers(50, Pricer.Price(Vanilla.Call(100, 2).American(), market, new() { Method = PricingMethod.Pde }));
    }

    /// <summary>The price is from an extrapolated implicit grid, confirmed by a trinomial lattice.</summary>
    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-7)]
    public void The_error_bar_holds_where_two_exercise_boundaries_meet(double tolerance)
    {
        const double Reference = 7.6019341;
        const double ItsAccuracy = 2e-6;
        var market = new Market(spot: 102, rate: -0.033, volatility: 0.12, -0.013);
        PriceResult result = Pricer.Price(Vanilla.Call(100, 3.2).American(), market, new() { Tolerance = tolerance });
        Assert.Equal(PriceStatus.Ok, result.Status);
        Assert.Equal(Reference, result.Value, result.Error + ItsAccuracy);
    }

    [Theory]
    [InlineData(20, false)]
    [InlineData(60, true)]
    [InlineData(96, false)]
    public void A_put_with_two_boundaries_is_exercised_only_between_them(double spot, bool exercised)
    {
        var market = new Market(spot, -0.011, 0.08, -0.033);
        Option put = Vanilla.Put(100, 4);
        double Bermudan(int dates) =>
            ByFormula(put.Bermudan(Enumerable.Range(1, dates).Select(i => 4.0 * i / dates)), market).Value;

        PriceResult american = ByPde(put.American(), market);
        Assert.Equal(exercised, american.Value <= 100 - spot + american.Error);
        if (!exercised)
        {
            // A Bermudan's shortfall is of first order in the gap between its dates.
            double extrapolated = (2 * Bermudan(64)) - Bermudan(32);
            Assert.Equal(extrapolated, american.Value, 1e-3);
        }
    }

    [Fact]
    public void A_symmetric_double_no_touch_survives_the_zero_terms_of_its_series()
    {
        static double OddTerm(int k)
        {
            int mode = (2 * k) + 1;
            return 4 / Math.PI * Math.Pow(-1, k) / mode * Math.Exp(-Math.Pow(mode * Math.PI, 2) / 8);
        }

        double survival = Enumerable.Range(0, 20).Sum(OddTerm);
        Contract noTouch = Touch.NoTouch(Payoff.Cash(), 1, 100 * Math.Exp(-0.2), 100 * Math.Exp(0.2));
        AssertBothGive(survival * Math.Exp(-0.02), noTouch, new(100, 0.02, 0.2));
    }

    [Theory]
    [InlineData(1.0 / 365 / 100)]
    [InlineData(1.0)]
    public void Barriers_may_lie_a_thousandth_from_the_spot(double expiry)
    {
        AssertEnginesAgree(Touch.NoTouch(Payoff.Cash(), expiry, 99.9, 100.1), Flat);
        AssertEnginesAgree(Vanilla.Call(95, expiry).DownAndOut(99.9), Flat);
        AssertEnginesAgree(Binary.AssetOrNothing(Put, 99.9, expiry).American().UpAndIn(100.1), Flat);
    }

    [Theory]
    [InlineData(110.5, 1)]
    [InlineData(100.1, 1)]
    [InlineData(270, 10)]
    public void A_barrier_may_face_a_drift_far_above_the_volatility(double barrier, double expiry)
    {
        var market = new Market(100, 0.1, 0.01);
        AssertEnginesAgree(Vanilla.Call(100, expiry).UpAndOut(barrier, 1), market);
        AssertEnginesAgree(Vanilla.Call(100, expiry).DownAndOut(100 * 100 / barrier), market);
    }

    [Theory]
    [InlineData(Scheme.Auto, 104.9)]
    [InlineData(Scheme.Auto, 100.1)]
    [InlineData(Scheme.TrBdf2, 104.9)]
    [InlineData(Scheme.CrankNicolson, 104.9)]
    [InlineData(Scheme.CrankNicolson, 100.1)]
    public void Greeks_days_from_expiry_do_not_ring_beside_a_barrier_or_a_strike(Scheme scheme, double spot)
    {
        Option option = Binary.CashOrNothing(Call, 100, 3.0 / 365).UpAndOut(105);
        AssertGreeksAgree(option, Flat.WithSpot(spot), scheme, slack: 0);
    }

    private static void AssertCovers(double expected, PriceResult result)
    {
        Assert.Equal(PriceStatus.Ok, result.Status);
        Assert.Equal(expected, result.Value, result.Error + (1e-12 * Math.Max(1, expected)));
    }

    private static void AssertBothGive(double expected, Contract contract, Market market)
    {
        AssertCovers(expected, ByPde(contract, market));
        AssertCovers(expected, ByFormula(contract, market));
    }

    private static void AssertEnginesAgree(Contract contract, Market market) =>
        AssertCovers(ByFormula(contract, market).Value, ByPde(contract, market));
}
