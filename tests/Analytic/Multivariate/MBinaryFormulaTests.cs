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
        Observation price = new(Asset: 0, Date: 1);
        PowerCondition[] between = [new([price], Level: 90, Above: true), new([price], Level: 110, Above: false)];
        var range = new MBinaryFormula(payoff: [], between, expiry: 1);
        Assert.Equal(0.249051, range.Value(OneAsset).Value, 5e-7);
    }

    [Theory]
    [InlineData(0, 11.788226)]
    [InlineData(2, 12.596467)]
    [InlineData(4, 27.494715)]
    public void Lookback_binaries_match_Skipper_and_Buchens_50(int paid, double expected)
    {
        double[] dates = [0.2, 0.5, 0.6, 0.9, 1];
        Observation price = new(Asset: 0, dates[paid]);
        var binary = new MBinaryFormula(payoff: [price], dates.Select(BeatsFixingOrStrike), expiry: 1.25);
        Assert.Equal(expected, binary.Value(OneAsset, tolerance: 1e-8).Value, 5e-7);

        PowerCondition BeatsFixingOrStrike(double date) =>
            date == price.Date
                ? new([price], Level: 105, Above: true)
                : new([price, new(Asset: 0, date, Power: -1)], Level: 1, Above: true);
    }

    [Theory]
    [InlineData(1e-5)]
    [InlineData(1e-9)]
    [InlineData(1e-14)]
    public void Dates_that_nearly_coincide_keep_their_digits(double gap)
    {
        // Without drift, being above the spot and then below it has probability atan(sqrt(gap / date)) / (2 pi).
        double later = 1 + gap;
        var startsAbove = new PowerCondition([new(Asset: 0, Date: 1)], Level: 1, Above: true);
        var endsBelow = new PowerCondition([new(Asset: 0, later)], Level: 1, Above: false);
        var crossing = new MBinaryFormula(payoff: [], [startsAbove, endsBelow], expiry: later);
        var driftless = new MultiAssetMarket([1], rate: 0, volatilities: [0.5], correlations: [], yields: [-0.125]);
        Estimate result = crossing.Value(driftless, tolerance: 1e-12);
        Assert.Equal(Math.Atan(Math.Sqrt(later - 1)) / Math.Tau, result.Value, 1e-14);
    }

    [Theory]
    [InlineData(0.95)]
    [InlineData(-0.8)]
    public void The_Fourier_recursion_of_two_assets_agrees_with_Placketts_identity(double correlation)
    {
        var model = new LognormalModel(new MultiAssetMarket([100, 95], 0.03, [0.1, 0.6], [correlation]));
        static Observation First(double date, double power = 1) => new(Asset: 0, date, power);
        static Observation Second(double date, double power = 1) => new(Asset: 1, date, power);
        PowerCondition[] conditions =
        [
            new([First(0.4)], Level: 96, Above: true),
            new([Second(0.4)], Level: 130, Above: false),
            new([First(1, power: -2)], Level: 1e-4, Above: false),
            new([First(1), Second(1, power: -1)], Level: 0.8, Above: true),
            new([First(1, power: 2), Second(1)], Level: 7e5, Above: true),
            new([Second(0.4)], Level: 50, Above: true),
        ];
        List<ConditionMargin> margins = [.. new MBinaryFormula([Second(1)], conditions, expiry: 1).Margins(model)];
        List<LinearConstraint> constraints = margins.ConvertAll(margin => margin.ToConstraint());
        Estimate fourier = FourierRecursion.Probability(model, margins, new IntegrationBudget(1e-9))!.Value;
        Estimate plackett = Plackett.Probability(constraints, tolerance: 1e-10, work: 1e8)!.Value;
        Assert.InRange(plackett.Value, 0.01, 1);
        Assert.InRange(fourier.Error + plackett.Error, Math.Abs(fourier.Value - plackett.Value), 1e-9);
    }

    [Fact]
    public void Bad_terms_are_refused()
    {
        var zeroLevel = new PowerCondition([new(Asset: 0, Date: 1)], Level: 0, Above: true);
        Assert.Equal("payoff", Refusal(() => Paying(new(Asset: 0, Date: 2))).Field);
        Assert.Equal("conditions", Refusal(() => new MBinaryFormula(payoff: [], [zeroLevel], expiry: 1)).Field);
        Assert.Equal("assets", Refusal(() => Paying(new(Asset: 1, Date: 1)).Value(OneAsset)).Field);
        Assert.Contains("overflows", Refusal(() => Paying(new(Asset: 0, Date: 1, Power: 500)).Value(OneAsset)).Message);

        static MBinaryFormula Paying(Observation price) => new([price], conditions: [], expiry: 1);

        static InvalidInputException Refusal(Func<object> call) => Assert.Throws<InvalidInputException>(call);
    }
}
