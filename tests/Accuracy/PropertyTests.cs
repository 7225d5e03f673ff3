using CsCheck;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>What must hold between PDE prices, to within their own error bars.</summary>
public class PropertyTests
{
    private static readonly PricingOptions Pde = new() { Method = PricingMethod.Pde };

    private static readonly Gen<Case> Cases = Gen.Select(
        Between(-0.02, 0.12), Between(-0.02, 0.12), Between(0.05, 0.8), Between(0.01, 4), Between(-1.5, 1.5), Between(0.01, 2), Between(0.01, 2), Gen.Int[0, 5],
        (rate, yield, volatility, expiry, strike, below, above, kind) => new Case(rate, yield, volatility, expiry, strike, below, above, kind));

    [Fact]
    public void In_plus_out_is_the_plain_option() => Check(c =>
    {
        Agree(Price(c.Option(), c), Price(c.Option().UpAndIn(c.Upper), c), Price(c.Option().UpAndOut(c.Upper), c));
        Agree(Price(c.Option(), c), Price(c.Option().DoubleIn(c.Lower, c.Upper), c), Price(c.Option().DoubleOut(c.Lower, c.Upper), c));
        Option Monitored(BarrierType type) => c.Option().WithBarrier(BarrierTerms.At(type, c.Lower).MonitoredAt(c.Quarters));
        Agree(Price(c.Option(), c), Price(Monitored(BarrierType.DownIn), c), Price(Monitored(BarrierType.DownOut), c));
    });

    [Fact]
    public void More_exercise_dates_are_worth_more() => Check(c =>
    {
        foreach (Option option in new[] { c.Option(), c.Option().DownAndOut(c.Lower), c.Option().UpAndIn(c.Upper) })
        {
            AtMost(Price(option, c), Price(option.Bermudan(c.Quarters), c));
            AtMost(Price(option.Bermudan(c.Quarters), c), Price(option.American(), c));
        }
    });

    [Fact]
    public void Prices_lie_within_their_no_arbitrage_bounds() => Check(c =>
    {
        double shares = 100 * Math.Exp(-c.Yield * c.Expiry), cash = c.Strike * Math.Exp(-c.Rate * c.Expiry);
        Within(Price(Vanilla.Call(c.Strike, c.Expiry), c), Math.Max(shares - cash, 0), shares);
        Within(Price(Vanilla.Put(c.Strike, c.Expiry).American(), c), Math.Max(Math.Max(c.Strike - 100, cash - shares), 0), Math.Max(c.Strike, cash));
        Within(Price(Touch.OneTouch(Payoff.Cash(c.Strike), c.Expiry, c.Lower, c.Upper), c), 0, Math.Max(c.Strike, cash));
        Within(Price(Binary.CashOrNothing(OptionType.Put, c.Strike, c.Expiry, c.Strike).UpAndOut(c.Upper), c), 0, cash);
    });

    [Fact]
    public void Scaling_the_spot_and_all_levels_scales_the_price() => Check(c =>
    {
        const double Factor = 317.3;
        PriceResult unit = Price(c.Option().American().DoubleOut(c.Lower, c.Upper, 2), c);
        PriceResult scaled = Pricer.Price(c.Option(Factor).American().DoubleOut(Factor * c.Lower, Factor * c.Upper, Factor * 2), c.Market.WithSpot(Factor * 100), Pde);
        Assert.Equal(unit.Value, scaled.Value / Factor, unit.Error + (scaled.Error / Factor));
    });

    /// <summary>McDonald and Schroder (1998): swap spot with strike and rate with yield; a barrier H becomes spot * strike / H.</summary>
    [Fact]
    public void A_call_is_a_put_in_the_other_currency() => Check(c =>
    {
        var other = new Market(c.Strike, c.Yield, c.Volatility, c.Rate);
        Agree(Price(Vanilla.Call(c.Strike, c.Expiry).American(), c), Pricer.Price(Vanilla.Put(100, c.Expiry).American(), other, Pde));
        Agree(Price(Vanilla.Call(c.Strike, c.Expiry).American().UpAndOut(c.Upper), c), Pricer.Price(Vanilla.Put(100, c.Expiry).American().DownAndOut(100 * c.Strike / c.Upper), other, Pde));
    });

    [Fact]
    public void The_price_is_continuous_as_the_spot_nears_a_barrier() => Check(c =>
    {
        foreach (Option option in new[] { c.Option().UpAndOut(c.Upper, 3), c.Option().UpAndIn(c.Upper, 3), c.Option().American().UpAndIn(c.Upper) })
        {
            PriceResult on = Pricer.Price(option, c.Market.WithSpot(c.Upper), Pde), near = Pricer.Price(option, c.Market.WithSpot(c.Upper * (1 - 1e-11)), Pde);
            Assert.Equal(on.Value, near.Value, on.Error + near.Error + 1e-6);
        }
    });

    [Fact]
    public void Many_threads_give_exactly_what_one_gives()
    {
        Trade[] book = [.. Enumerable.Range(0, 200).Select(i => RandomTrades.Of(RandomTrades.Families[i % 20], new(3, i)))];
        static (double, double)[] Numbers(IEnumerable<PriceResult> results) => [.. results.Select(result => (result.Value, result.Error))];
        Assert.Equal(Numbers(Pricer.PriceBook(book, Pde, threads: 1)), Numbers(Pricer.PriceBook([.. book.Reverse()], Pde, threads: 8).Reverse()));
    }

    private static Gen<double> Between(double low, double high) => Gen.Int[0, 1_000_000].Select(share => low + ((high - low) * share / 1e6));

    /// <summary>CsCheck's own seed fixes only a run's first case, so every case is drawn from one seeded stream.</summary>
    private static void Check(Action<Case> property)
    {
        var stream = new PCG(1, 2026);
        Assert.All(Enumerable.Range(0, 60).Select(_ => Cases.Generate(stream, null, out Size _)), property);
    }

    private static PriceResult Price(Contract contract, Case c)
    {
        PriceResult result = Pricer.Price(contract, c.Market, Pde);
        Assert.Equal(PriceStatus.Ok, result.Status);
        return result;
    }

    private static void Agree(PriceResult whole, params PriceResult[] parts) => Assert.Equal(whole.Value, parts.Sum(part => part.Value), whole.Error + parts.Sum(part => part.Error));

    private static void AtMost(PriceResult lesser, PriceResult greater) => Assert.True(lesser.Value - lesser.Error <= greater.Value + greater.Error, $"{lesser} > {greater}");

    private static void Within(PriceResult price, double low, double high) => Assert.InRange(price.Value, low - price.Error - 1e-12, high + price.Error + 1e-12);

    /// <summary>A market with spot 100, and levels at some standard deviations from it.</summary>
    private sealed record Case(double Rate, double Yield, double Volatility, double Expiry, double ToStrike, double ToLower, double ToUpper, int Kind)
    {
        public Market Market => new(100, Rate, Volatility, Yield);

        public double Strike => Level(ToStrike);

        public double Lower => Level(-ToLower);

        public double Upper => Level(ToUpper);

        public double[] Quarters => [Expiry / 4, Expiry / 2, Expiry * 3 / 4];

        public Option Option(double scale = 1) => (Kind / 2, (OptionType)(Kind % 2)) switch
        {
            (0, var type) => Vanilla.Create(type, scale * Strike, Expiry),
            (1, var type) => Binary.CashOrNothing(type, scale * Strike, Expiry, scale * 100),
            (_, var type) => Binary.AssetOrNothing(type, scale * Strike, Expiry),
        };

        private double Level(double deviations) => 100 * Math.Exp(deviations * Volatility * Math.Sqrt(Expiry));
    }
}
