using PdeBinaries.Markets;
using PdeBinaries.Products.TwoAsset;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products;

/// <summary>Today's value of a two-asset contract over a rectangle of spots, from a few PDE solves.</summary>
public sealed class ValueSurface
{
    private const int MostPoints = 250_000;

    private readonly double[] values;

    private ValueSurface(double[] firstSpots, double[] secondSpots, double[] values, double error, PriceStatus status) =>
        (FirstSpots, SecondSpots, this.values, Error, Status) = (Array.AsReadOnly(firstSpots), Array.AsReadOnly(secondSpots), values, error, status);

    /// <summary>The first asset's spots.</summary>
    public IReadOnlyList<double> FirstSpots { get; }

    /// <summary>The second asset's spots.</summary>
    public IReadOnlyList<double> SecondSpots { get; }

    /// <summary>A bound on the error of every value.</summary>
    public double Error { get; }

    /// <summary>Ok, or inexact if the work limit came before the tolerance was met everywhere.</summary>
    public PriceStatus Status { get; }

    /// <summary>The value at an index into <see cref="FirstSpots"/> and one into <see cref="SecondSpots"/>.</summary>
    public double this[int first, int second] => (uint)first < FirstSpots.Count && (uint)second < SecondSpots.Count
        ? values[(first * SecondSpots.Count) + second]
        : throw new ArgumentOutOfRangeException((uint)first < FirstSpots.Count ? nameof(second) : nameof(first));

    /// <summary>Values a contract at every pair of spots.</summary>
    /// <param name="contract">A rainbow, or an M-binary whose payoff and conditions each look at a single date.</param>
    /// <param name="market">Two assets. Their own spots only set the size of which the tolerance is a fraction.</param>
    /// <param name="firstSpots">The first asset's spots.</param>
    /// <param name="secondSpots">The second asset's spots.</param>
    /// <param name="options">The tolerance, scheme, obstacle solver and grid. The method is always the PDE.</param>
    /// <exception cref="InvalidInputException">A spot is not positive, or the two-asset PDE cannot price the contract.</exception>
    public static ValueSurface Of(Contract contract, MultiAssetMarket market, IEnumerable<double> firstSpots, IEnumerable<double> secondSpots, PricingOptions? options = null)
    {
        var trade = new Trade(contract, market);
        options ??= PricingOptions.Default;
        double[] first = Spots(firstSpots, "first_spots"), second = Spots(secondSpots, "second_spots");
        if (first.Length * second.Length > MostPoints)
        {
            throw new InvalidInputException("second_spots", FormattableString.Invariant($"make {first.Length * second.Length} pairs with first_spots, more than the limit of {MostPoints}"));
        }

        TwoAssetProblem problem = TwoAssetEngine.Pose(trade, options) ?? throw (market.Spots.Count == 2
            ? new InvalidInputException("dates", "a value surface needs the payoff and each condition to look at a single date")
            : new InvalidInputException("spots", "a value surface needs exactly two assets"));
        Pair[] logSpots = [.. first.SelectMany(_ => second, (one, other) => new Pair(Math.Log(one), Math.Log(other)))];
        TwoAssetSolution solution = TwoAssetEngine.Solve(problem with { LogSpots = logSpots, Judged = logSpots.Length }, options);
        PriceResult worst = PriceResult.Of(PricingMethod.Pde, solution.Values.Sum(), solution.Errors.Max(), TwoAssetEngine.Allowed(problem, options));
        return worst.HasValue ? new(first, second, solution.Values, worst.Error, worst.Status) : throw new InvalidInputException("spots", worst.Message!);
    }

    private static double[] Spots(IEnumerable<double> spots, string field) => Require.NotEmpty(Require.Each(spots, field, Require.Positive), field);
}
