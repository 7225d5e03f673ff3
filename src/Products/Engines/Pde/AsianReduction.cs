using PdeBinaries.Markets;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Pde;

/// <summary>
/// A geometric Asian in one variable: the average as it would end if the price stood still (O and Choe, section 3).
/// Its log moves by w(t) times the log-price, where w is the weight of the fixings still to come. For a floating strike
/// the variable is that over the price, with the share as the unit. Nothing happens before the last fixing, so a change
/// of clock makes the coefficients constant.
/// </summary>
internal static class AsianReduction
{
    public static Reduction Of(FixingTerms terms, Market market)
    {
        double count = terms.Past.Length + terms.Dates.Length;
        double logRatio = terms.Past.Sum(fixing => Math.Log(fixing / market.Spot)) / count;
        double Weight(double time, double inside) => (terms.Dates.Length - ~Array.BinarySearch(terms.Dates, inside)) / count;
        return Reduce(terms.Type, terms.Strike, terms.Dates, terms.Expiry, (logRatio, terms.Dates.Length / count), Weight, market);
    }

    public static Reduction Of(ContinuousAsian asian, Market market)
    {
        double life = asian.Elapsed + asian.Expiry;
        double logRatio = asian.Elapsed == 0 ? 0 : asian.Elapsed / life * Math.Log(asian.RunningAverage / market.Spot);
        return Reduce(asian.Type, asian.Strike, [asian.Expiry], asian.Expiry, (logRatio, life == 0 ? 1 : asian.Expiry / life), (time, _) => (asian.Expiry - time) / life, market);
    }

    private static Reduction Reduce(OptionType type, double? strike, double[] dates, double expiry, (double, double) today, Func<double, double, double> weight, Market market)
    {
        (double logRatio, double spotWeight) = today;
        double last = dates[^1], mean = 0, variance = 0, floating = strike is null ? 1 : 0, from = 0;
        double[] cuts = [.. dates, .. market.Rate.Knots, .. market.Yield.Knots, .. market.Variance.Knots];
        foreach (double to in cuts.Where(cut => cut > 0 && cut <= last).Distinct().Order())
        {
            // The weight is linear between cuts, so its ends give both integrals exactly.
            double middle = (from + to) / 2, early = weight(from, middle) - floating, late = weight(to, middle) - floating, noise = market.Variance.Integral(from, to);
            mean += (early + late) / 2 * (market.Rate.Integral(from, to) - market.Yield.Integral(from, to) + ((floating - 0.5) * noise));
            variance += ((early * early) + (early * late) + (late * late)) / 3 * noise;
            from = to;
        }

        var clock = new Market(Math.Exp(logRatio), 0, Math.Sqrt(variance), -mean - (variance / 2));
        Option option = strike is { } level
            ? Vanilla.Create(type, level / market.Spot, 1)
            : Vanilla.Create(type == OptionType.Call ? OptionType.Put : OptionType.Call, 1, 1);
        double discounting = strike is null ? market.Yield.Integral(0, last) + market.Rate.Integral(last, expiry) : market.Rate.Integral(0, expiry);
        return new(new ClaimProblem(option.Claim, clock), market.Spot * Math.Exp(-discounting)) { Powers = (floating, spotWeight - floating) };
    }
}
