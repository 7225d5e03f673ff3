using System.Text.Json;
using PdeBinaries.Tests.Cli;

namespace PdeBinaries.Tests;

/// <summary>
/// A reference trade's size, and which engines may decline it, worked out from its record without the library.
/// </summary>
internal sealed class ReferenceTrade(JsonElement record)
{
    public double[] Spots => Has("spots") ? List("spots") : [Number("spot")];

    /// <summary>The amount of which a tolerance is a fraction.</summary>
    public double Size =>
        Product switch
        {
            _ when Has("tolerance_base") => Number("tolerance_base"),
            "m-binary" => MBinaryPayoffToday(),
            "savings-plan" => 1,
            _ when Word("pays") == "cash" => Number("cash", otherwise: 1),
            _ when Word("pays") == "power" || Product == "smooth-binary" => Math.Pow(Spots[0], Number("power")),
            _ => Spots.Max(),
        };

    public bool MayLackPde => Spots.Length > 2 || (Product == "m-binary" && MixesDates());

    public bool MayLackFormula
    {
        get
        {
            if (Has("cev_beta") || Word("average") == "arithmetic" || HasCustomRight)
            {
                return true;
            }

            if (Has("dividend_dates"))
            {
                return !HasDividendFormula();
            }

            if (IsAmerican)
            {
                return !HasAmericanFormula();
            }

            return HasBarrier && !HasBarrierFormula();
        }
    }

    private string? Product => Word("product");

    private bool IsAmerican => Word("exercise") == "american";

    private bool IsBermudan => Word("exercise") == "bermudan";

    private bool HasCustomRight =>
        Has("terms") && record.GetProperty("terms").GetRawText().Contains("anytime", StringComparison.Ordinal);

    private bool HasBarrier => Has("barrier_type") || Product is "one-touch" or "no-touch";

    private bool HasWindow => Has("barrier_start") || Has("barrier_end");

    private bool IsMonitoredOnDates => Has("monitoring_dates");

    private bool HasRebate => Number("rebate") != 0;

    private bool HasCurves => Has("rate_curve") || Has("yield_curve") || Has("vol_curve");

    private double MBinaryPayoffToday()
    {
        double payoff = 1;
        foreach ((double asset, double power) in List("assets").Zip(List("powers")))
        {
            payoff *= Math.Pow(Spots[(int)asset - 1], power);
        }

        return payoff;
    }

    /// <summary>Whether an M-binary's payoff, or one of its conditions, reads prices of several dates.</summary>
    private bool MixesDates()
    {
        double[] dates = List("dates");
        int DatesRead(JsonElement exponents) => dates.Where((_, k) => exponents[k].GetDouble() != 0).Distinct().Count();

        return DatesRead(record.GetProperty("powers")) > 1
            || record.GetProperty("conditions").EnumerateArray().Any(condition => DatesRead(condition) > 1);
    }

    private bool HasDividendFormula()
    {
        if (!Has("dividend_amounts"))
        {
            return !IsAmerican;
        }

        bool isCall = Product == "vanilla" && Word("type") == "call";
        bool hasOneDividendOnly = record.GetProperty("dividend_dates").GetArrayLength() == 1 && Number("yield") == 0;
        bool isRollGeskeWhaley = isCall && hasOneDividendOnly && Number("rate", otherwise: -1) >= 0;
        return Word("dividend_model") == "escrowed" && !HasBarrier && !IsBermudan && (!IsAmerican || isRollGeskeWhaley);
    }

    /// <summary>Only a binary that is exercised at the first touch of its strike has one.</summary>
    private bool HasAmericanFormula()
    {
        double earned = Number(Word("pays") == "cash" ? "rate" : "yield");
        bool hasPlainTerms = !HasWindow && !IsMonitoredOnDates && !HasRebate;
        bool isFlatVanilla = Product == "vanilla" && !HasWindow && !IsMonitoredOnDates;
        bool hasFurtherTerms =
            Has("exercise_start") || Has("paid") || Word("barrier_type") is "up-in-down-out" or "down-in-up-out";
        return !HasCurves
            && !hasFurtherTerms
            && (isFlatVanilla || (Product == "binary" && earned >= 0 && hasPlainTerms));
    }

    private bool HasBarrierFormula()
    {
        bool isHardWindow = HasWindow && (HasRebate || Has("lower_barrier"));
        bool imagesApply = !HasCurves && !isHardWindow;
        return !IsBermudan && (IsMonitoredOnDates || imagesApply);
    }

    private bool Has(string field) => record.TryGetProperty(field, out _);

    private string? Word(string field) => Has(field) ? record.Text(field) : null;

    private double Number(string field, double otherwise = 0) => Has(field) ? record.Number(field) : otherwise;

    private double[] List(string field) =>
        [.. record.GetProperty(field).EnumerateArray().Select(item => item.GetDouble())];
}
