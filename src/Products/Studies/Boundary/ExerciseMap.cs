using PdeBinaries.Markets;
using PdeBinaries.Products.TwoAsset;
using PdeBinaries.Solvers.TwoAsset;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>A range of the first asset's prices in which the holder exercises, with the second at one price.</summary>
/// <param name="SecondSpot">The second asset's price.</param>
/// <param name="Range">
/// The time and the range. An end beyond the map is open. The error is a cell along the first asset's axis, so it is
/// too small where the boundary runs nearly that way.
/// </param>
public readonly record struct ExerciseSlice(double SecondSpot, ExerciseRange Range);

/// <summary>
/// The exercise region of an American rainbow or basket on two assets, at a few times, over a rectangle of prices.
/// </summary>
public sealed class ExerciseMap
{
    private const int SpotsEachWay = 241;
    private const int UsualNodes = 701;
    private const int FewestNodes = 50;
    private const int NodesPerStep = 4;
    private const int MostTimes = 24;

    // The map reaches this many standard deviations beyond the spots and the strike, within limits in log-price.
    private const double MarginInDeviations = 2.5;
    private const double LeastMargin = 0.02;
    private const double WidestMargin = 0.8;

    /// <summary>A strike or the other spot is left off an axis if it is more than this many times further.</summary>
    private const double FarthestRatio = 4;

    private const double GridTolerance = 1e-7;

    private static readonly double[] UsualSharesOfLife = [0, 0.5, 0.9];

    private ExerciseMap(PriceStatus status, string? message)
    {
        Status = status;
        Message = message;
    }

    /// <summary>Ok, or why there is no map.</summary>
    public PriceStatus Status { get; }

    /// <summary>Why the status is not ok, or what else a reader must know.</summary>
    public string? Message { get; }

    /// <summary>The times looked at, in rising order.</summary>
    public IReadOnlyList<double> Times { get; private init; } = [];

    /// <summary>The first asset's prices looked at, in even steps.</summary>
    public IReadOnlyList<double> FirstSpots { get; private init; } = [];

    /// <summary>The second asset's.</summary>
    public IReadOnlyList<double> SecondSpots { get; private init; } = [];

    /// <summary>The region, by time, then by the second asset's price, then by the first's.</summary>
    public IReadOnlyList<ExerciseSlice> Slices { get; private init; } = [];

    /// <summary>Finds the region of an option that is still alive, from one grid for each time.</summary>
    /// <param name="trade">An American rainbow or basket on two assets.</param>
    /// <param name="times">
    /// Up to 24 times; by default today, and when a half and nine tenths of the life have gone.
    /// </param>
    /// <param name="options">
    /// The scheme, the obstacle solver and the grid, which has 701 nodes each way by default.
    /// </param>
    /// <exception cref="InvalidInputException">
    /// A time is negative, there are too many, or the grid is too large.
    /// </exception>
    public static ExerciseMap Of(Trade trade, IEnumerable<double>? times = null, PricingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(trade);
        Contract option = trade.Contract;
        if (trade.MultiAssetMarket is not { Spots.Count: 2 } market || option.AmericanAfter(0) is null)
        {
            return new(PriceStatus.Unsupported, "only an American option on two assets has a map of its exercise");
        }

        IEnumerable<double> wanted = times ?? UsualSharesOfLife.Select(share => share * option.Expiry);
        double[] asked = [.. Require.Each(wanted, "at", Require.Date).Distinct().Order()];
        if (asked.Length > MostTimes)
        {
            throw new InvalidInputException("at", Invariant($"takes up to {MostTimes} times on two assets"));
        }

        double[] inLife = Array.FindAll(asked, time => time <= option.Expiry);
        double[] first = Axis(option, market, asset: 0);
        double[] second = Axis(option, market, asset: 1);
        ExerciseSlice[] slices =
        [
            .. inLife.SelectMany(time =>
                SlicesAt(
                    time,
                    new(option.AmericanAfter(time)!, market.WithEach(asset => asset.From(time))),
                    first,
                    second,
                    options ?? PricingOptions.Default
                )
            ),
        ];
        string? note =
            inLife.Length < asked.Length
                ? Invariant($"{asked[inLife.Length]} is after expiry, so it has no range")
                : null;
        return new(
            PriceStatus.Ok,
            note ?? (slices is [] ? "at these times the holder exercises nowhere on the map" : null)
        )
        {
            Times = Array.AsReadOnly(inLife),
            FirstSpots = Array.AsReadOnly(first),
            SecondSpots = Array.AsReadOnly(second),
            Slices = Array.AsReadOnly(slices),
        };
    }

    private static double LargerDeviation(MultiAssetMarket market, double expiry) =>
        market.Assets.Max(asset => PriceLevel.Deviation(asset, expiry));

    private static double[] Axis(Contract option, MultiAssetMarket market, int asset)
    {
        double spot = market.Spots[asset];
        double deviation = LargerDeviation(market, option.Expiry);
        double room = Math.Exp(Math.Clamp(MarginInDeviations * deviation, LeastMargin, WidestMargin));
        double[] shown =
        [
            .. market
                .Spots.Concat(option.Levels.Where(level => level.Name == "strike").Select(level => level.Price))
                .Where(price => price < FarthestRatio * spot && spot < FarthestRatio * price),
        ];
        double lowest = shown.Min() / room;
        double highest = shown.Max() * room;
        return
        [
            .. Enumerable.Range(0, SpotsEachWay).Select(i => double.Lerp(lowest, highest, i / (SpotsEachWay - 1.0))),
        ];
    }

    private static IEnumerable<ExerciseSlice> SlicesAt(
        double time,
        Trade later,
        double[] first,
        double[] second,
        PricingOptions options
    )
    {
        Pair[] logSpots = [.. second.SelectMany(_ => first, (other, one) => new Pair(Math.Log(one), Math.Log(other)))];
        TwoAssetProblem problem = TwoAssetEngine.Pose(later, GridTolerance, options.Choice)! with
        {
            LogSpots = logSpots,
        };
        int nodes = options.Grid?.Nodes ?? DefaultNodes(problem, options);
        (bool[] isExercised, double cell) = problem.ExerciseOnGrid(
            nodes,
            options.Grid?.Steps ?? (nodes / NodesPerStep)
        );
        double logCell = cell * LargerDeviation(later.MultiAssetMarket!, later.Contract.Expiry);
        for (int row = 0; row < second.Length; row++)
        {
            foreach (
                (double? lower, double? upper) in Runs(first, column => isExercised[(row * first.Length) + column])
            )
            {
                double error = first[1] - first[0] + (logCell * (upper ?? lower ?? 0));
                yield return new(second[row], new(time, lower, upper, error));
            }
        }
    }

    /// <summary>Assets that move as one need many more steps, and so get fewer nodes.</summary>
    private static int DefaultNodes(TwoAssetProblem problem, PricingOptions options)
    {
        int nodes = options.NamesPdeSettings ? UsualNodes / 3 : UsualNodes;
        while (nodes > FewestNodes && !problem.Affords(nodes, nodes / NodesPerStep))
        {
            nodes /= 3;
        }

        return nodes;
    }

    /// <summary>The runs of spots that meet a condition, with each end halfway to the next spot, or open.</summary>
    private static IEnumerable<(double? Lower, double? Upper)> Runs(double[] spots, Func<int, bool> meets)
    {
        double? Before(int index) => index > 0 && index < spots.Length ? (spots[index - 1] + spots[index]) / 2 : null;

        for (int index = 0; index < spots.Length; index++)
        {
            int start = index;
            while (index < spots.Length && meets(index))
            {
                index++;
            }

            if (index > start)
            {
                yield return (Before(start), Before(index));
            }
        }
    }
}
