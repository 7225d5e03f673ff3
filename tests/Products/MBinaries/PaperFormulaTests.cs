using MathNet.Numerics;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Tests.MBinaries.Exact;

namespace PdeBinaries.Tests.MBinaries;

/// <summary>The papers' closed forms, written out with their misprints corrected, against the general engine.</summary>
public class PaperFormulaTests
{
    private const double Spot = 100, Rate = 0.05;

    [Theory]
    [InlineData(100, 14.565213)]
    [InlineData(85, null)]
    [InlineData(130, null)]
    public void One_shout_is_Buchens_36(double strike, double? byQuadrature)
    {
        var paper = new Binaries(0, 0.25);
        double expected = paper.Q(Spot, strike, -1, 0.5, 1) + (Math.Exp(-Rate * 0.5) * paper.Q(Spot, strike, 1, 0.5)) + (paper.Q(1, 1, 1, 0.5) * paper.Asset(Spot, strike, 1, 0.5));
        Assert.Equal(expected, Value(Lookback.Shout(OptionType.Call, strike, [0.5], 1), new Market(Spot, Rate, 0.25)), 1e-9);
        Assert.Equal(byQuadrature ?? expected, expected, 5e-7);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(90)]
    [InlineData(120)]
    public void Two_shouts_are_O_and_Kims_27(double strike)
    {
        const double T0 = 0.25, T1 = 0.75, T2 = 1;
        var paper = new Binaries(0.02, 0.25);
        double g = paper.Q(1, 1, 1, T2 - T1), late = Math.Exp(-Rate * (T2 - T1));
        double bigG = ((late + g) * paper.Asset(1, 1, 1, T1 - T0)) + (late * paper.Bond(1, 1, -1, T1 - T0)) + paper.Q(1, 1, -1, T1 - T0, T2 - T0);
        double expected = paper.Q(Spot, strike, -1, T0, T1, T2) + (late * paper.Q(Spot, strike, -1, T0, T1)) + (g * paper.Asset(Spot, strike, -1, T0, T1))
            + (bigG * paper.Asset(Spot, strike, 1, T0)) - (strike * Math.Exp(-Rate * (T2 - T0)) * paper.Bond(Spot, strike, 1, T0));
        Assert.Equal(expected, Value(Lookback.Shout(OptionType.Call, strike, [T0, T1], T2), new Market(Spot, Rate, 0.25, 0.02)), 1e-9);
    }

    [Fact]
    public void Seasoned_discrete_Asians_are_O_and_Choes_26_27_and_39()
    {
        var market = new Market(Spot, Rate, 0.3, 0.02);
        Assert.Equal(3.879592, Value(Asian.Geometric(OptionType.Call, 100, [0.2, 0.4, 0.7], 0.7, [95, 104]), market), 5e-7);
        Assert.Equal(1.021068, Value(Asian.Geometric(OptionType.Call, 100, [0.2], 0.2, [95, 104, 98, 103]), market), 5e-7);
        Assert.Equal(7.479043, Value(Asian.Geometric(OptionType.Call, null, [0.2, 0.4, 0.7], 0.7, [95, 104]), market), 5e-7);
    }

    [Theory]
    [InlineData(100.0, 2.568265)]
    [InlineData(null, 8.045522)]
    public void The_discrete_Asian_tends_to_the_continuous_one_as_in_Theorems_3_3_and_3_5(double? strike, double limit)
    {
        var market = new Market(Spot, Rate, 0.3, 0.02);
        double continuous = Value(Asian.ContinuousGeometric(OptionType.Call, strike, 0.6, 0.4, 97), market);
        Assert.Equal(limit, continuous, 5e-7);
        double Gap(int count) => Value(Asian.Geometric(OptionType.Call, strike, Evenly(count * 3 / 5, 0.6), 0.6, Enumerable.Repeat(97.0, count * 2 / 5)), market) - continuous;
        Assert.Equal(10, Gap(100) / Gap(1000), 0.1);
        Assert.Equal(10, Gap(1000) / Gap(10_000), 0.01);
    }

    [Fact]
    public void A_floating_Asian_paid_late_is_Skipper_and_Buchens_36_discounted() =>
        Assert.Equal(6.717213, Value(Asian.Geometric(OptionType.Call, null, Evenly(4, 1), 1.5), new Market(Spot, Rate, 0.3)), 5e-7);

    [Theory]
    [InlineData(0, 0, 15.931428)]
    [InlineData(0.02, 0.04, 13.863645)]
    public void The_barrier_call_on_the_maximum_is_Skipper_and_Buchens_55(double first, double second, double expected)
    {
        Rainbow call = Rainbow.Create(RainbowPayoff.CallOnMax, 100, 1).DownAndOut([80, 80], [0.3, 0.6]);
        Assert.Equal(expected, Value(call, new MultiAssetMarket([100, 95], Rate, [0.3, 0.2], [0.4], [first, second])), 5e-7);
    }

    /// <summary>Binaries of any order on one level, by nested quadrature: on a side of it at each date, but above at the last of several.</summary>
    private sealed class Binaries(double yield, double volatility)
    {
        public double Bond(double spot, double level, double side, params double[] dates) =>
            Math.Exp(-Rate * dates[^1]) * Chance(Math.Log(spot / level), Rate - yield - (volatility * volatility / 2), side, dates, 0);

        public double Asset(double spot, double level, double side, params double[] dates) =>
            spot * Math.Exp(-yield * dates[^1]) * Chance(Math.Log(spot / level), Rate - yield + (volatility * volatility / 2), side, dates, 0);

        public double Q(double spot, double level, double side, params double[] dates) => Asset(spot, level, side, dates) - (level * Bond(spot, level, side, dates));

        private double Chance(double place, double drift, double side, double[] dates, int index)
        {
            double time = dates[index] - (index == 0 ? 0 : dates[index - 1]), mean = place + (drift * time), deviation = volatility * Math.Sqrt(time);
            return index == dates.Length - 1
                ? N((index == 0 ? side : 1) * mean / deviation)
                : Integrate.GaussLegendre(y => Density(((side * y) - mean) / deviation) / deviation * Chance(side * y, drift, side, dates, index + 1), 0, 2, 96);
        }
    }
}
