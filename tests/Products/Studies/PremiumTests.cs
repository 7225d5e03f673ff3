using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Tests.Accuracy;

namespace PdeBinaries.Tests.Studies;

public class PremiumTests
{
    private static readonly Market Flat = new(100, 0.05, 0.2);
    private static readonly Option CashPut = Binary.CashOrNothing(OptionType.Put, 10, 1).American();

    // By images and quadrature, to eight decimals.
    [Theory]
    [InlineData(OptionType.Put, true, 0.18512473, 0.00779190, 0.25198886)]
    [InlineData(OptionType.Put, false, 1.73414639, 0.04472363, 2.67018484)]
    [InlineData(OptionType.Call, true, 0.28073304, 0.01044677, 0.24642366)]
    [InlineData(OptionType.Call, false, 3.02442030, 0.06593683, 2.28567756)]
    public void Each_part_of_a_binary_is_within_its_own_error(
        OptionType type,
        bool cash,
        double european,
        double carry,
        double localTime
    )
    {
        Option option = (cash ? Binary.CashOrNothing(type, 10, 1) : Binary.AssetOrNothing(type, 10, 1)).American();
        Option knockOut = type == OptionType.Put ? option.UpAndOut(11) : option.DownAndOut(9);
        double spot = type == OptionType.Put ? 10.5 : 9.5;
        var split = PremiumSplit.Of(new(knockOut, new Market(spot, 0.05, 0.1, 0.03)));

        Assert.Equal(PriceStatus.Ok, split.Status);
        AssertCovers(european, split.European, 1e-8);
        AssertCovers(carry, split.Carry, 1e-8);
        AssertCovers(localTime, split.LocalTime, 1e-8);
    }

    [Fact]
    public void The_printed_theorem_is_18_percent_too_high_at_a_near_barrier()
    {
        var trade = new Trade(CashPut.UpAndOut(11), new Market(10.5, 0.05, 0.1));
        var split = PremiumSplit.Of(trade, density: LocalTimeDensity.AsPrinted);

        Assert.Equal(0.37671925, split.Price!.Value.Value, 1e-6);
        Assert.Equal(0.37671925 - 0.44568833, split.Residual!.Value, 2e-6);
        Assert.Contains("free density", split.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(11, 0.1)]
    [InlineData(10.05, 0.3)]
    [InlineData(15, 0.4)]
    public void The_slope_is_that_of_the_sine_series(double barrier, double volatility)
    {
        var split = PremiumSplit.Of(new(CashPut.UpAndOut(barrier), new Market(10.02, 0.05, volatility)));
        foreach (double time in new[] { 0, 0.5, 0.9, 0.999, 0.999999 })
        {
            double expected = SeriesSlope(Math.Log(barrier / 10), 0.05, volatility, 1 - time) / 10;
            AssertCovers(expected, split.SlopeAt(time), 1e-11 * Math.Abs(expected));
            Assert.InRange(split.SlopeAt(time).Error, 0, 1e-6 * Math.Abs(expected));
        }

        Assert.Equal("at", Assert.Throws<InvalidInputException>(() => split.SlopeAt(1)).Field);
    }

    [Fact]
    public void A_random_binarys_parts_add_up_to_the_formula()
    {
        for (int i = 0; i < 150; i++)
        {
            var draw = new Draw(seed: 3, i);
            var market = new Market(draw.Spot, Math.Abs(draw.Rate), draw.Volatility, Math.Abs(draw.Yield));
            var trade = new Trade(RandomBinary(draw), market);
            var split = PremiumSplit.Of(trade);
            PriceResult exact = Pricer.Price(trade, new() { Method = PricingMethod.Analytic });

            Assert.True(split.Status == PriceStatus.Ok, $"draw {i}: {split.Message}");
            Estimate[] parts = [split.European!.Value, split.Carry!.Value, split.LocalTime!.Value];
            var sum = new Estimate(parts.Sum(part => part.Value), parts.Sum(part => part.Error));
            AssertCovers(exact.Value, sum, exact.Error + (1e-13 * trade.Size));
        }
    }

    [Fact]
    public void A_vanilla_puts_premium_is_all_carry()
    {
        var split = PremiumSplit.Of(new(Vanilla.Put(100, 1).American(), Flat));

        // QuantLib's fixed-point American engine at high precision, less Black-Scholes.
        Assert.Equal(PriceStatus.Ok, split.Status);
        AssertCovers(6.0903706 - 5.5735260, split.Carry, 2e-7);
        Assert.Equal(new(0, 0), split.LocalTime);
        Assert.False(split.HasSlope);
    }

    [Theory]
    [InlineData(100, 0.05, 0.02, 110.0, 0)]
    [InlineData(70, 0.05, 0, 105.0, 3)]
    [InlineData(85, -0.012, -0.05, null, 0)]
    public void A_vanillas_carry_from_its_boundary_is_its_premium(
        double spot,
        double rate,
        double yield,
        double? barrier,
        double rebate
    )
    {
        Option put = Vanilla.Put(100, 1).American();
        Option option = barrier is { } level ? put.UpAndOut(level, rebate) : put;
        var split = PremiumSplit.Of(new(option, new Market(spot, rate, 0.2, yield)));

        Assert.Equal(PriceStatus.Ok, split.Status);
        Assert.InRange(split.Carry!.Value.Value, 0.05, 5);
        Assert.InRange(split.Residual!.Value, -1e-6 * spot, 1e-6 * spot);
    }

    [Fact]
    public void A_knocked_out_option_is_its_rebate()
    {
        var split = PremiumSplit.Of(new(CashPut.UpAndOut(11, rebate: 0.25), new Market(12, 0.05, 0.1)));

        Assert.Equal(PriceStatus.Ok, split.Status);
        Assert.Equal(0.25, split.European?.Value);
        Assert.Equal(0, split.Carry?.Value);
        Assert.Equal(0, split.LocalTime?.Value);
    }

    [Fact]
    public void Where_the_split_does_not_apply_it_says_why_and_gives_the_premium()
    {
        Option put = Vanilla.Put(100, 1).American();
        var still = PremiumSplit.Of(new(put, new Market(90, 0.05, 0)));
        var printed = PremiumSplit.Of(
            new(CashPut.DownAndOut(9), new Market(10.5, 0.05, 0.1)),
            density: LocalTimeDensity.AsPrinted
        );
        foreach ((PremiumSplit split, string reason) in new[] { (still, "diffusion"), (printed, "printed density") })
        {
            Assert.Equal(PriceStatus.Unsupported, split.Status);
            Assert.Contains(reason, split.Message, StringComparison.Ordinal);
            Assert.True(split.Premium?.Value > 0.01 && split.Carry is null, reason);
        }

        Assert.Null(PremiumSplit.Of(new(put.European(), Flat)).Price);
    }

    private static void AssertCovers(double expected, Estimate? actual, double slack) =>
        Assert.Equal(expected, actual!.Value.Value, actual.Value.Error + slack);

    /// <summary>An American binary to which the split applies: any knock-out is out of the money.</summary>
    private static Option RandomBinary(Draw draw)
    {
        OptionType type = draw.Pick(OptionType.Call, OptionType.Put);
        double strike = draw.Pick(draw.Spot, draw.Above(), draw.Below(), draw.Level());
        Option cash = Binary.CashOrNothing(type, strike, draw.Expiry);
        Option asset = Binary.AssetOrNothing(type, strike, draw.Expiry);
        Option option = draw.Pick(cash, asset).American();
        if (draw.Chance(0.25))
        {
            return option;
        }

        return type == OptionType.Put
            ? option.UpAndOut(strike * Math.Exp(draw.Distance()))
            : option.DownAndOut(strike * Math.Exp(-draw.Distance()));
    }

    /// <summary>
    /// The slope in log-price at 0 of a claim worth 1 there and 0 at the width: its steady state less a sine series.
    /// </summary>
    private static double SeriesSlope(double width, double rate, double volatility, double life)
    {
        double diffusion = volatility * volatility / 2;
        double tilt = -(rate - diffusion) / (2 * diffusion);
        double decay = Math.Sqrt((tilt * tilt) + (rate / diffusion));
        double Term(int mode)
        {
            double frequencySquared = Math.Pow(mode * Math.PI / width, 2);
            double eigenvalue = frequencySquared + (decay * decay);
            return 2 / width * frequencySquared / eigenvalue * Math.Exp(-diffusion * eigenvalue * life);
        }

        double steadySlope = tilt - (decay / Math.Tanh(decay * width));
        return steadySlope - Enumerable.Range(1, 20_000).Sum(Term);
    }
}
