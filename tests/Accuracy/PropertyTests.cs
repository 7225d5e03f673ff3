using CsCheck;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>What must hold between PDE prices, to within their own error bars.</summary>
public class PropertyTests
{
    private const double Spot = 100;
    private const int CasesForEachProperty = 60;

    private static readonly PricingOptions Pde = new() { Method = PricingMethod.Pde };

    private static readonly Gen<Case> Cases = Gen.Select(
        Between(-0.02, 0.12),
        Between(-0.02, 0.12),
        Between(0.05, 0.8),
        Between(0.01, 4),
        Between(-1.5, 1.5),
        Between(0.01, 2),
        Between(0.01, 2),
        Gen.Int[0, 5],
        (rate, yield, volatility, expiry, toStrike, toLower, toUpper, kind) =>
            new Case(rate, yield, volatility, expiry, toStrike, toLower, toUpper, kind)
    );

    [Fact]
    public void In_plus_out_is_the_plain_option() =>
        ForEachCase(terms =>
        {
            Option plain = terms.Option();
            void AssertParity(Option knockIn, Option knockOut) =>
                AssertSum(terms.Price(plain), terms.Price(knockIn), terms.Price(knockOut));
            Option Quarterly(BarrierType type) =>
                plain.WithBarrier(BarrierTerms.At(type, terms.Lower).MonitoredAt(terms.Quarters));

            AssertParity(plain.UpAndIn(terms.Upper), plain.UpAndOut(terms.Upper));
            AssertParity(plain.DoubleIn(terms.Lower, terms.Upper), plain.DoubleOut(terms.Lower, terms.Upper));
            AssertParity(Quarterly(BarrierType.DownIn), Quarterly(BarrierType.DownOut));
        });

    [Fact]
    public void More_exercise_dates_are_worth_more() =>
        ForEachCase(terms =>
        {
            Option plain = terms.Option();
            foreach (Option european in new[] { plain, plain.DownAndOut(terms.Lower), plain.UpAndIn(terms.Upper) })
            {
                PriceResult bermudan = terms.Price(european.Bermudan(terms.Quarters));
                AssertAtMost(terms.Price(european), bermudan);
                AssertAtMost(bermudan, terms.Price(european.American()));
            }
        });

    [Fact]
    public void Prices_lie_within_their_no_arbitrage_bounds() =>
        ForEachCase(terms =>
        {
            double strike = terms.Strike;
            double expiry = terms.Expiry;
            double shareValue = Spot * Math.Exp(-terms.Yield * expiry);
            double strikeValue = strike * Math.Exp(-terms.Rate * expiry);
            double strikeAtBestTime = Math.Max(strike, strikeValue);
            double putFloor = Math.Max(Math.Max(strike - Spot, strikeValue - shareValue), 0);
            Contract touch = Touch.OneTouch(Payoff.Cash(strike), expiry, terms.Lower, terms.Upper);
            Option binary = Binary.CashOrNothing(OptionType.Put, strike, expiry, strike).UpAndOut(terms.Upper);

            AssertWithin(terms.Price(Vanilla.Call(strike, expiry)), Math.Max(shareValue - strikeValue, 0), shareValue);
            AssertWithin(terms.Price(Vanilla.Put(strike, expiry).American()), putFloor, strikeAtBestTime);
            AssertWithin(terms.Price(touch), 0, strikeAtBestTime);
            AssertWithin(terms.Price(binary), 0, strikeValue);
        });

    [Fact]
    public void Scaling_the_spot_and_all_levels_scales_the_price() =>
        ForEachCase(terms =>
        {
            const double Factor = 317.3;
            Option Scaled(double scale) =>
                terms.Option(scale).American().DoubleOut(scale * terms.Lower, scale * terms.Upper, rebate: scale * 2);

            PriceResult unit = terms.Price(Scaled(1));
            PriceResult scaled = Pricer.Price(Scaled(Factor), terms.Market.WithSpot(Factor * Spot), Pde);
            Assert.Equal(unit.Value, scaled.Value / Factor, unit.Error + (scaled.Error / Factor));
        });

    /// <summary>
    /// McDonald and Schroder (1998): swap spot with strike and rate with yield; a barrier H becomes spot * strike / H.
    /// </summary>
    [Fact]
    public void A_call_is_a_put_in_the_other_currency() =>
        ForEachCase(terms =>
        {
            var swapped = new Market(terms.Strike, terms.Yield, terms.Volatility, terms.Rate);
            Option call = Vanilla.Call(terms.Strike, terms.Expiry).American();
            Option put = Vanilla.Put(Spot, terms.Expiry).American();
            Option knockOutPut = put.DownAndOut(Spot * terms.Strike / terms.Upper);

            AssertSum(terms.Price(call), Pricer.Price(put, swapped, Pde));
            AssertSum(terms.Price(call.UpAndOut(terms.Upper)), Pricer.Price(knockOutPut, swapped, Pde));
        });

    [Fact]
    public void The_price_is_continuous_as_the_spot_nears_a_barrier() =>
        ForEachCase(terms =>
        {
            Option plain = terms.Option();
            double barrier = terms.Upper;
            Option[] options =
            [
                plain.UpAndOut(barrier, 3),
                plain.UpAndIn(barrier, 3),
                plain.American().UpAndIn(barrier),
            ];
            foreach (Option option in options)
            {
                PriceResult on = Pricer.Price(option, terms.Market.WithSpot(barrier), Pde);
                PriceResult near = Pricer.Price(option, terms.Market.WithSpot(barrier * (1 - 1e-11)), Pde);
                Assert.Equal(on.Value, near.Value, on.Error + near.Error + 1e-6);
            }
        });

    [Fact]
    public void Many_threads_give_exactly_what_one_gives()
    {
        // The first twenty families have one asset in a flat market.
        static Trade TradeAt(int i) => RandomTrades.Of(RandomTrades.Families[i % 20], new Draw(seed: 3, i));
        static (double, double) Numbers(PriceResult result) => (result.Value, result.Error);

        Trade[] book = [.. Enumerable.Range(0, 200).Select(TradeAt)];
        IReadOnlyList<PriceResult> serial = Pricer.PriceBook(book, Pde, threads: 1);
        IReadOnlyList<PriceResult> parallelInReverse = Pricer.PriceBook([.. book.Reverse()], Pde, threads: 8);
        Assert.Equal(serial.Select(Numbers), parallelInReverse.Reverse().Select(Numbers));
    }

    private static Gen<double> Between(double low, double high) =>
        Gen.Int[0, 1_000_000].Select(millionths => low + ((high - low) * millionths / 1e6));

    /// <summary>
    /// CsCheck's own seed fixes only a run's first case, so every case is drawn from one seeded stream.
    /// </summary>
    private static void ForEachCase(Action<Case> property)
    {
        var stream = new PCG(1, 2026);
        Case Next(int index) => Cases.Generate(stream, null, out _);
        Assert.All(Enumerable.Range(0, CasesForEachProperty).Select(Next), property);
    }

    private static void AssertSum(PriceResult whole, params PriceResult[] parts) =>
        Assert.Equal(whole.Value, parts.Sum(part => part.Value), whole.Error + parts.Sum(part => part.Error));

    private static void AssertAtMost(PriceResult lesser, PriceResult greater) =>
        Assert.True(lesser.Value - lesser.Error <= greater.Value + greater.Error, $"{lesser} > {greater}");

    private static void AssertWithin(PriceResult price, double low, double high) =>
        Assert.InRange(price.Value, low - price.Error - 1e-12, high + price.Error + 1e-12);

    /// <summary>
    /// A market, and levels at some standard deviations from its spot. The kind, from 0 to 5, picks the payoff and
    /// whether it is a call or a put.
    /// </summary>
    private sealed record Case(
        double Rate,
        double Yield,
        double Volatility,
        double Expiry,
        double ToStrike,
        double ToLower,
        double ToUpper,
        int Kind
    )
    {
        public Market Market => new(Spot, Rate, Volatility, Yield);

        public double Strike => Level(ToStrike);

        public double Lower => Level(-ToLower);

        public double Upper => Level(ToUpper);

        public double[] Quarters => [Expiry / 4, Expiry / 2, Expiry * 3 / 4];

        public Option Option(double scale = 1)
        {
            var type = (OptionType)(Kind % 2);
            return (Kind / 2) switch
            {
                0 => Vanilla.Create(type, scale * Strike, Expiry),
                1 => Binary.CashOrNothing(type, scale * Strike, Expiry, scale * Spot),
                _ => Binary.AssetOrNothing(type, scale * Strike, Expiry),
            };
        }

        /// <summary>The PDE's price in this market, which must be ok.</summary>
        public PriceResult Price(Contract contract)
        {
            PriceResult result = Pricer.Price(contract, Market, Pde);
            Assert.Equal(PriceStatus.Ok, result.Status);
            return result;
        }

        private double Level(double deviations) => Spot * Math.Exp(deviations * Volatility * Math.Sqrt(Expiry));
    }
}
