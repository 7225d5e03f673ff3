using System.Text.Json;
using PdeBinaries.Products;
using Market = PdeBinaries.Markets.Market;

namespace PdeBinaries.Tests.Cli;

/// <summary>
/// Two quick trades that the tests write in many ways, and their prices from the library, which reads no text.
/// </summary>
internal static class Sample
{
    public const string Heading =
        "id,product,type,average,fixing_dates,valuation_date,expiry,strike,spot,rate,yield,vol";
    public const string First = "a,asian,call,geometric,continuous,2026-03-16,2026-09-04,5800,5820.5,0.043,-0.004,0.17";
    public const string Second = "b,asian,put,geometric,0.125|0.5,2026-03-16,2027-01-05,1.1,1.085,0.15,0.026,1.6";
    public const string Csv = $"{Heading}\n{First}\n{Second}\n";

    public const string FirstJson =
        "{\"id\": \"a\", \"product\": \"asian\", \"type\": \"call\", \"average\": \"geometric\", "
        + "\"fixing_dates\": \"continuous\", \"valuation_date\": \"2026-03-16\", \"expiry\": \"2026-09-04\", "
        + "\"strike\": 5800, \"spot\": 5820.5, \"rate\": 0.043, \"yield\": -0.004, \"vol\": 0.17}";
    public const string SecondJson =
        "{\"id\": \"b\", \"product\": \"asian\", \"type\": \"put\", \"average\": \"geometric\", "
        + "\"fixing_dates\": [0.125, 0.5], \"valuation_date\": \"2026-03-16\", \"expiry\": \"2027-01-05\", "
        + "\"strike\": 1.1, \"spot\": 1.085, \"rate\": 0.15, \"yield\": 0.026, \"vol\": 1.6}";
    public const string JsonLines = $"{FirstJson}\n{SecondJson}\n";

    public static double[] Prices { get; } =
    [
        Pricer
            .Price(
                Asian.ContinuousGeometric(OptionType.Call, 5800, 172 / 365.0),
                new Market(5820.5, 0.043, 0.17, -0.004)
            )
            .Value,
        Pricer
            .Price(Asian.Geometric(OptionType.Put, 1.1, [0.125, 0.5], 295 / 365.0), new Market(1.085, 0.15, 1.6, 0.026))
            .Value,
    ];

    /// <summary>A text with each "old=>new" change made, where the changes are joined by &amp;.</summary>
    public static string Edit(string text, string changes)
    {
        foreach (string change in changes.Split('&'))
        {
            string[] sides = change.Split("=>");
            Assert.Contains(sides[0], text, StringComparison.Ordinal);
            text = text.Replace(sides[0], sides[1], StringComparison.Ordinal);
        }

        return text;
    }

    public static void AssertPriced(ToolRun run)
    {
        Assert.True(run.ExitCode == 0, run.Messages + run.Output);
        Assert.Equal(Prices, run.Results.Select(result => result.Number("price")));
    }

    /// <summary>Checks that the first trade fails with a message, and that the second is priced all the same.</summary>
    public static void AssertFirstFails(ToolRun run, string message)
    {
        JsonElement[] results = run.Results;
        Assert.Equal(1, run.ExitCode);
        Assert.Equal(2, results.Length);
        Assert.Equal("failed", results[0].Text("status"));
        Assert.Contains(message, results[0].Text("message"), StringComparison.Ordinal);
        Assert.Equal(Prices[1], results[1].Number("price"));
    }

    public static void AssertUnusable(ToolRun run, string message)
    {
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(message, run.Messages, StringComparison.Ordinal);
    }
}
