using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.Formulas;

/// <summary>American vanillas by the integral equation of their boundaries.</summary>
public class IntegralEquationTests
{
    private static readonly PricingOptions ByFormula = new() { Method = PricingMethod.Analytic, Tolerance = 1e-9 };
    private static readonly Market Flat = new(100, 0.05, 0.2);
    private static readonly Option Put = Vanilla.Put(100, 1).American();
    private static readonly Option Call = Vanilla.Call(100, 1).American();

    private static readonly Dictionary<string, Trade> Shapes = new()
    {
        ["a call"] = new(Call, new Market(100, 0.02, 0.3, yield: 0.07)),
        ["a boundary that starts at rate / yield"] = new(Put, new Market(60, 0.03, 0.25, yield: 0.045)),
        ["two boundaries"] = new(Put, new Market(85, -0.012, 0.1, yield: -0.05)),
        ["below two boundaries"] = new(Put, new Market(24, -0.012, 0.1, yield: -0.05)),
        ["two boundaries that meet"] = new(Put, new Market(80, -0.02, 0.25, yield: -0.035)),
        ["a knock-out out of the money"] = new(Put.UpAndOut(110, rebate: 2), Flat),
        ["a knock-out that the boundary meets"] = new(Put.DownAndOut(85), Flat),
        ["a rebate that is worth waiting for"] = new(Put.DownAndOut(70, rebate: 32), Flat.WithSpot(72)),
        ["a rebate that is the payoff at the barrier"] = new(Put.DownAndOut(90, rebate: 10), Flat),
        ["a rebate a hair above that"] = new(Put.DownAndOut(90, rebate: 10 + 1e-11), Flat),
        ["a call with a rebate"] = new(Call.DownAndOut(90, rebate: 3), new Market(100, 0.02, 0.3, yield: 0.07)),
        ["a double knock-out"] = new(Put.DoubleOut(86, 108, rebate: 1), Flat),
        ["a knock-in"] = new(Put.DownAndIn(85, rebate: 1), Flat),
        ["a double knock-in"] = new(Put.DoubleIn(88, 105), Flat),
        ["a spread"] = new((3 * Put) - Vanilla.Put(90, 0.5).American() + Vanilla.Call(100, 2), Flat),
    };

    public static TheoryData<string> ShapeNames => [.. Shapes.Keys];

    [Fact]
    public void A_put_is_QuantLibs_at_its_highest_precision()
    {
        PriceResult result = Pricer.Price(Put, Flat, ByFormula);
        Assert.Equal(PriceStatus.Ok, result.Status);
        Assert.Equal(6.0903706, result.Value, 5e-8 + result.Error);
    }

    // Merton (1973): the perpetual put. At 10,000% a year is as good as for ever.
    [Theory]
    [InlineData(0.15, 0, 0.3, 200)]
    [InlineData(0.15, 0.02, 0.02, 30)]
    [InlineData(0.02, 0.05, 100, 1)]
    public void A_long_put_is_the_perpetual_one(double rate, double yield, double volatility, double expiry)
    {
        double tilt = ((rate - yield) / (volatility * volatility)) - 0.5;
        double power = -tilt - Math.Sqrt((tilt * tilt) + (2 * rate / (volatility * volatility)));
        double boundary = 100 * power / (power - 1);
        double expected = (100 - boundary) * Math.Pow(100 / boundary, power);

        PriceResult put = Pricer.Price(Vanilla.Put(100, expiry).American(), new Market(100, rate, volatility, yield));
        PriceResult call = Pricer.Price(Vanilla.Call(100, expiry).American(), new Market(100, yield, volatility, rate));
        Assert.All([put, call], result => Assert.Equal(PriceStatus.Ok, result.Status));
        Assert.All([put, call], result => Assert.Equal(expected, result.Value, result.Error + 1e-9));
    }

    [Theory]
    [MemberData(nameof(ShapeNames))]
    public void The_PDE_agrees_on_the_price_and_every_Greek(string shape)
    {
        PriceResult formula = Pricer.Price(Shapes[shape], ByFormula with { Tolerance = 1e-7, Greeks = true });
        PriceResult pde = Pricer.Price(Shapes[shape], new() { Method = PricingMethod.Pde, Greeks = true });

        Assert.Equal(PriceStatus.Ok, formula.Status);
        Assert.Equal(pde.Value, formula.Value, pde.Error + formula.Error);
        foreach (Func<Greeks, double> greek in GreekErrorTests.EachGreek)
        {
            double bars = greek(pde.Greeks!.Errors) + greek(formula.Greeks!.Errors);
            Assert.Equal(greek(pde.Greeks), greek(formula.Greeks), bars);
        }
    }

    [Fact]
    public void A_part_that_is_held_many_times_is_solved_once()
    {
        Contract doubled = Put;
        for (int i = 0; i < 60; i++)
        {
            doubled = 0.5 * (doubled + doubled);
        }

        Assert.Equal(6.0903706, Pricer.Price(doubled, Flat, ByFormula).Value, 1e-7);
    }

    [Fact]
    public void In_the_exercise_region_it_is_exactly_the_payoff()
    {
        PriceResult result = Pricer.Price(Put, Flat.WithSpot(70), ByFormula with { Greeks = true });
        Assert.Equal(30, result.Value);
        Assert.Equal([-1, 0, 0, 0, 0, 0], GreekErrorTests.EachGreek.Select(greek => greek(result.Greeks!)));
    }

    [Fact]
    public void The_default_method_takes_it_only_where_it_is_quicker()
    {
        Assert.Equal(PricingMethod.Analytic, Pricer.Price(Put, Flat).Method);
        Assert.Equal(PricingMethod.Pde, Pricer.Price(Put.UpAndOut(110), Flat).Method);
    }

    [Fact]
    public void It_declines_a_market_that_is_not_flat()
    {
        Market[] markets =
        [
            Flat.WithRateCurve([0.5, 1], [0.04, 0.05]),
            Flat.WithDividends([0.5], [2]),
            Flat.WithCev(0.5),
        ];
        Assert.All(markets, market =>
            Assert.Equal(PriceStatus.Unsupported, Pricer.Price(Put, market, ByFormula).Status)
        );
    }
}
