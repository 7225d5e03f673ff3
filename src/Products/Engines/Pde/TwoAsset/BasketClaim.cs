using PdeBinaries.Markets;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products.TwoAsset;

/// <summary>
/// A basket on two assets as legs and conditions. Of its three amounts one has a sign to itself, and the log-prices at
/// which that outweighs the other two are a convex region. That is taken as the polygon of its tangents. The payoff
/// vanishes on the edge, so the error goes with the square of the gap between the two.
/// </summary>
internal static class BasketClaim
{
    /// <summary>The polygon may take this share of the allowed error.</summary>
    private const double ShareOfAllowed = 0.02;

    private const int FewestGaps = 32;
    private const int MostGaps = 2048;

    /// <summary>The mean square of a gap between tangents is under this share of the square of the widest.</summary>
    private const double MeanSquareOfGap = 0.25;

    public static TwoAssetClaim Of(Basket basket, MultiAssetMarket market, double allowed)
    {
        double sign = basket.Type.Sign();
        double expiry = basket.Expiry;
        var payoff = new BasketExercise(sign * new Pair(basket.Weights[0], basket.Weights[1]), -sign * basket.Strike);
        Leg[] amounts =
        [
            new(payoff.Shares.First, Pair.Unit(0), []),
            new(payoff.Shares.Second, Pair.Unit(1), []),
            new(payoff.Cash, default, []),
        ];
        Leg[] received = Array.FindAll(amounts, leg => leg.Amount > 0);
        Leg[] paid = Array.FindAll(amounts, leg => leg.Amount < 0);
        var claim = new TwoAssetClaim(received, expiry, expiry, [], basket.IsAmerican ? payoff : null);
        if (received.Length == 0 || paid.Length == 0)
        {
            return received.Length > 0 ? claim : claim with { Legs = [new(Amount: 0, default, [])] };
        }

        Leg[] both = [.. received, .. paid];
        (Leg lone, Leg[] others) = received.Length == 1 ? (received[0], paid) : (paid[0], received);
        var coordinates = Coordinates.Of(market, expiry, new(Math.Log(market.Spots[0]), Math.Log(market.Spots[1])));
        double share = ShareOfAllowed * allowed / coordinates.Bound(claim with { Legs = both });
        (int gaps, double error) = others.Length == 1 ? (0, 0) : Gaps(lone, others, coordinates, expiry, share);
        IEnumerable<double> places = Enumerable.Range(0, gaps).Select(tangent => (double)tangent / gaps).Append(1);
        Condition[] outweighs = [.. places.Select(place => Tangent(lone, others, place, expiry))];

        // Where a lone payment outweighs the rest, the holder takes none of them.
        Leg[] legs =
            lone.Amount > 0
                ? [.. both.Select(leg => leg with { Conditions = outweighs })]
                : [.. both, .. both.Select(leg => new Leg(-leg.Amount, leg.Powers, outweighs))];
        return claim with { Legs = legs, EdgeError = error };
    }

    /// <summary>
    /// A sum a + b is the largest of (a / p)^p (b / q)^q over p + q = 1. With p the squared sine of an angle, even
    /// steps of the angle leave equal gaps. The first and the last tangent are the asymptotes.
    /// </summary>
    /// <param name="lone">The amount that must outweigh the others.</param>
    /// <param name="others">One amount or two.</param>
    /// <param name="place">The angle, as a share of a right angle.</param>
    /// <param name="date">When they are read.</param>
    private static Condition Tangent(Leg lone, Leg[] others, double place, double date)
    {
        double first = Math.Pow(double.SinPi(place / 2), 2);
        Pair powers = lone.Powers;
        double logLevel = -Math.Log(Math.Abs(lone.Amount));
        foreach ((Leg other, double part) in others.Zip([first, 1 - first]).Where(pair => pair.Second > 0))
        {
            powers -= part * other.Powers;
            logLevel += part * Math.Log(Math.Abs(other.Amount) / part);
        }

        return new(date, powers, logLevel);
    }

    /// <summary>
    /// The fewest gaps between tangents whose error is within a share of the claim's bound, and that error. A path ends
    /// in the gap with a chance of its width times the density there, and then loses half its width on average.
    /// </summary>
    private static (int Count, double Error) Gaps(
        Leg lone,
        Leg[] others,
        Coordinates coordinates,
        double expiry,
        double share
    )
    {
        // The tangents' loadings lie on the segment between these two, and the quietest is nearest the origin.
        Pair start = coordinates.Loading(lone.Powers - others[0].Powers);
        Pair along = coordinates.Loading(others[0].Powers - others[1].Powers);
        double nearest = along == default ? 0 : Math.Clamp(-start.Dot(along) / along.Dot(along), 0, 1);
        double density = 1 / ((start + (nearest * along)).Length * Math.Sqrt(Math.Tau * expiry));
        double ErrorOf(int gaps)
        {
            double gap = Math.Pow(Math.PI / (2 * gaps), 2) / 2;
            return Math.Min(gap, MeanSquareOfGap * gap * gap * density / 2);
        }

        int count = FewestGaps;
        while (count < MostGaps && ErrorOf(count) > share)
        {
            count = Math.Min(count * 5 / 4, MostGaps);
        }

        return (count, ErrorOf(count));
    }
}
