namespace PdeBinaries.Tests.Accuracy;

/// <summary>
/// The short sweep. The long one is a command of the benchmarks project, and has the slow families too.
/// </summary>
public class SweepTests
{
    [Theory]
    [InlineData(1e-4, 480)]
    [InlineData(1e-6, 960)]
    [InlineData(1e-8, 120)]
    public void Every_price_is_ok_and_within_its_error_bar(double tolerance, int trades)
    {
        SweepOutcome[] outcomes = ErrorBarSweep.Run(trades, tolerance, seed: 7, RandomTrades.Quick, greeksEvery: 0);
        Assert.All(outcomes, outcome => Assert.True(outcome.IsOk && outcome.Price.IsCovered, outcome.ToString()));
        Assert.All(outcomes, outcome => Assert.True(outcome.IntegralEquation?.IsCovered ?? true, outcome.ToString()));
        Assert.InRange(outcomes.Count(outcome => !outcome.Price.IsJudged), 0, trades / 100);
    }

    [Fact]
    public void Nearly_every_Greek_is_within_its_error_bar()
    {
        SweepOutcome[] outcomes = ErrorBarSweep.Run(
            trades: 156,
            tolerance: 1e-5,
            seed: 7,
            RandomTrades.Quick,
            greeksEvery: 1
        );
        Comparison[] greeks = [.. outcomes.SelectMany(outcome => outcome.Greeks)];
        Assert.InRange(greeks.Count(greek => greek.IsJudged), 900, greeks.Length);
        Assert.InRange(greeks.Count(greek => !greek.IsCovered), 0, 2);
    }
}
