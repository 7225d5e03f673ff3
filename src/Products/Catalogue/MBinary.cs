using PdeBinaries.Markets;

namespace PdeBinaries.Products;

/// <summary>The general binary on several assets and dates (Skipper and Buchen, Theorem 1).</summary>
public sealed class MBinary : Contract
{
    private MBinary(int[] assets, double[] dates, double[] powers, double[][] conditions, double[] levels, Side[] sides, double expiry) =>
        (Assets, Dates, Powers, Conditions, Levels, Sides, Expiry) = (assets, dates, powers, conditions, levels, sides, expiry);

    /// <inheritdoc/>
    public override double Expiry { get; }

    /// <summary>Each observation's asset, as an index from 0.</summary>
    internal int[] Assets { get; }

    internal double[] Dates { get; }

    internal double[] Powers { get; }

    internal double[][] Conditions { get; }

    internal double[] Levels { get; }

    internal Side[] Sides { get; }

    internal override Payoff Measure => Payoff.Power(Powers.Sum());

    /// <summary>
    /// Pays at expiry the product of X_k^powers[k] if, for every row j, the product of X_k^conditions[j][k] is on its
    /// side of levels[j]. The dates may come in any order, and the conditions may be dependent.
    /// </summary>
    /// <param name="assets">The asset of each observation X_k, numbered from 1.</param>
    /// <param name="dates">The date of each observation.</param>
    /// <param name="powers">The payoff's power of each observation.</param>
    /// <param name="conditions">A row for each condition, with a power for each observation.</param>
    /// <param name="levels">A level for each condition.</param>
    /// <param name="sides">A side for each condition.</param>
    /// <param name="expiry">The payment date.</param>
    public static MBinary Create(
        IEnumerable<int> assets, IEnumerable<double> dates, IEnumerable<double> powers, IEnumerable<IEnumerable<double>> conditions, IEnumerable<double> levels, IEnumerable<Side> sides, double expiry)
    {
        Require.Date(expiry, "expiry");
        int[] asset = Require.NotEmpty(Require.Each(assets, "assets", (number, field) => number >= 1 ? number : throw new InvalidInputException(field, "are numbered from 1")), "assets");
        double[] PerObservation(IEnumerable<double> values, string field, Func<double, string, double> check) =>
            Require.Count(Require.Each(values, field, check), field, asset.Length, "one for each of assets");
        double[][] rows = [.. Require.Each(conditions, "conditions", (row, _) => row).Select(row => PerObservation(row, "conditions", Require.Finite))];
        return new(
            [.. asset.Select(number => number - 1)],
            PerObservation(dates, "dates", (date, field) => Require.NotAfter(date, field, expiry, "expiry")),
            PerObservation(powers, "powers", Require.Finite),
            rows,
            Require.Count(Require.Each(levels, "levels", Require.Positive), "levels", rows.Length, "one for each row of conditions"),
            Require.Count(Require.Each(sides, "sides", Require.Defined), "sides", rows.Length, "one for each row of conditions"),
            expiry);
    }

    internal double Size(IReadOnlyList<double> spots) => Assets.Zip(Powers).Aggregate(1.0, (size, factor) => size * Math.Pow(spots[factor.First], factor.Second));
}
