using MathNet.Numerics;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Tests.MBinaries.Exact;

namespace PdeBinaries.Tests.MBinaries;

public class PathFormulaTests
{
    private static readonly Market Flat = new(100, 0.05, 0.3, 0.02);
    private static readonly Market Curved = Flat.WithRateCurve([0.3, 1], [0.01, 0.06])
        .WithYieldCurve([0.6, 1], [0.04, 0.01])
        .WithVolatilityCurve([0.45, 1], [0.4, 0.3]);

    [Theory]
    [InlineData(OptionType.Put, 50, 1, 0.3, 0.05, 0.02)]
    [InlineData(OptionType.Call, 250, 1, 0.3, 0.05, 0.02)]
    [InlineData(OptionType.Put, 30, 30, 1.5, -0.02, 0.15)]
    [InlineData(OptionType.Call, 30, 30, 1.5, 0.15, -0.02)]
    [InlineData(OptionType.Put, 30, 30, 0.01, 0.15, 0.14)]
    [InlineData(OptionType.Call, 12, 0.003, 0.01, 0.02, 0.15)]
    public void Evenly_fixed_lookbacks_obey_Spitzers_identity(
        OptionType type,
        int count,
        double expiry,
        double volatility,
        double rate,
        double yield
    )
    {
        // n E[extreme to n] = sum over k of E[extreme of 1 and X(k)] E[extreme to n - k],
        // for a spot of 1 that is also a fixing.
        double sign = type == OptionType.Put ? 1 : -1;
        double[] dates = Evenly(count, expiry);
        double[] pairs = [.. dates.Select(ExtremeOfPair)];
        double[] extremes = new double[count + 1];
        extremes[0] = 1;
        for (int n = 1; n <= count; n++)
        {
            extremes[n] = Enumerable.Range(1, n).Sum(k => pairs[k - 1] * extremes[n - k]) / n;
        }

        double expected = sign * ((extremes[count] * Math.Exp(-rate * expiry)) - Math.Exp(-yield * expiry));
        Contract lookback = Lookback.Discrete(type, null, [0, .. dates], expiry);
        PriceResult result = Ok(Price(new(lookback, new Market(1, rate, volatility, yield)), 1e-8));
        Assert.Equal(expected, result.Value, result.Error);

        double ExtremeOfPair(double date)
        {
            double forward = Math.Exp((rate - yield) * date);
            return 1 + (sign * Black(sign, forward, strike: 1, volatility * volatility * date));
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(1e-4)]
    [InlineData(1e-10)]
    public void A_floating_lookback_on_two_fixings_is_a_forward_start_option_however_close_they_are(double gap)
    {
        double first = 1 - gap;
        static double Growth(double from, double to) =>
            Math.Exp(Curved.Rate.Integral(from, to) - Curved.Yield.Integral(from, to));
        double unitCall = Black(1, Growth(first, 1), strike: 1, Curved.Variance.Integral(first, 1));
        double expected = 100 * Growth(0, first) * Math.Exp(-0.06) * unitCall;
        Assert.Equal(expected, Value(Lookback.Discrete(OptionType.Call, null, [first, 1], 1), Curved), 1e-11);
        Assert.Equal(expected, Value(Lookback.Discrete(OptionType.Call, null, [first, 1], 1, [1e4]), Curved), 1e-9);
    }

    [Fact]
    public void A_lookback_under_curves_is_the_sum_of_its_M_binaries()
    {
        const double Strike = 105;
        double[] dates = [0.2, 0.2 + 1e-7, 0.55, 0.9];
        int[] fixings = [0, 1, 2, 3];
        double highestIfOverStrike = fixings.Sum(PaidIfHighest);
        double allBelowStrike = ValueOf(
            payoff: [0, 0, 0, 0],
            fixings.Select(Fixing),
            fixings.Select(_ => Strike),
            Side.Below
        );
        double expected = highestIfOverStrike + (Strike * (allBelowStrike - Math.Exp(-0.06)));
        Assert.Equal(expected, Value(Lookback.Discrete(OptionType.Call, Strike, dates, 1), Curved), 1e-8);

        // A product of fixings is a list of their powers.
        double[] Fixing(int index) => [.. fixings.Select(k => k == index ? 1.0 : 0)];

        double[] Ratio(int above, int below) => [.. Fixing(above).Zip(Fixing(below), (a, b) => a - b)];

        double PaidIfHighest(int paid)
        {
            IEnumerable<double[]> products = fixings.Select(other => other == paid ? Fixing(paid) : Ratio(paid, other));
            IEnumerable<double> levels = fixings.Select(other => other == paid ? Strike : 1);
            return ValueOf(Fixing(paid), products, levels, Side.Above);
        }

        double ValueOf(double[] payoff, IEnumerable<double[]> products, IEnumerable<double> levels, Side side) =>
            Value(MBinary.Create([1, 1, 1, 1], dates, payoff, products, levels, [side, side, side, side], 1), Curved);
    }

    [Theory]
    [InlineData(98.0)]
    [InlineData(null)]
    public void A_continuous_Asian_under_curves_is_the_limit_of_discrete_ones(double? strike)
    {
        double Discrete(int count) => Value(Asian.Geometric(OptionType.Put, strike, Evenly(count, 1), 1), Curved);
        double extrapolated = (2 * Discrete(4000)) - Discrete(2000);
        Assert.Equal(extrapolated, Value(Asian.ContinuousGeometric(OptionType.Put, strike, 1), Curved), 2e-6);
    }

    [Theory]
    [InlineData(1.5, 0.2)]
    [InlineData(-1, -0.05)]
    public void A_smooth_binary_takes_curves_and_escrowed_dividends(double power, double width)
    {
        double forward = (100 - (4 * Math.Exp(-0.01 * 0.25))) * Math.Exp(0.06 - 0.01);
        double Payoff(double price) => Math.Pow(price, power) * N(Math.Log(price / 95) / width);
        double Integrand(double z) => Density(z) * Payoff(forward * Math.Exp((0.3 * z) - 0.045));
        double expected = Math.Exp(-0.06) * Integrate.GaussLegendre(Integrand, -9, 9, order: 1024);
        Market market = Curved.WithDividends([0.25, 2], [4, 4], DividendModel.Escrowed);
        Assert.Equal(1, Value(Binary.Smooth(power, 95, width, 1), market) / expected, 1e-12);
    }

    [Fact]
    public void Expiry_today_pays_the_payoff()
    {
        Assert.Equal(12, Value(Lookback.Discrete(OptionType.Put, null, [0], 0, [112, 90]), Flat), 1e-12);
        Assert.Equal(10, Value(Lookback.Shout(OptionType.Call, 90, [0], 0), Flat), 1e-12);
        Assert.Equal(10, Value(Asian.Geometric(OptionType.Call, 100, [0], 0, [121]), Flat), 1e-12);
        Assert.Equal(5, Value(Asian.ContinuousGeometric(OptionType.Call, 95, 0), Flat), 1e-12);
        Assert.Equal(7, Value(Asian.ContinuousGeometric(OptionType.Put, null, 0, 1, 107), Flat), 1e-12);
        Assert.Equal(50, Value(Binary.Smooth(1, 100, 0.1, 0), Flat), 1e-12);
        Contract onBothLevels = MBinary.Create(
            [1],
            [0],
            [1],
            [
                [2],
                [1],
            ],
            [10_000, 100],
            [Side.Above, Side.Below],
            0
        );
        Assert.Equal(100, Value(onBothLevels, Flat), 1e-12);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1e-7)]
    public void No_volatility_gives_the_deterministic_limit(double volatility)
    {
        Market market = Flat.WithVolatility(volatility);
        double discount = Math.Exp(-0.05);
        Contract lookback = Lookback.Discrete(OptionType.Call, null, Evenly(10, 1), 1);
        Contract asian = Asian.ContinuousGeometric(OptionType.Call, 99, 1);
        Contract slowGrowth = MBinary.Create(
            [1, 1],
            [1, 0.5],
            [0, 0],
            [
                [1, -1],
            ],
            [1.01],
            [Side.Below],
            1
        );
        Assert.Equal(discount * 100 * (Math.Exp(0.03) - Math.Exp(0.003)), Value(lookback, market), 1e-8);
        Assert.Equal(discount * ((100 * Math.Exp(0.015)) - 99), Value(asian, market), 1e-8);
        Assert.Equal(0, Value(slowGrowth, market));
    }

    [Fact]
    public void An_M_binary_without_conditions_is_a_discounted_mean()
    {
        Contract unconditional = MBinary.Create([1, 1], [1, 0.5], [2, -1], [], [], [], 2);
        Assert.Equal(100 * Math.Exp(-0.1 + 0.015 + 0.045 + 0.03), Value(unconditional, Flat), 1e-11);
    }

    [Fact]
    public void Markets_that_are_not_lognormal_are_declined_with_the_reason()
    {
        Contract asian = Asian.Geometric(OptionType.Call, 100, [0.25, 0.5], 1);
        (Market Market, string Reason)[] cases =
        [
            (Flat.WithCev(0.5), "cev_beta"),
            (Flat.WithDividends([0.5], [2]), "dividend"),
            (Flat.WithDividends([0.75], [2], DividendModel.Escrowed), "escrowed"),
        ];
        foreach ((Market market, string reason) in cases)
        {
            PriceResult result = Price(new(asian, market));
            Assert.Equal(PriceStatus.Unsupported, result.Status);
            Assert.Contains(reason, result.Message);
        }

        Assert.Equal(Value(asian, Flat), Value(asian, Flat.WithDividends([0.75], [2])));
    }
}
