using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Analytic.PriceCondition;
using static PdeBinaries.Products.OptionType;
using static PdeBinaries.Tests.Formulas.Formula;

namespace PdeBinaries.Tests.Formulas;

/// <summary>The papers' explicit formulas, as corrected, against the general engine. Six-decimal figures come from direct integration of the payoffs.</summary>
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
        double alpha = outer == Call ? 1 : -1, beta = inner == Call ? 1 : -1;
        double a = Root(x => Binaries.Q(Buchen.WithSpot(x), 105, On(beta, 0.5, 105)).Value - 6);
        double expected = alpha * (Q(105, On(alpha * beta, 0.5, a), On(beta, 1, 105)) - (6 * Binaries.Bond(Buchen, On(alpha * beta, 0.5, a)).Value));
        Agree(expected, MultiExpiry.Compound(outer, 6, 0.5, inner, 105, 1), Buchen);
    }

    [Fact]
    public void A_compound_on_a_put_may_have_no_critical_price()
    {
        Agree(0, MultiExpiry.Compound(Call, 99, 0.5, Put, 100, 1), Buchen);
        Agree(89.096740, MultiExpiry.Compound(Put, 99, 0.5, Put, 100, 1), Buchen, 5e-7);
    }

    [Fact]
    public void A_chooser_is_Buchen_24()
    {
        double a = Root(x => Binaries.Q(Buchen.WithSpot(x), 105, Above(0.5, 105)).Value - Binaries.Q(Buchen.WithSpot(x), 95, Below(1, 95)).Value);
        Agree(Q(105, Above(0.5, a), Above(1, 105)) + Q(95, Below(0.5, a), Below(1.5, 95)), MultiExpiry.Chooser(0.5, 105, 1, 95, 1.5), Buchen);
    }

    [Fact]
    public void A_start_out_barrier_is_Buchen_26()
    {
        Option option = Vanilla.Call(100, 1).WithBarrier(BarrierTerms.At(BarrierType.DownOut, 90).During(0, 0.5));
        Agree(Q(100, Above(0.5, 90), Above(1, 100)) - ImageQ(90, 100, Above(0.5, 90), Above(1, 100)), option, Buchen);
        Agree(9.327327, option, Buchen, 5e-7);
    }

    [Fact]
    public void An_end_out_barrier_is_Buchen_30_or_31()
    {
        static Option EndOut(BarrierType type, double h, double k) => Vanilla.Call(k, 1).WithBarrier(BarrierTerms.At(type, h).During(0.5));
        Agree(Q(100, Above(0.5, 90), Above(1, 100)) - ImageQ(90, 100, Below(0.5, 90), Above(1, 100)), EndOut(BarrierType.CrossOut, 90, 100), Buchen);
        Agree(11.328192, EndOut(BarrierType.CrossOut, 90, 100), Buchen, 5e-7);

        PriceCondition up = Above(0.5, 110), down = Below(0.5, 110), h = Above(1, 110), k = Above(1, 90);
        double images = ImageQ(110, 90, up, h) - ImageQ(110, 90, down, h) - ImageQ(110, 90, up, k);
        Agree(Q(90, up, h) + Q(90, down, k) - Q(90, down, h) + images, EndOut(BarrierType.CrossOut, 110, 90), Buchen);
        Agree(8.116754, EndOut(BarrierType.CrossOut, 110, 90), Buchen, 5e-7);
        Agree(7.317633, EndOut(BarrierType.DownOut, 110, 90), Buchen, 5e-7);
    }

    [Fact]
    public void A_cliquet_built_from_parts_is_Buchen_36()
    {
        double g = Binaries.Q(Buchen.WithSpot(1), 1, Above(0.5, 1)).Value;
        Contract locked = Contract.Pay((Math.Exp(-0.025) * Payoff.Gap(Call, 100)) + (g * Payoff.Asset));
        Agree(14.565213, Contract.At(0.5, Contract.If(Side.Above, 100, locked, Vanilla.Call(100, 1))), Buchen, 5e-7);
    }

    [Fact]
    public void An_extendable_call_is_Buchen_39()
    {
        static double Extended(double x) => Binaries.Q(Buchen.WithSpot(x), 102, Above(0.5, 102)).Value - 2;
        double a = Root(Extended), b = Root(x => Extended(x) - (x - 100));
        double expected = Q(102, Between(0.5, a, b), Above(1, 102)) + Q(98, Above(0.5, b)) - (2 * Binaries.Bond(Buchen, Above(0.5, a)).Value);
        Agree(expected, MultiExpiry.Extendable(Call, [0.5, 1], [100, 102], [2]), Buchen);
        Assert.Equal(9.747513, expected, 5e-7);
    }

    [Theory]
    [InlineData(0, 90, 110, 5, 14.437116)]
    [InlineData(0, 100, 95, 2, 13.203839)]
    [InlineData(0.02, 100, 105, 1, 8.762606)]
    [InlineData(0.02, 90, 110, 5, 13.653628)]
    [InlineData(-0.12, 100, 112, 2, 13.131056)]
    public void An_extension_may_have_fewer_or_more_critical_prices_than_the_papers_assume(double yield, double first, double second, double fee, double expected) =>
        Agree(expected, MultiExpiry.Extendable(Call, [0.5, 1], [first, second], [fee]), new(100, 0.05, 0.25, yield), 5e-7);

    [Fact]
    public void The_American_call_with_one_dividend_is_Buchen_43()
    {
        Market net = Buchen.WithSpot(100 - (5 * Math.Exp(-0.025)));
        double a = Root(y => Binaries.Q(Buchen.WithSpot(y), 100, Above(0.5, 100)).Value - (y - 95));
        double expected = Binaries.Q(net, 100, Below(0.5, a), Above(1, 100)).Value + Binaries.Q(net, 95, Above(0.5, a)).Value;
        Agree(expected, Vanilla.Call(100, 1).American(), Buchen.WithDividends([0.5], [5], DividendModel.Escrowed));
        Assert.Equal(9.738077, expected, 5e-7);
    }

    [Fact]
    public void Protection_is_Buchen_45() =>
        Agree(Q(90, Below(0.5, 90), Below(1, 90)) + Q(110, Above(0.5, 110), Above(1, 110)), MultiExpiry.Protection(0.5, 90, 110, 1), Buchen);

    [Fact]
    public void A_Bermudan_put_is_O_and_Kim_14()
    {
        // The put with these critical prices at its next yearly dates, and the strike at the last.
        static double Held(Market market, params double[] critical)
        {
            double[] levels = [.. critical, 100];
            return levels.Select((level, k) => Binaries.Q(market, 100, [.. levels[..k].Select((a, i) => Above(i + 1, a)), Below(k + 1, level)]).Value).Sum();
        }

        double second = Root(x => Held(OKim.WithSpot(x)) - (100 - x)), first = Root(x => Held(OKim.WithSpot(x), second) - (100 - x));
        Agree(Held(OKim, first, second), Vanilla.Put(100, 3).Bermudan([1, 2]), OKim);
        Agree(10.891994, Vanilla.Put(100, 2).Bermudan([1]), OKim, 5e-7);
    }

    [Fact]
    public void A_Bermudan_put_at_a_negative_rate_has_no_critical_price_or_two()
    {
        Agree(15.205851, Vanilla.Put(100, 2).Bermudan([1]), new(100, -0.01, 0.25), 5e-7);
        (Option put, Market market) = (Vanilla.Put(200, 2).Bermudan([1]), new(100, -0.02, 0.1, -0.04));
        Agree(100.070669, put, market, 5e-7);
        Interval exercised = Assert.Single(Replication.Of(put, market).Legs.First(leg => leg.Date == 1).Conditions[0].Intervals);
        Assert.Equal(99.00, exercised.Lower, 0.005);
        Assert.Equal(185.21, exercised.Upper, 0.005);
    }

    [Fact]
    public void A_twice_extendable_call_is_O_and_Kim_17()
    {
        // The call with these strikes and ranges of extension at its next half-yearly dates, each extension for a fee of 1.
        static double Held(Market market, params (double Strike, double A, double B)[] dates)
        {
            PriceCondition[] extended = [.. dates.Select((date, i) => Between(0.5 * (i + 1), date.A, date.B))];
            return Binaries.Q(market, 110, [.. extended, Above(0.5 * (dates.Length + 1), 110)]).Value + dates.Select((date, k) =>
                Binaries.Q(market, date.Strike - 1, [.. extended[..k], Above(0.5 * (k + 1), date.B)]).Value
                - Binaries.Bond(market, [.. extended[..k], Above(0.5 * (k + 1), date.A)]).Value).Sum();
        }

        static (double, double, double) Critical(double strike, params (double, double, double)[] later) =>
            (strike, Root(x => Held(OKim.WithSpot(x), later) - 1), Root(x => Held(OKim.WithSpot(x), later) - 1 - (x - strike)));

        double expected = Held(OKim, Critical(100, Critical(105)), Critical(105));
        Agree(expected, MultiExpiry.Extendable(Call, [0.5, 1, 1.5], [100, 105, 110], [1, 1]), OKim);
        Assert.Equal(9.380241, expected, 5e-7);
    }

    [Fact]
    public void The_savings_plan_is_O_and_Choe_19_in_domestic_currency() => Agree(1.116749, SavingsPlan.Create(1.2, 2, 1), new(1.25, 0.05, 0.1, 0.02), 5e-7);

    private static void Agree(double expected, Contract contract, Market market, double tolerance = 1e-11)
    {
        Assert.Equal(expected, Price(contract, market), tolerance);
        Assert.Equal(expected, Replication.Of(contract, market).Value, tolerance);
    }

    private static double Root(Func<double, double> function) => MathNet.Numerics.RootFinding.Brent.FindRoot(function, 30, 200, 1e-10);

    private static PriceCondition On(double sign, double date, double level) => sign > 0 ? Above(date, level) : Below(date, level);

    private static double Q(double strike, params PriceCondition[] conditions) => Binaries.Q(Buchen, strike, conditions).Value;

    private static double ImageQ(double barrier, double strike, params PriceCondition[] conditions) =>
        Binaries.Image(Buchen, barrier, 1, conditions).Value - (strike * Binaries.Image(Buchen, barrier, 0, conditions).Value);
}
