using System.Text.Json;
using PdeBinaries.Tests.Cli;

namespace PdeBinaries.Tests;

/// <summary>
/// Runs the reference prices through the tool. A case passes when its status is ok, its price is within the
/// tolerance, and the error that the tool reports covers the true one.
/// </summary>
public class ReferenceTests
{
    private const double GreekTolerance = 1e-3;

    /// <summary>The rounding in a price, as a fraction of the trade's size.</summary>
    private const double PriceRounding = 1e-13;

    [Theory]
    [InlineData("barriers", "pde", 1e-6, "")]
    [InlineData("barriers", "analytic", 1e-9, "")]
    [InlineData("barriers", "pde", 1e-4, "--scheme crank-nicolson --obstacle psor")]
    [InlineData("premium", "pde", 1e-6, "")]
    [InlineData("multi-expiry", "pde", 1e-6, "")]
    [InlineData("multi-expiry", "analytic", 1e-9, "")]
    [InlineData("paths", "pde", 1e-6, "")]
    [InlineData("paths", "analytic", 1e-8, "")]
    [InlineData("multi-asset", "pde", 2e-5, "")]
    [InlineData("multi-asset", "analytic", 1e-6, "")]
    [InlineData("markets", "pde", 1e-6, "")]
    [InlineData("markets", "analytic", 1e-9, "")]
    [InlineData("greeks", "pde", 1e-6, "")]
    [InlineData("greeks", "analytic", 1e-6, "")]
    [InlineData("hard-americans", "pde", 1e-6, "")]
    [InlineData("hard-americans", "analytic", 1e-8, "")]
    [InlineData("term-sheets", "pde", 1e-6, "")]
    [InlineData("term-sheets", "analytic", 1e-7, "")]
    [InlineData("more-products", "pde", 1e-6, "")]
    [InlineData("more-products", "auto", 2e-5, "")]
    [InlineData("more-products", "analytic", 1e-7, "")]
    public void Every_case_passes(string file, string method, double tolerance, string flags)
    {
        string allFlags = FormattableString.Invariant($"--method {method} --tolerance {tolerance} {flags}");
        PricedCase[] judged = [.. Price(file, allFlags).Where(priced => !IsRightlyDeclined(priced, method))];

        List<string> faults = [];
        foreach (PricedCase priced in judged)
        {
            if ((PriceFault(priced, tolerance) ?? GreekFault(priced) ?? GreekBarFault(priced, tolerance)) is { } fault)
            {
                faults.Add($"{priced.Result.Text("id")}: {fault}");
            }
        }

        Assert.NotEmpty(judged);
        Assert.True(faults.Count == 0, $"{faults.Count} of {judged.Length} cases fail:\n{string.Join('\n', faults)}");
    }

    /// <summary>Prices a file's cases as two books: those that give Greeks, and the rest.</summary>
    private static List<PricedCase> Price(string file, string flags)
    {
        IEnumerable<JsonElement> references = File.ReadLines(ToolRun.Beside("Reference", $"{file}.jsonl"))
            .Select(line => JsonSerializer.Deserialize<JsonElement>(line));

        List<PricedCase> priced = [];
        foreach (IGrouping<bool, JsonElement> group in references.GroupBy(HasGreeks))
        {
            string book = string.Join('\n', group.Select(reference => reference.GetProperty("trade").GetRawText()));
            JsonElement[] results = ToolRun.Price(book, ToolRun.Words(group.Key ? $"{flags} --greeks" : flags)).Results;
            Assert.Equal(group.Count(), results.Length);
            priced.AddRange(group.Zip(results, (reference, result) => new PricedCase(reference, result)));
        }

        return priced;
    }

    private static bool HasGreeks(JsonElement reference) => reference.TryGetProperty("greeks", out _);

    private static bool IsRightlyDeclined(PricedCase priced, string method) =>
        priced.Result.Text("status") == "unsupported"
        && method != "auto"
        && (method == "pde" ? priced.Trade.MayLackPde : priced.Trade.MayLackFormula);

    private static string? PriceFault(PricedCase priced, double tolerance)
    {
        (JsonElement reference, JsonElement result) = priced;
        if (result.Text("status") != "ok")
        {
            return $"{result.Text("status")}: {result.Text("message")}";
        }

        double size = priced.Trade.Size;
        double allowed = tolerance * size;
        double claimed = result.Number("error");
        double miss = Math.Abs(result.Number("price") - reference.Number("price")) - reference.Number("accuracy");
        if (miss > allowed)
        {
            return $"price {result.Number("price")}, expected {reference.Number("price")}";
        }

        if (claimed > allowed * (1 + 1e-9))
        {
            return $"ok, though its error {claimed} is over the tolerance";
        }

        return miss > claimed + (PriceRounding * size) ? $"off by {miss} but claims {claimed}" : null;
    }

    private static string? GreekFault(PricedCase priced)
    {
        if (!HasGreeks(priced.Reference))
        {
            return null;
        }

        foreach (JsonProperty greek in priced.Reference.GetProperty("greeks").EnumerateObject())
        {
            double expected = greek.Value.GetDouble();
            double actual = priced.Result.Number(greek.Name);

            // A Greek near zero is judged against a tenth of its natural scale.
            double scale = priced.Trade.Size / Math.Pow(priced.Trade.Spots[0], OrderInSpot(greek.Name));
            if (Math.Abs(actual - expected) > GreekTolerance * (Math.Abs(expected) + (scale / 10)))
            {
                return $"{greek.Name} {actual}, expected {expected}";
            }
        }

        return null;
    }

    /// <summary>
    /// Where a reference knows its own accuracy, each bar must cover the true error and meet its aim.
    /// </summary>
    private static string? GreekBarFault(PricedCase priced, double tolerance)
    {
        if (!priced.Reference.TryGetProperty("greek_accuracy", out JsonElement accuracies))
        {
            return null;
        }

        foreach (JsonProperty accuracy in accuracies.EnumerateObject())
        {
            string name = accuracy.Name;
            double actual = priced.Result.Number(name);
            double claimed = priced.Result.Number($"{name}_error");
            double miss =
                Math.Abs(actual - priced.Reference.GetProperty("greeks").Number(name)) - accuracy.Value.GetDouble();
            double scale = priced.Trade.Size / Math.Pow(priced.Trade.Spots[0], OrderInSpot(name));
            if (miss > claimed || claimed > 100 * tolerance * (Math.Abs(actual) + (scale / 10)))
            {
                return $"{name} is off by {miss} and claims {claimed}";
            }
        }

        return null;
    }

    private static int OrderInSpot(string greek) =>
        greek switch
        {
            "delta" => 1,
            "gamma" => 2,
            _ => 0,
        };

    /// <summary>A line of a reference file, and the tool's result for its trade.</summary>
    private sealed record PricedCase(JsonElement Reference, JsonElement Result)
    {
        public ReferenceTrade Trade { get; } = new(Reference.GetProperty("trade"));
    }
}
