using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Analytic.PriceCondition;
using static PdeBinaries.Products.OptionType;
using static PdeBinaries.Tests.Formulas.Formula;

namespace PdeBinaries.Tests.Formulas;

/// <summary>
/// The papers' explicit formulas, as corrected, against the general engine. Six-decimal figures come from direct
/// integration of the payoffs.
/// </summary>
public class PaperTests
{
    private static readonly Market Buchen = new(100, 0.05, 0.25);
    private static readonly Market OKim = new(100, 0.05, 0.25, 0.02);

    [Theory]
    [InlineData(Call, Call)]
    [InlineData(Call, Put)]
    [InlineData(Put, Call)]
    [InlineData(Put, Put)]
    public void A_compound_is_Buchen_21(OptionType outer, OptionType inner)
    {
        double outerSign = outer == Call ? 1 : -1;
        double innerSign = inner == Call ? 1 : -1;
        double critical = Root(spot => Binaries.Q(Buchen.WithSpot(spot), 105, On(innerSign, 0.5, 105)).Value - 6);
        PriceCondition exercised = On(outerSign * innerSign, 0.5, critical);
        double underlying = Q(105, exercised, On(innerSign, 1, 105));
        double expected = outerSign * (underlying - (6 * Binaries.Bond(Buchen, exercised).Value));
        AssertValue(expected, MultiExpiry.Compound(outer, 6, 0.5, inner, 105, 1), Buchen);
    }

    [Fact]
    public void A_compound_on_a_put_may_have_no_critical_price()
    {
        AssertValue(0, MultiExpiry.Compound(Call, 99, 0.5, Put, 100, 1), Buchen);
        AssertValue(89.096740, MultiExpiry.Compound(Put, 99, 0.5, Put, 100, 1), Buchen, 5e-7);
    }

    [Fact]
    public void A_chooser_is_Buchen_24()
    {
        static double CallAt(double spot) => Binaries.Q(Buchen.WithSpot(spot), 105, Above(0.5, 105)).Value;
        static double PutAt(double spot) => Binaries.Q(Buchen.WithSpot(spot), 95, Below(1, 95)).Value;
        double critical = Root(spot => CallAt(spot) - PutAt(spot));
        double expected = Q(105, Above(0.5, critical), Above(1, 105)) + Q(95, Below(0.5, critical), Below(1.5, 95));
        AssertValue(expected, MultiExpiry.Chooser(0.5, 105, 1, 95, 1.5), Buchen);
    }

    [Fact]
    public void A_start_out_barrier_is_Buchen_26()
    {
        Option option = Vanilla.Call(100, 1).WithBarrier(BarrierTerms.At(BarrierType.DownOut, 90).During(0, 0.5));
        PriceCondition[] conditions = [Above(0.5, 90), Above(1, 100)];
        AssertValue(Q(100, conditions) - ImageQ(90, 100, conditions), option, Buchen);
        AssertValue(9.327327, option, Buchen, 5e-7);
    }

    [Fact]
    public void An_end_out_barrier_is_Buchen_30_or_31()
    {
        Option barrierBelowStrike = EndOut(BarrierType.CrossOut, barrier: 90, strike: 100);
        double equation30 = Q(100, Above(0.5, 90), Above(1, 100)) - ImageQ(90, 100, Below(0.5, 90), Above(1, 100));
        AssertValue(equation30, barrierBelowStrike, Buchen);
        AssertValue(11.328192, barrierBelowStrike, Buchen, 5e-7);

        Option barrierAboveStrike = EndOut(BarrierType.CrossOut, barrier: 110, strike: 90);
        PriceCondition startsAbove = Above(0.5, 110);
        PriceCondition startsBelow = Below(0.5, 110);
        PriceCondition overBarrier = Above(1, 110);
        PriceCondition overStrike = Above(1, 90);
        double plain =
            Q(90, startsAbove, overBarrier) + Q(90, startsBelow, overStrike) - Q(90, startsBelow, overBarrier);
        double images =
            ImageQ(110, 90, startsAbove, overBarrier)
            - ImageQ(110, 90, startsBelow, overBarrier)
            - ImageQ(110, 90, startsAbove, overStrike);
        AssertValue(plain + images, barrierAboveStrike, Buchen);
        AssertValue(8.116754, barrierAboveStrike, Buchen, 5e-7);
        AssertValue(7.317633, EndOut(BarrierType.DownOut, barrier: 110, strike: 90), Buchen, 5e-7);

        static Option EndOut(BarrierType type, double barrier, double strike) =>
            Vanilla.Call(strike, 1).WithBarrier(BarrierTerms.At(type, barrier).During(0.5));
    }

    [Fact]
    public void A_cliquet_built_from_parts_is_Buchen_36()
    {
        double unitCall = Binaries.Q(Buchen.WithSpot(1), 1, Above(0.5, 1)).Value;
        Contract locked = Contract.Pay((Math.Exp(-0.025) * Payoff.Gap(Call, 100)) + (unitCall * Payoff.Asset));
        AssertValue(
            14.565213,
            Contract.At(0.5, Contract.If(Side.Above, 100, locked, Vanilla.Call(100, 1))),
            Buchen,
            5e-7
        );
    }

    [Fact]
    public void An_extendable_call_is_Buchen_39()
    {
        static double Extended(double spot) => Binaries.Q(Buchen.WithSpot(spot), 102, Above(0.5, 102)).Value - 2;
        double extendFrom = Root(Extended);
        double exerciseFrom = Root(spot => Extended(spot) - (spot - 100));
        double extended = Q(102, Between(0.5, extendFrom, exerciseFrom), Above(1, 102));
        double fee = 2 * Binaries.Bond(Buchen, Above(0.5, extendFrom)).Value;
        double expected = extended + Q(98, Above(0.5, exerciseFrom)) - fee;
        AssertValue(expected, MultiExpiry.Extendable(Call, [0.5, 1], [100, 102], [2]), Buchen);
        Assert.Equal(9.747513, expected, 5e-7);
    }

    [Theory]
    [InlineData(0, 90, 110, 5, 14.437116)]
    [InlineData(0, 100, 95, 2, 13.203839)]
    [InlineData(0.02, 100, 105, 1, 8.762606)]
    [InlineData(0.02, 90, 110, 5, 13.653628)]
    [InlineData(-0.12, 100, 112, 2, 13.131056)]
    public void An_extension_may_have_fewer_or_more_critical_prices_than_the_papers_assume(
        double yield,
        double first,
        double second,
        double fee,
        double expected
    ) =>
        AssertValue(
            expected,
            MultiExpiry.Extendable(Call, [0.5, 1], [first, second], [fee]),
            new(100, 0.05, 0.25, yield),
            5e-7
        );

    [Fact]
    public void The_American_call_with_one_dividend_is_Buchen_43()
    {
        Market net = Buchen.WithSpot(100 - (5 * Math.Exp(-0.025)));
        static double Held(double netSpot) => Binaries.Q(Buchen.WithSpot(netSpot), 100, Above(0.5, 100)).Value;
        double critical = Root(netSpot => Held(netSpot) - (netSpot - 95));
        double atExpiry = Binaries.Q(net, 100, Below(0.5, critical), Above(1, 100)).Value;
        double beforeDividend = Binaries.Q(net, 95, Above(0.5, critical)).Value;
        double expected = atExpiry + beforeDividend;
        AssertValue(
            expected,
            Vanilla.Call(100, 1).American(),
            Buchen.WithDividends([0.5], [5], DividendModel.Escrowed)
        );
        Assert.Equal(9.738077, expected, 5e-7);
    }

    [Fact]
    public void Protection_is_Buchen_45()
    {
        double put = Q(90, Below(0.5, 90), Below(1, 90));
        double call = Q(110, Above(0.5, 110), Above(1, 110));
        AssertValue(put + call, MultiExpiry.Protection(0.5, 90, 110, 1), Buchen);
    }

    [Fact]
    public void A_Bermudan_put_is_O_and_Kim_14()
    {
        // The put with these critical prices at its next yearly dates, and the strike at the last.
        static double Held(Market market, params double[] critical)
        {
            double[] levels = [.. critical, 100];
            List<PriceCondition> heldSoFar = [];
            double sum = 0;
            for (int k = 0; k < levels.Length; k++)
            {
                sum += Binaries.Q(market, 100, [.. heldSoFar, Below(k + 1, levels[k])]).Value;
                heldSoFar.Add(Above(k + 1, levels[k]));
            }

            return sum;
        }

        double second = Root(spot => Held(OKim.WithSpot(spot)) - (100 - spot));
        double first = Root(spot => Held(OKim.WithSpot(spot), second) - (100 - spot));
        AssertValue(Held(OKim, first, second), Vanilla.Put(100, 3).Bermudan([1, 2]), OKim);
        AssertValue(10.891994, Vanilla.Put(100, 2).Bermudan([1]), OKim, 5e-7);
    }

    [Fact]
    public void A_Bermudan_put_at_a_negative_rate_has_no_critical_price_or_two()
    {
        AssertValue(15.205851, Vanilla.Put(100, 2).Bermudan([1]), new(100, -0.01, 0.25), 5e-7);

        Option put = Vanilla.Put(200, 2).Bermudan([1]);
        var market = new Market(spot: 100, rate: -0.02, volatility: 0.1, yield: -0.04);
        AssertValue(100.070669, put, market, 5e-7);
        ReplicationLeg early = Replication.Of(put, market).Legs.First(leg => leg.Date == 1);
        Interval exercised = Assert.Single(early.Conditions[0].Intervals);
        Assert.Equal(99.00, exercised.Lower, 0.005);
        Assert.Equal(185.21, exercised.Upper, 0.005);
    }

    [Fact]
    public void A_twice_extendable_call_is_O_and_Kim_17()
    {
        // The call that may be extended at its next half-yearly dates, each time for a fee of 1.
        static double Held(Market market, params Extension[] extensions)
        {
            List<PriceCondition> extendedSoFar = [];
            double date = 0.5;
            double sum = 0;
            foreach ((double strike, double extendFrom, double exerciseFrom) in extensions)
            {
                sum += Binaries.Q(market, strike - 1, [.. extendedSoFar, Above(date, exerciseFrom)]).Value;
                sum -= Binaries.Bond(market, [.. extendedSoFar, Above(date, extendFrom)]).Value;
                extendedSoFar.Add(Between(date, extendFrom, exerciseFrom));
                date += 0.5;
            }

            return sum + Binaries.Q(market, 110, [.. extendedSoFar, Above(date, 110)]).Value;
        }

        static Extension Critical(double strike, params Extension[] later)
        {
            double Extended(double spot) => Held(OKim.WithSpot(spot), later) - 1;
            return new(strike, Root(Extended), Root(spot => Extended(spot) - (spot - strike)));
        }

        double expected = Held(OKim, Critical(100, Critical(105)), Critical(105));
        AssertValue(expected, MultiExpiry.Extendable(Call, [0.5, 1, 1.5], [100, 105, 110], [1, 1]), OKim);
        Assert.Equal(9.380241, expected, 5e-7);
    }

    [Fact]
    public void The_savings_plan_is_O_and_Choe_19_in_domestic_currency() =>
        AssertValue(1.116749, SavingsPlan.Create(1.2, 2, 1), new(1.25, 0.05, 0.1, 0.02), 5e-7);

    /// <summary>Both the price and the replication's value must be as expected.</summary>
    private static void AssertValue(double expected, Contract contract, Market market, double tolerance = 1e-11)
    {
        Assert.Equal(expected, Price(contract, market), tolerance);
        Assert.Equal(expected, Replication.Of(contract, market).Value, tolerance);
    }

    private static double Root(Func<double, double> function) =>
        MathNet.Numerics.RootFinding.Brent.FindRoot(function, 30, 200, 1e-10);

    private static PriceCondition On(double sign, double date, double level) =>
        sign > 0 ? Above(date, level) : Below(date, level);

    private static double Q(double strike, params PriceCondition[] conditions) =>
        Binaries.Q(Buchen, strike, conditions).Value;

    private static double ImageQ(double barrier, double strike, params PriceCondition[] conditions) =>
        Binaries.Image(Buchen, barrier, 1, conditions).Value
        - (strike * Binaries.Image(Buchen, barrier, 0, conditions).Value);

    /// <summary>A date's strike, and the prices from which the holder extends and from which they exercise.</summary>
    private sealed record Extension(double Strike, double ExtendFrom, double ExerciseFrom);
}
