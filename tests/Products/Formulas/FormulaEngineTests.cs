using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Tests.Analytic;
using static PdeBinaries.Products.OptionType;
using static PdeBinaries.Tests.Formulas.Formula;

namespace PdeBinaries.Tests.Formulas;

public class FormulaEngineTests
{
    private static readonly Market Flat = new(100, 0.05, 0.25, 0.02);

    [Fact]
    public void A_touched_barrier_or_an_expiry_of_today_has_a_value_in_any_market()
    {
        var skew = LocalVolatility.FromFunction((price, _) => 20 / price);
        Market rough = Flat.WithDividends([0.5], [2]).WithLocalVolatility(skew);
        Contract touchedAndDeferred = Touch.OneTouch(Payoff.Cash(), 1, lower: 100, paid: PaymentTime.AtExpiry);
        Assert.Equal(3, Price(Vanilla.Put(110, 1).American().UpAndOut(1, 3), rough));
        Assert.Equal(10, Price(Vanilla.Put(110, 0).American(), rough));
        Assert.Equal(1, Price(Binary.CashOrNothing(Put, 100, 0), rough));
        Assert.Equal(100, Price(Touch.OneTouch(Payoff.Asset, 1, lower: 5000), rough));
        Assert.Equal(Math.Exp(-0.05), Price(touchedAndDeferred, rough), 1e-15);
        Assert.Equal(Price(Vanilla.Call(90, 1), Flat), Price(Vanilla.Call(90, 1).DownAndIn(5000), Flat));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-40)]
    [InlineData(1e-12)]
    [InlineData(1e-7)]
    public void Without_volatility_the_price_follows_its_forward(double volatility)
    {
        var market = new Market(100, 0.1, volatility);
        Assert.Equal(100 - (95 * Math.Exp(-0.1)), Price(Vanilla.Call(95, 1).DoubleOut(99.9, 111), market), 1e-11);
        Assert.Equal(3 / 1.05, Price(Vanilla.Call(95, 1).UpAndOut(105, 3), market), 1e-11);
        Assert.Equal(1 / 1.08, Price(Binary.CashOrNothing(Call, 108, 1).American().UpAndIn(105), market), 1e-11);
        Assert.Equal((120 * Math.Exp(-0.025)) - 100, Price(Vanilla.Put(120, 1).Bermudan(Evenly(4, 1)), market), 1e-11);

        var upOut = BarrierTerms.At(BarrierType.UpOut, 105, rebate: 3);
        Option monitored = Vanilla.Call(95, 1).WithBarrier(upOut.MonitoredAt(Evenly(4, 1)));
        Option windowed = Vanilla.Call(95, 1).WithBarrier(upOut.During(0.2, 0.7));
        Assert.Equal(3 * Math.Exp(-0.05), Price(monitored, market), 1e-11);
        Assert.Equal(3 / 1.05, Price(windowed, market), 1e-11);
    }

    /// <summary>Expected values are from mpmath at 70 digits, by a sine series where the corridor is narrow.</summary>
    [Theory]
    [InlineData(0.1, 0.01, 1, 99, 110.5, 5.087046850881103)]
    [InlineData(0.1, 0.01, 30, 99.9, 2000, 37.38809213775718)]
    [InlineData(0, 0.2, 1, 80, 125, 2.965533000711666)]
    [InlineData(0.05, 0.01, 0.003, 99.9, 100.1, 0.31697996236443804)]
    [InlineData(0.05, 1.5, 30, 99.9, 100.1, 1.9999999555555341)]
    [InlineData(-0.02, 1.5, 30, 0.01, 50000, 2.3639472135279695)]
    [InlineData(0.1, 1e-05, 1, 99.9999, 110.517, 5.407332360811417)]
    public void Hard_knock_outs_are_within_their_error(
        double rate,
        double volatility,
        double expiry,
        double lower,
        double upper,
        double expected
    )
    {
        PriceResult result = Result(Vanilla.Call(100, expiry).DoubleOut(lower, upper, 2), new(100, rate, volatility));
        Assert.Equal(PriceStatus.Ok, result.Status);
        Assert.Equal(expected, result.Value, result.Error);
    }

    [Fact]
    public void In_plus_out_is_the_plain_option_for_any_window_dates_and_curves()
    {
        Market curved = Flat.WithRateCurve([0.4, 1], [-0.01, 0.04]).WithVolatilityCurve([0.2, 0.8], [0.4, 0.25]);
        Option call = Vanilla.Call(98, 1);
        Func<BarrierTerms, BarrierTerms>[] schedules =
        [
            barrier => barrier,
            barrier => barrier.During(0.3, 0.3001),
            barrier => barrier.During(0.1),
            barrier => barrier.MonitoredAt(Evenly(20, 1)),
        ];
        foreach (Func<BarrierTerms, BarrierTerms> schedule in schedules)
        {
            Option knockIn = call.WithBarrier(schedule(BarrierTerms.Between(BarrierType.DoubleIn, 80, 125)));
            Option knockOut = call.WithBarrier(schedule(BarrierTerms.Between(BarrierType.DoubleOut, 80, 125)));
            Assert.Equal(Price(call, curved), Price(knockIn, curved) + Price(knockOut, curved), 1e-10);
        }
    }

    [Fact]
    public void Without_carry_a_volatility_curve_only_changes_a_barriers_clock()
    {
        Option option = Binary.CashOrNothing(Call, 110, 1).American().DoubleIn(85, 105);
        var flat = new Market(spot: 100, rate: 0, volatility: 0.25);
        Market curved = flat.WithVolatilityCurve([0.3, 0.6, 1], [0.4, 0.3, 0.25]);
        Assert.Equal(Price(option, flat), Price(option, curved), 1e-12);
    }

    /// <summary>Without volatility the chain is as deep as a contract can be.</summary>
    [Fact]
    public void Long_chains_of_dates_keep_their_accuracy()
    {
        double discount = Math.Exp(-0.02);
        var driftless = new Market(spot: 100, rate: 0.02, volatility: 0.2);
        Assert.Equal(discount * SparreAndersen.StaysPositive(250), Price(Monitored(250), driftless), 1e-12);
        Assert.Equal(discount, Price(Monitored(10_000), driftless.WithVolatility(0)), 1e-11);

        static Option Monitored(int dates)
        {
            BarrierTerms atSpot = BarrierTerms.At(BarrierType.DownOut, 100).MonitoredAt(Evenly(dates, 1));
            return Binary.CashOrNothing(Call, 1, 1).WithBarrier(atSpot);
        }
    }

    /// <summary>
    /// The forward of the power is e^24 times its size, nearly all on paths that the first condition rules out. The
    /// value is from mpmath.
    /// </summary>
    [Fact]
    public void A_high_power_keeps_its_accuracy()
    {
        Contract binary = Binary.HigherOrder([9.9, 10], [2, 1], [Side.Below, Side.Above], Payoff.Power(2.75));
        PriceResult result = Result(binary, new(spot: 1, rate: 0, volatility: 1));
        Assert.Equal(PriceStatus.Ok, result.Status);
        Assert.Equal(0.0819362881932955, result.Value, result.Error);
    }

    /// <summary>
    /// The American put is 6.0903706, by QuantLib's integral method. A Bermudan falls short by about one over its
    /// dates.
    /// </summary>
    [Fact]
    public void A_Bermudan_tends_to_the_American()
    {
        static double Bermudan(int dates) => Price(Vanilla.Put(100, 1).Bermudan(Evenly(dates, 1)), new(100, 0.05, 0.2));
        double coarse = Bermudan(50);
        double fine = Bermudan(100);
        Assert.InRange(fine, coarse, 6.0903706);
        Assert.Equal(6.0903706, (2 * fine) - coarse, 2e-4);
    }

    [Fact]
    public void A_call_is_exercised_just_before_a_dividend_at_expiry_and_at_a_zero_rate()
    {
        Option call = Vanilla.Call(100, 1).American();
        var market = new Market(spot: 100, rate: 0.05, volatility: 0.25);

        Market net = market.WithSpot(100 - (4 * Math.Exp(-0.05)));
        double withDividendOffStrike = Binaries.Q(net, 96, PriceCondition.Above(1, 96)).Value;
        Assert.Equal(withDividendOffStrike, Price(call, PayingFour(market, date: 1)), 1e-11);

        Market atZeroRate = PayingFour(new(spot: 100, rate: 0, volatility: 0.25), date: 0.5);
        Assert.True(Price(call, atZeroRate) > Price(call.European(), atZeroRate) + 0.1);

        Assert.Equal(Price(call.European(), market), Price(call, PayingFour(market, date: 1.01)));

        static Market PayingFour(Market market, double date) =>
            market.WithDividends([date], [4], DividendModel.Escrowed);
    }

    /// <summary>Expected values are from SciPy's non-central chi-square.</summary>
    [Theory]
    [InlineData(0.5, 0.25, 1, 8.233037559009466)]
    [InlineData(-1, 0.6, 10, 28.08569518818676)]
    [InlineData(0.95, 0.1, 0.1, 1.1132839581704523)]
    [InlineData(1.5, 0.4, 2, 18.153896695297156)]
    public void Constant_elasticity_is_the_non_central_chi_square(
        double beta,
        double volatility,
        double expiry,
        double put
    ) => Assert.Equal(put, Price(Vanilla.Put(100, expiry), Flat.WithVolatility(volatility).WithCev(beta)), 1e-9);

    [Fact]
    public void Where_no_formula_is_exact_the_answer_is_unsupported_with_the_reason()
    {
        Market escrowed = Flat.WithDividends([0.5], [2], DividendModel.Escrowed);
        var chooser = Contract.Max(Vanilla.Call(90, 1), Vanilla.Put(90, 1));
        (Contract, Market, string)[] cases =
        [
            (Vanilla.Put(100, 1).American(), Flat.WithRateCurve([0.5, 1], [0.04, 0.05]), "early exercise"),
            (Contract.At(0.5, Vanilla.Put(100, 1).American()), Flat, "early exercise"),
            (Binary.CashOrNothing(Put, 110, 1).American(), new(100, -0.02, 0.2), "early exercise"),
            (Contract.Max(Vanilla.Put(100, 1).American(), Vanilla.Call(100, 1)), Flat, "early exercise"),
            (Vanilla.Call(100, 1), Flat.WithDividends([0.5], [2]), "spot model"),
            (Vanilla.Call(100, 1).UpAndOut(120), escrowed, "cash dividend"),
            (Vanilla.Call(100, 1).UpAndOut(120), Flat.WithCev(0.5), "local volatility"),
            (Vanilla.Call(100, 10), Flat.WithCev(2), "local volatility"),
            (Contract.Watch(90, null, 1, touched: chooser, untouched: Contract.Nothing), Flat, "choice"),
        ];
        foreach ((Contract contract, Market market, string reason) in cases)
        {
            PriceResult result = Result(contract, market);
            Assert.Equal(PriceStatus.Unsupported, result.Status);
            Assert.Matches($"{reason}.*use method pde", result.Message);
        }
    }

    [Fact]
    public void A_smooth_payoff_can_be_a_part()
    {
        Contract smooth = Binary.Smooth(1, 105, 0.01, 1);
        Assert.Equal(2 * Price(smooth, Flat), Price(Contract.At(0.5, 2 * smooth), Flat), 1e-10);
    }
}
