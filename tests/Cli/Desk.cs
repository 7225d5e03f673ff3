using System.Text.Json;

namespace PdeBinaries.Tests.Cli;

/// <summary>An at-the-money call that the tests dress in many ways, and prices from the reference cases.</summary>
internal static class Desk
{
    public const string Heading = "product,type,strike,expiry,spot,rate,vol";
    public const string Row = "vanilla,call,100,1,100,0.05,0.2";
    public const string Table = $"{Heading}\n{Row}\n";
    public const string Today = "--valuation-date 2026-03-16";

    public const double Call = 10.450583572185565;
    public const double Put = 5.573526022256971;
    public const double CallWithYield = 8.652528553942709;
    public const double DownAndOut = 8.665471658245668;
    public const double DownAndOutWithRebate = 10.290686058582256;
    public const double DownAndIn = 1.7851119139398968;
    public const double CashBinary = 133081.20386344087 / 250_000;
    public const double SixHourCall = 0.21052888822880078;

    private const double Rounding = 1e-12;

    /// <summary>The call, with more columns.</summary>
    public static string With(string headings, string cells) => $"{Heading},{headings}\n{Row},{cells}\n";

    public static ToolRun Price(string book, string flags = "") => ToolRun.Price(book, ToolRun.Words(flags));

    /// <summary>Checks that every trade is ok, and within its own error of what is expected.</summary>
    public static void AssertPrices(ToolRun run, params double[] expected)
    {
        Assert.True(run.ExitCode == 0, run.Messages + run.Output);
        Assert.Equal(expected.Length, run.Results.Length);
        foreach ((double price, JsonElement result) in expected.Zip(run.Results))
        {
            Assert.Equal(price, result.Number("price"), result.Number("error") + (Rounding * (1 + price)));
        }
    }

    /// <summary>Checks that the only trade, or else the whole book, is refused with all these words.</summary>
    public static void AssertRefused(ToolRun run, params string[] words)
    {
        Assert.NotEqual(0, run.ExitCode);
        string said = run.ExitCode == 2 ? run.Messages : Assert.Single(run.Results).Text("message")!;
        Assert.All(words, word => Assert.Contains(word, said, StringComparison.Ordinal));
    }

    public static void AssertWarns(ToolRun run, string words) =>
        Assert.Contains(words, run.Messages, StringComparison.Ordinal);
}
