using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;
using PdeBinaries.Markets;

namespace PdeBinaries.Tests.Analytic;

public class MBinaryFormulaTests
{
    private static readonly MultiAssetMarket OneAsset = new([100], 0.05, [0.3], []);

    [Fact]
    public void Dependent_conditions_give_the_difference_of_two_binaries()
    {
        var range = new MBinaryFormula([], [new([new(0, 1)], 90, Above: true), new([new(0, 1)], 110, Above: false)], 1);
        Assert.Equal(0.249051, range.Value(OneAsset).Value, 5e-7);
    }

    [Theory]
    [InlineData(0, 11.788226)]
    [InlineData(2, 12.596467)]
    [InlineData(4, 27.494715)]
    public void Lookback_binaries_match_Skipper_and_Buchens_50(int paid, double expected)
    {
        double[] dates = [0.2, 0.5, 0.6, 0.9, 1];
        Observation price = new(0, dates[paid]);
        IEnumerable<PowerCondition> highest = dates.Select(date => date == price.Date ? new PowerCondition([price], 105, true) : new([price, new(0, date, -1)], 1, true));
        Assert.Equal(expected, new MBinaryFormula([price], highest, 1.25).Value(OneAsset, 1e-8).Value, 5e-7);
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-9)]
    [InlineData(1e-14)]
    public void Dates_that_nearly_coincide_keep_their_digits(double gap)
    {
        // Without drift, being above the spot and then below it has probability atan(sqrt(gap / date)) / (2 pi).
        double later = 1 + gap;
        var crossing = new MBinaryFormula([], [new([new(0, 1)], 1, true), new([new(0, later)], 1, false)], later);
        Estimate result = crossing.Value(new MultiAssetMarket([1], 0, [0.5], [], [-0.125]), 1e-12);
        Assert.Equal(Math.Atan(Math.Sqrt(later - 1)) / Math.Tau, result.Value, 1e-14);
    }

    [Theory]
    [InlineData(0.95)]
    [InlineData(-0.8)]
    public void The_walk_of_two_assets_agrees_with_Placketts_identity(double correlation)
    {
        var model = new LognormalModel(new MultiAssetMarket([100, 95], 0.03, [0.1, 0.6], [correlation]));
        PowerCondition[] conditions =
        [
            new([new(0, 0.4)], 96, true), new([new(1, 0.4)], 130, false), new([new(0, 1, -2)], 1e-4, false),
            new([new(0, 1), new(1, 1, -1)], 0.8, true), new([new(0, 1, 2), new(1, 1)], 7e5, true), new([new(1, 0.4)], 50, true),
        ];
        List<ConditionMargin> margins = [.. new MBinaryFormula([new(1, 1)], conditions, 1).Margins(model)];
        Estimate walk = FourierRecursion.Probability(model, margins, new IntegrationBudget(1e-9))!.Value;
        Estimate plackett = Plackett.Probability(margins.ConvertAll(margin => LinearConstraint.Of(margin.Loadings, -margin.Mean.Value, double.PositiveInfinity)), 1e-10, 1e8)!.Value;
        Assert.InRange(plackett.Value, 0.01, 1);
        Assert.InRange(walk.Error + plackett.Error, Math.Abs(walk.Value - plackett.Value), 1e-9);
    }

    [Fact]
    public void Bad_terms_are_refused()
    {
        Assert.Equal("payoff", Assert.Throws<InvalidInputException>(() => new MBinaryFormula([new(0, 2)], [], 1)).Field);
        Assert.Equal("conditions", Assert.Throws<InvalidInputException>(() => new MBinaryFormula([], [new([new(0, 1)], 0, true)], 1)).Field);
        Assert.Equal("assets", Assert.Throws<InvalidInputException>(() => new MBinaryFormula([new(1, 1)], [], 1).Value(OneAsset)).Field);
        Assert.Contains("overflows", Assert.Throws<InvalidInputException>(() => new MBinaryFormula([new(0, 1, 500)], [], 1).Value(OneAsset)).Message);
    }
}
