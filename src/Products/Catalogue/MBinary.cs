using PdeBinaries.Markets;
using PdeBinaries.Products.Formulas.MBinaries;
using PdeBinaries.Products.Pde;
using PdeBinaries.Solvers.TwoAsset;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>The general binary on several assets and dates (Skipper and Buchen, Theorem 1).</summary>
public sealed class MBinary : Contract
{
    private MBinary(double expiry) => Expiry = expiry;

    /// <inheritdoc/>
    public override double Expiry { get; }

    /// <summary>Each observation's asset, as an index from 0.</summary>
    internal int[] Assets { get; private init; } = [];

    internal double[] Dates { get; private init; } = [];

    internal double[] Powers { get; private init; } = [];

    internal double[][] Conditions { get; private init; } = [];

    internal double[] ConditionLevels { get; private init; } = [];

    internal Side[] Sides { get; private init; } = [];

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
        IEnumerable<int> assets,
        IEnumerable<double> dates,
        IEnumerable<double> powers,
        IEnumerable<IEnumerable<double>> conditions,
        IEnumerable<double> levels,
        IEnumerable<Side> sides,
        double expiry
    )
    {
        Require.Date(expiry, "expiry");
        int[] numbers = Require.NotEmpty(Require.Each(assets, "assets", AssetNumber), "assets");
        var perObservation = new ListLength(numbers.Length, "one for each of assets");
        IEnumerable<double>[] givenRows = Require.Each(conditions, "conditions", (row, _) => row);
        double[][] rows = Array.ConvertAll(givenRows, row => perObservation.Check(row, "conditions", Require.Finite));
        var perCondition = new ListLength(rows.Length, "one for each row of conditions");
        return new(expiry)
        {
            Assets = Array.ConvertAll(numbers, number => number - 1),
            Dates = perObservation.Check(dates, "dates", (date, field) =>
                Require.NotAfter(date, field, expiry, "expiry")
            ),
            Powers = perObservation.Check(powers, "powers", Require.Finite),
            Conditions = rows,
            ConditionLevels = perCondition.Check(levels, "levels", Require.Positive),
            Sides = perCondition.Check(sides, "sides", Require.Defined),
        };
    }

    internal override double Size(IReadOnlyList<double> spots) =>
        Assets
            .Zip(Powers, (asset, power) => Math.Pow(spots[asset], power))
            .Aggregate(1.0, (size, factor) => size * factor);

    internal override void RequireAssets(int assets)
    {
        int highest = Assets.Max() + 1;
        if (highest > assets)
        {
            throw new InvalidInputException("assets", Invariant($"names asset {highest}, but the market has {assets}"));
        }
    }

    internal override LognormalFormula FormulaOn(int assets) => new SingleMBinaryFormula(this, assets);

    internal override string? PdeRefusal(Market market) =>
        MBinaryClaim.OnOneAsset(this) is null
            ? "a condition that compares several dates has no one-dimensional grid; use method analytic"
            : null;

    internal override Reduction Reduce(Market market, Market? settlesExercise) =>
        new(new(MBinaryClaim.OnOneAsset(this)!, market));

    internal override TwoAssetClaim? OnTwoAssets(MultiAssetMarket market, double allowed) =>
        MBinaryClaim.OnTwoAssets(this);

    private static int AssetNumber(int number, string field) =>
        number >= 1 ? number : throw new InvalidInputException(field, "are numbered from 1");
}
