using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products.Pde;

/// <summary>
/// An M-binary as a claim on one asset or two, which it is when each condition looks at a single date.
/// </summary>
internal static class MBinaryClaim
{
    /// <summary>Null if a condition compares several dates. The payoff may take a power of the price on each.</summary>
    public static Claim? OnOneAsset(MBinary binary)
    {
        Observation[][] conditions = Array.ConvertAll(binary.Conditions, row => Observations(binary, row));
        if (Array.Exists(conditions, observations => observations.Length > 1))
        {
            return null;
        }

        Observation[] payoff = Observations(binary, binary.Powers);
        Claim claim = Payment.Cash(1);
        double later = binary.Expiry;
        foreach (double date in binary.Dates.Append(0).Distinct().OrderDescending())
        {
            if (date < later)
            {
                claim = new Period(later, claim);
            }

            foreach (Observation factor in payoff.Where(factor => factor.Date == date))
            {
                claim = new PowerUnits(factor.Powers.First, claim);
            }

            for (int j = 0; j < conditions.Length; j++)
            {
                claim = Conditional(claim, date, conditions[j], binary.Sides[j].Sign(), binary.ConditionLevels[j]);
            }

            later = date;
        }

        return claim;
    }

    /// <summary>Null if the payoff or a condition compares several dates.</summary>
    public static TwoAssetClaim? OnTwoAssets(MBinary binary)
    {
        Observation[] payoff = Observations(binary, binary.Powers);
        Observation[][] conditions = Array.ConvertAll(binary.Conditions, row => Observations(binary, row));
        if (payoff.Length > 1 || Array.Exists(conditions, observations => observations.Length > 1))
        {
            return null;
        }

        // A product that observes nothing is the constant 1, and is read today.
        Condition ConditionOf(Observation[] observations, int j)
        {
            (double date, Pair powers) = observations.FirstOrDefault();
            double sign = binary.Sides[j].Sign();
            return new(date, sign * powers, sign * Math.Log(binary.ConditionLevels[j]));
        }

        Observation paid = payoff.FirstOrDefault();
        return new([new(Amount: 1, paid.Powers, [])], paid.Date, binary.Expiry, [.. conditions.Select(ConditionOf)]);
    }

    /// <summary>A claim under one condition, if that is read on the date or is constant.</summary>
    private static Claim Conditional(Claim claim, double date, Observation[] condition, double sign, double level)
    {
        if (condition is not [Observation observed])
        {
            bool holds = sign * (1 - level) >= 0;
            return holds ? claim : Payment.Nothing;
        }

        double power = observed.Powers.First;
        return observed.Date == date
            ? Branch.AtOrBeyond(sign * power, Math.Pow(level, 1 / power), claim, Payment.Nothing)
            : claim;
    }

    /// <summary>A row of powers, summed by date and asset, without the dates on which they all cancel.</summary>
    private static Observation[] Observations(MBinary binary, double[] row)
    {
        Pair Total(IEnumerable<int> columns) =>
            columns.Aggregate(default(Pair), (sum, k) => sum + (row[k] * Pair.Unit(binary.Assets[k])));

        return
        [
            .. Enumerable
                .Range(0, row.Length)
                .GroupBy(k => binary.Dates[k], (date, columns) => new Observation(date, Total(columns)))
                .Where(observation => observation.Powers != default),
        ];
    }

    /// <summary>A power of each asset's price on a date.</summary>
    private readonly record struct Observation(double Date, Pair Powers);
}
