using MathNet.Numerics;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Tests.MBinaries.Exact;

namespace PdeBinaries.Tests.MBinaries;

/// <summary>The papers' closed forms, written out with their misprints corrected, against the general engine.</summary>
public class PaperFormulaTests
{
    private const double Spot = 100;
    private const double Rate = 0.05;
    private const double Above = 1;
    private const double Below = -1;

    [Theory]
    [InlineData(100, 14.565213)]
    [InlineData(85, null)]
    [InlineData(130, null)]
    public void One_shout_is_Buchens_36(double strike, double? byQuadrature)
    {
        var paper = new BinariesByQuadrature(yield: 0, volatility: 0.25);
        double unitCall = paper.Q(1, 1, Above, 0.5);
        double neverShouted = paper.Q(Spot, strike, Below, 0.5, 1);
        double lockedIn = Math.Exp(-Rate * 0.5) * paper.Q(Spot, strike, Above, 0.5);
        double furtherGain = unitCall * paper.Asset(Spot, strike, Above, 0.5);
        double expected = neverShouted + lockedIn + furtherGain;
        Contract shout = Lookback.Shout(OptionType.Call, strike, [0.5], 1);
        Assert.Equal(expected, Value(shout, new Market(Spot, Rate, 0.25)), 1e-9);
        Assert.Equal(byQuadrature ?? expected, expected, 5e-7);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(90)]
    [InlineData(120)]
    public void Two_shouts_are_O_and_Kims_27(double strike)
    {
        const double T0 = 0.25;
        const double T1 = 0.75;
        const double T2 = 1;
        var paper = new BinariesByQuadrature(yield: 0.02, volatility: 0.25);
        double lastDiscount = Math.Exp(-Rate * (T2 - T1));

        // The paper's g and G, per unit of the price: a call struck at T1, and the highest of the prices from T0 on.
        double unitCall = paper.Q(1, 1, Above, T2 - T1);
        double unitHighest =
            ((lastDiscount + unitCall) * paper.Asset(1, 1, Above, T1 - T0))
            + (lastDiscount * paper.Bond(1, 1, Below, T1 - T0))
            + paper.Q(1, 1, Below, T1 - T0, T2 - T0);

        double neverShouted = paper.Q(Spot, strike, Below, T0, T1, T2);
        double firstShoutAtT1 =
            (lastDiscount * paper.Q(Spot, strike, Below, T0, T1))
            + (unitCall * paper.Asset(Spot, strike, Below, T0, T1));
        double firstShoutAtT0 =
            (unitHighest * paper.Asset(Spot, strike, Above, T0))
            - (strike * Math.Exp(-Rate * (T2 - T0)) * paper.Bond(Spot, strike, Above, T0));
        double expected = neverShouted + firstShoutAtT1 + firstShoutAtT0;
        Contract shout = Lookback.Shout(OptionType.Call, strike, [T0, T1], T2);
        Assert.Equal(expected, Value(shout, new Market(Spot, Rate, 0.25, 0.02)), 1e-9);
    }

    [Fact]
    public void Seasoned_discrete_Asians_are_O_and_Choes_26_27_and_39()
    {
        var market = new Market(Spot, Rate, 0.3, 0.02);
        Contract fixedStrike = Asian.Geometric(OptionType.Call, 100, [0.2, 0.4, 0.7], 0.7, [95, 104]);
        Contract oneFixingLeft = Asian.Geometric(OptionType.Call, 100, [0.2], 0.2, [95, 104, 98, 103]);
        Contract floatingStrike = Asian.Geometric(OptionType.Call, null, [0.2, 0.4, 0.7], 0.7, [95, 104]);
        Assert.Equal(3.879592, Value(fixedStrike, market), 5e-7);
        Assert.Equal(1.021068, Value(oneFixingLeft, market), 5e-7);
        Assert.Equal(7.479043, Value(floatingStrike, market), 5e-7);
    }

    [Theory]
    [InlineData(100.0, 2.568265)]
    [InlineData(null, 8.045522)]
    public void The_discrete_Asian_tends_to_the_continuous_one_as_in_Theorems_3_3_and_3_5(double? strike, double limit)
    {
        var market = new Market(Spot, Rate, 0.3, 0.02);
        double continuous = Value(Asian.ContinuousGeometric(OptionType.Call, strike, 0.6, 0.4, 97), market);
        Assert.Equal(limit, continuous, 5e-7);
        Assert.Equal(10, Gap(100) / Gap(1000), 0.1);
        Assert.Equal(10, Gap(1000) / Gap(10_000), 0.01);

        double Gap(int fixings)
        {
            double[] future = Evenly(fixings * 3 / 5, 0.6);
            IEnumerable<double> past = Enumerable.Repeat(97.0, fixings * 2 / 5);
            return Value(Asian.Geometric(OptionType.Call, strike, future, 0.6, past), market) - continuous;
        }
    }

    [Fact]
    public void A_floating_Asian_paid_late_is_Skipper_and_Buchens_36_discounted()
    {
        Contract paidLate = Asian.Geometric(OptionType.Call, null, Evenly(4, 1), expiry: 1.5);
        Assert.Equal(6.717213, Value(paidLate, new Market(Spot, Rate, 0.3)), 5e-7);
    }

    [Theory]
    [InlineData(0, 0, 15.931428)]
    [InlineData(0.02, 0.04, 13.863645)]
    public void The_barrier_call_on_the_maximum_is_Skipper_and_Buchens_55(
        double firstYield,
        double secondYield,
        double expected
    )
    {
        Rainbow call = Rainbow.Create(RainbowPayoff.CallOnMax, 100, 1).DownAndOut([80, 80], [0.3, 0.6]);
        var market = new MultiAssetMarket([100, 95], Rate, [0.3, 0.2], [0.4], [firstYield, secondYield]);
        Assert.Equal(expected, Value(call, market), 5e-7);
    }

    /// <summary>
    /// Binaries of any order on one level, by nested quadrature: on a side of it at each date, but above at the last of
    /// several.
    /// </summary>
    private sealed class BinariesByQuadrature(double yield, double volatility)
    {
        public double Bond(double spot, double level, double side, params double[] dates)
        {
            double drift = Rate - yield - (volatility * volatility / 2);
            return Math.Exp(-Rate * dates[^1]) * Probability(Math.Log(spot / level), drift, side, dates, index: 0);
        }

        public double Asset(double spot, double level, double side, params double[] dates)
        {
            double drift = Rate - yield + (volatility * volatility / 2);
            return spot
                * Math.Exp(-yield * dates[^1])
                * Probability(Math.Log(spot / level), drift, side, dates, index: 0);
        }

        public double Q(double spot, double level, double side, params double[] dates) =>
            Asset(spot, level, side, dates) - (level * Bond(spot, level, side, dates));

        /// <summary>The probability of the conditions from an index on, given the log-moneyness before them.</summary>
        private double Probability(double moneyness, double drift, double side, double[] dates, int index)
        {
            double time = index == 0 ? dates[0] : dates[index] - dates[index - 1];
            double mean = moneyness + (drift * time);
            double deviation = volatility * Math.Sqrt(time);
            if (index == dates.Length - 1)
            {
                double lastSide = index == 0 ? side : Above;
                return N(lastSide * mean / deviation);
            }

            return Integrate.GaussLegendre(distance => Integrand(side * distance), 0, 2, order: 96);

            double Integrand(double next) =>
                Density((next - mean) / deviation) / deviation * Probability(next, drift, side, dates, index + 1);
        }
    }
}
