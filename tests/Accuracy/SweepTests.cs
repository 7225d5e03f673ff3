namespace PdeBinaries.Tests.Accuracy;

/// <summary>The short sweep. The long one is a command of the benchmarks project.</summary>
public class SweepTests
{
    [Theory]
    [InlineData(1e-4, 480)]
    [InlineData(1e-6, 960)]
    [InlineData(1e-8, 120)]
    public void Every_price_is_ok_and_within_its_error_bar(double tolerance, int trades)
    {
        SweepOutcome[] outcomes = ErrorBarSweep.Run(trades, tolerance, seed: 7);
        Assert.All(outcomes, outcome => Assert.True(outcome.IsOk && outcome.IsCovered, outcome.ToString()));
        Assert.InRange(outcomes.Count(outcome => !outcome.IsJudged), 0, trades / 100);
    }
}
