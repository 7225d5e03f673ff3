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
    public void Every_case_passes(string file, string method, double tolerance, string flags)
    {
        List<string> faults = [];
        int judged = 0;
        var cases = File.ReadLines(ToolRun.Beside("Reference", $"{file}.jsonl")).Select(line => JsonSerializer.Deserialize<JsonElement>(line));
        foreach (var group in cases.GroupBy(reference => reference.TryGetProperty("greeks", out _)))
        {
            JsonElement[] results = ToolRun.Price(
                string.Join('\n', group.Select(reference => reference.GetProperty("trade").GetRawText())),
                ToolRun.Words(FormattableString.Invariant($"--method {method} --tolerance {tolerance} {flags} {(group.Key ? "--greeks" : "")}"))).Results;
            Assert.Equal(group.Count(), results.Length);
            foreach ((JsonElement reference, JsonElement result) in group.Zip(results))
            {
                var trade = new ReferenceTrade(reference.GetProperty("trade"));
                if (result.Text("status") == "unsupported" && (method == "pde" ? trade.MayLackPde : trade.MayLackFormula))
                {
                    continue;
                }

                judged++;
                if ((PriceFault(reference, result, trade.Size, tolerance) ?? (group.Key ? GreekFault(reference, result, trade) : null)) is { } fault)
                {
                    faults.Add($"{result.Text("id")}: {fault}");
                }
            }
        }

        Assert.True(judged > 0 && faults.Count == 0, $"{faults.Count} of {judged} cases fail:\n{string.Join('\n', faults)}");
    }

    private static string? PriceFault(JsonElement reference, JsonElement result, double size, double tolerance)
    {
        if (result.Text("status") != "ok")
        {
            return $"{result.Text("status")}: {result.Text("message")}";
        }

        double miss = Math.Abs(result.Number("price") - reference.Number("price")) - reference.Number("accuracy"), error = result.Number("error");
        return miss > tolerance * size ? $"price {result.Number("price")}, expected {reference.Number("price")}"
            : error > tolerance * size * (1 + 1e-9) ? $"ok, though its error {error} is over the tolerance"
            : miss > error + (1e-13 * size) ? $"off by {miss} but claims {error}"
            : null;
    }

    private static string? GreekFault(JsonElement reference, JsonElement result, ReferenceTrade trade)
    {
        foreach (JsonProperty greek in reference.GetProperty("greeks").EnumerateObject())
        {
            double expected = greek.Value.GetDouble(), scale = trade.Size / Math.Pow(trade.Spots[0], greek.Name switch { "delta" => 1, "gamma" => 2, _ => 0 });
            if (Math.Abs(result.Number(greek.Name) - expected) > GreekTolerance * (Math.Abs(expected) + (scale / 10)))
            {
                return $"{greek.Name} {result.Number(greek.Name)}, expected {expected}";
            }
        }

        return null;
    }

    /// <summary>A trade's size, and which engines may decline it, worked out from its record without the library.</summary>
    private sealed class ReferenceTrade(JsonElement trade)
    {
        public double[] Spots => Has("spots") ? List("spots") : [Number("spot")];

        public double Size => Word("product") switch
        {
            "m-binary" => List("assets").Zip(List("powers")).Aggregate(1.0, (size, factor) => size * Math.Pow(Spots[(int)factor.First - 1], factor.Second)),
            "savings-plan" => 1,
            _ when Word("pays") == "cash" => Number("cash", 1),
            _ when Word("pays") == "power" || Word("product") == "smooth-binary" => Math.Pow(Spots[0], Number("power")),
            _ => Spots.Max(),
        };

        public bool MayLackPde => Spots.Length > 2 || (Word("product") == "m-binary" && trade.GetProperty("conditions").EnumerateArray().Append(trade.GetProperty("powers"))
            .Any(row => List("dates").Where((_, k) => row[k].GetDouble() != 0).Distinct().Count() > 1));

        public bool MayLackFormula
        {
            get
            {
                bool american = Word("exercise") == "american", bermudan = Word("exercise") == "bermudan", rebate = Number("rebate") != 0;
                bool barrier = Has("barrier_type") || Word("product") is "one-touch" or "no-touch", window = Has("barrier_start") || Has("barrier_end");
                bool curves = Has("rate_curve") || Has("yield_curve") || Has("vol_curve");
                if (Has("cev_beta"))
                {
                    return true;
                }

                if (Has("dividend_dates"))
                {
                    bool rollGeskeWhaley = Word("product") == "vanilla" && Word("type") == "call" && trade.GetProperty("dividend_dates").GetArrayLength() == 1
                        && Number("yield") == 0 && Number("rate", -1) >= 0;
                    return Word("dividend_model") != "escrowed" || barrier || bermudan || (american && !rollGeskeWhaley);
                }

                return american && Word("product") == "binary"
                    ? Number(Word("pays") == "cash" ? "rate" : "yield") < 0 || curves || window || Has("monitoring_dates") || rebate
                    : american || (barrier && bermudan) || (barrier && !Has("monitoring_dates") && (curves || (window && (rebate || Has("lower_barrier")))));
            }
        }

        private bool Has(string field) => trade.TryGetProperty(field, out _);

        private string? Word(string field) => Has(field) ? trade.Text(field) : null;

        private double Number(string field, double otherwise = 0) => Has(field) ? trade.Number(field) : otherwise;

        private double[] List(string field) => [.. trade.GetProperty(field).EnumerateArray().Select(item => item.GetDouble())];
    }
}
