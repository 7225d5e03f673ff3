using MathNet.Numerics.Integration;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Tests.MBinaries.Exact;

namespace PdeBinaries.Tests.Terms;

/// <summary>
/// A flat market, and the time that has passed in it, for values that are worked out without the library.
/// </summary>
internal readonly record struct Textbook(double Spot, double Rate, double Volatility, double Yield, double Passed = 0)
{
    private const int QuadratureNodes = 128;
    private const double NormalReach = 9;

    /// <summary>The step of a difference, and the most that its truncation and rounding leave in a Greek.</summary>
    private const double Step = 1e-4;
    private const double DifferenceError = 2e-5;

    public static Textbook Usual { get; } = new(Spot: 100, Rate: 0.05, Volatility: 0.25, Yield: 0.02);

    public Market Market => new(Spot, Rate, Volatility, Yield);

    public static double Integral(Func<double, double> integrand, double from, double to) =>
        GaussLegendreRule.Integrate(integrand, from, to, QuadratureNodes);

    /// <summary>The mean of a smooth function of a standard normal variable.</summary>
    public static double Mean(Func<double, double> function) =>
        Integral(z => function(z) * Density(z), -NormalReach, NormalReach);

    /// <summary>Black's formula for any strike, as a conditional strike may be negative.</summary>
    public static double BlackAtAnyStrike(double sign, double forward, double strike, double variance) =>
        strike > 0 ? Black(sign, forward, strike, variance) : Math.Max(sign * (forward - strike), 0);

    /// <summary>The price is ok, and its error bar covers the expected value.</summary>
    public static void AssertIs(double expected, PriceResult actual, double slack = 1e-11) =>
        Assert.Equal(expected, Ok(actual).Value, actual.Error + slack);

    public double Discount(double date) => Math.Exp(-Rate * (date - Passed));

    public double Forward(double date) => Spot * Math.Exp((Rate - Yield) * (date - Passed));

    public double Variance(double date) => Volatility * Volatility * (date - Passed);

    public double Vanilla(double sign, double strike, double expiry) =>
        Discount(expiry) * Black(sign, Forward(expiry), strike, Variance(expiry));

    /// <summary>The chance of a touch of a level by a date, by the reflection principle.</summary>
    public double TouchChance(double level, double date)
    {
        double side = level > Spot ? 1 : -1;
        double distance = side * Math.Log(level / Spot);
        double variance = Variance(date);
        double drift = side * (Math.Log(Forward(date) / Spot) - (variance / 2));
        double direct = N((drift - distance) / Math.Sqrt(variance));
        double reflected = N((-drift - distance) / Math.Sqrt(variance));
        return direct + (Math.Exp(2 * drift * distance / variance) * reflected);
    }

    /// <summary>The price and each of its Greeks are within their bars of a function and its differences.</summary>
    public void AssertPriceAndGreeks(Func<Textbook, double> value, Trade trade, PricingMethod method)
    {
        Textbook today = this;
        PriceResult result = Pricer.Price(trade, new() { Method = method, Greeks = true });
        double Slope(Func<double, Textbook> moved) => (value(moved(Step)) - value(moved(-Step))) / (2 * Step);
        double AtSpot(double move) => value(today with { Spot = today.Spot + move });
        void AssertGreek(double expected, Func<Greeks, double> greek) =>
            Assert.Equal(expected, greek(result.Greeks!), greek(result.Greeks!.Errors) + DifferenceError);

        double spotStep = Step * Spot;
        AssertIs(value(today), result, slack: 1e-9);
        AssertGreek(Slope(move => today with { Spot = today.Spot + move }), greeks => greeks.Delta);
        AssertGreek((AtSpot(spotStep) - (2 * AtSpot(0)) + AtSpot(-spotStep)) / (spotStep * spotStep), greeks =>
            greeks.Gamma
        );
        AssertGreek(Slope(move => today with { Passed = move }), greeks => greeks.Theta);
        AssertGreek(Slope(move => today with { Volatility = today.Volatility + move }), greeks => greeks.Vega);
        AssertGreek(Slope(move => today with { Rate = today.Rate + move }), greeks => greeks.Rho);
        AssertGreek(Slope(move => today with { Yield = today.Yield + move }), greeks => greeks.YieldRho);
    }
}
