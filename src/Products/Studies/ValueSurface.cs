using PdeBinaries.Markets;
using PdeBinaries.Products.TwoAsset;
using PdeBinaries.Solvers.TwoAsset;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>Today's value of a two-asset contract over a rectangle of spots, from a few PDE solves.</summary>
public sealed class ValueSurface
{
    private const int MostPoints = 250_000;

    private readonly double[] values;

    private ValueSurface(double[] firstSpots, double[] secondSpots, double[] values, double error, PriceStatus status)
    {
        this.values = values;
        FirstSpots = Array.AsReadOnly(firstSpots);
        SecondSpots = Array.AsReadOnly(secondSpots);
        Error = error;
        Status = status;
    }

    /// <summary>The first asset's spots.</summary>
    public IReadOnlyList<double> FirstSpots { get; }

    /// <summary>The second asset's spots.</summary>
    public IReadOnlyList<double> SecondSpots { get; }

    /// <summary>The largest error bar of any value.</summary>
    public double Error { get; }

    /// <summary>Ok, or inexact if the tolerance was not met everywhere.</summary>
    public PriceStatus Status { get; }

    /// <summary>The value at an index into <see cref="FirstSpots"/> and one into <see cref="SecondSpots"/>.</summary>
    public double this[int first, int second]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)first, (uint)FirstSpots.Count, nameof(first));
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(
                (uint)second,
                (uint)SecondSpots.Count,
                nameof(second)
            );
            return values[(first * SecondSpots.Count) + second];
        }
    }

    /// <summary>Values a contract at every pair of spots.</summary>
    /// <param name="contract">
    /// A rainbow, a basket, or an M-binary whose payoff and conditions each look at one date.
    /// </param>
    /// <param name="market">Two assets. Their own spots only set the size for the tolerance.</param>
    /// <param name="firstSpots">The first asset's spots.</param>
    /// <param name="secondSpots">The second asset's spots.</param>
    /// <param name="options">The tolerance, scheme, obstacle solver and grid. The method is always the PDE.</param>
    /// <exception cref="InvalidInputException">
    /// A spot is not positive, or the PDE cannot price the contract.
    /// </exception>
    public static ValueSurface Of(
        Contract contract,
        MultiAssetMarket market,
        IEnumerable<double> firstSpots,
        IEnumerable<double> secondSpots,
        PricingOptions? options = null
    )
    {
        var trade = new Trade(contract, market);
        options ??= PricingOptions.Default;
        double[] first = Spots(firstSpots, "first_spots");
        double[] second = Spots(secondSpots, "second_spots");
        long pairs = (long)first.Length * second.Length;
        if (pairs > MostPoints)
        {
            throw new InvalidInputException(
                "second_spots",
                Invariant($"make {pairs} pairs with first_spots, more than the limit of {MostPoints}")
            );
        }

        if (market.Spots.Count != 2)
        {
            throw new InvalidInputException("spots", "a value surface needs exactly two assets");
        }

        if (TwoAssetEngine.Pose(trade, options.Tolerance, options.Choice) is not { } problem)
        {
            throw new InvalidInputException(
                "dates",
                "a value surface needs the payoff and each condition to look at a single date"
            );
        }

        Pair[] logSpots = [.. first.SelectMany(_ => second, (one, other) => new Pair(Math.Log(one), Math.Log(other)))];
        TwoAssetProblem everywhere = problem with { LogSpots = logSpots, JudgedSpots = logSpots.Length };
        TwoAssetSolution solution = TwoAssetEngine.Solve(everywhere, options.Grid);

        // The sum is finite only if every value is.
        ErrorGoal goal = TwoAssetEngine.GoalOf(trade, options);
        var worst = PriceResult.OfPde(solution.Values.Sum(), solution.Errors.Max(), goal, solution.Shortfall);
        return worst.HasValue
            ? new(first, second, solution.Values, worst.Error, worst.Status)
            : throw new InvalidInputException("spots", worst.Message!);
    }

    private static double[] Spots(IEnumerable<double> spots, string field) =>
        Require.NotEmpty(Require.Each(spots, field, Require.Positive), field);
}
