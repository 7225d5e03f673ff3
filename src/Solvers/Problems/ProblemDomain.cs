using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Induction;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Operators;
using static System.FormattableString;

namespace PdeBinaries.Solvers.Problems;

/// <summary>The grid's ends for a user's problem, and the range within which its solution may be read.</summary>
/// <param name="Low">The lower end.</param>
/// <param name="High">The upper end.</param>
/// <param name="Readable">Where no end that the user left out can be felt.</param>
/// <param name="Points">The points that the user named, and the market's spot.</param>
internal sealed record ProblemDomain(Edge Low, Edge High, Bounds Readable, double[] Points)
{
    /// <summary>The solution may be read this many standard deviations beyond the points named.</summary>
    private const double ReadableDeviations = 3;

    /// <summary>The chance of reaching an end that was left out. It is below any tolerance that can be met.</summary>
    private const double ChanceOfReachingEnd = 1e-13;

    private const double LeastMargin = 1e-3;

    private static readonly Boundary FarAway = new LinearBoundary(curvaturePerSlope: 1, isFarAway: true);

    public double Width => High.Position - Low.Position;

    /// <exception cref="InvalidInputException">
    /// A boundary is missing, and the operator has no market to set it.
    /// </exception>
    public static ProblemDomain Of(ProblemTerms terms)
    {
        Market? market = terms.Equation.Market;
        double[] points = market is null ? terms.Nodes : [.. terms.Nodes, Math.Log(market.Spot)];
        if (terms is { Lower: { } lower, Upper: { } upper })
        {
            return new(lower, upper, new(lower.Position, upper.Position), points);
        }

        if (market is null)
        {
            string missing = terms.Lower is null ? "lower_boundary" : "upper_boundary";
            throw new InvalidInputException(missing, "is required, unless the operator is BlackScholes.InLogSpot");
        }

        double[] named =
        [
            .. points,
            .. new[] { terms.Lower, terms.Upper }.OfType<Edge>().Select(edge => edge.Position),
        ];
        var dynamics = new Dynamics(market, terms.Expiry);
        double deviation = dynamics.Deviation();
        double margin = Math.Max(ReadableDeviations * deviation, LeastMargin);
        var readable = new Bounds(
            terms.Lower?.Position ?? (named.Min() - margin),
            terms.Upper?.Position ?? (named.Max() + margin)
        );

        // The price may jump before it diffuses, or after.
        Bounds reach = WithJumps(Reach(dynamics, WithJumps(readable, terms)), terms);
        return new(terms.Lower ?? new(reach.Low, FarAway), terms.Upper ?? new(reach.High, FarAway), readable, points);
    }

    public bool IsReadable(double x) => x >= Readable.Low && x <= Readable.High;

    public void RequireReadable(double x)
    {
        if (!IsReadable(x))
        {
            bool isOnOpenSide = (x < Readable.Low ? Low : High).Condition == FarAway;
            string advice = isOnOpenSide ? "; name it in WithNodesAt, and the grid will reach it" : "";
            throw new InvalidInputException(
                "x",
                Invariant($"must be from {Readable.Low} to {Readable.High}, but is {x}{advice}")
            );
        }
    }

    /// <summary>Widens a range by all that its ends can jump.</summary>
    private static Bounds WithJumps(Bounds range, ProblemTerms terms)
    {
        // A price that a dividend takes to nothing is followed down to about a millionth.
        const double LongestFall = 14;
        double lowest = range.Low - LongestFall;
        foreach (ConnectingCondition condition in terms.Conditions.OrderBy(condition => condition.Date))
        {
            if (condition.Destination is { } destination)
            {
                double low = Math.Max(destination(range.Low), lowest);
                double high = Math.Max(destination(range.High), lowest);
                range = range.Union(new(Math.Min(low, high), Math.Max(low, high)));
            }
        }

        return range;
    }

    /// <summary>All that the price can reach from a range, as the products' own truncated domain finds it.</summary>
    private static Bounds Reach(Dynamics dynamics, Bounds start)
    {
        double logSpot = Math.Log(dynamics.Market.Spot);
        ClaimSummary cashAndShares = Payment.Gap(1, dynamics.Market.Spot).Summary;
        double low = start.Low - logSpot;
        double high = start.High - logSpot;
        double allowed = ChanceOfReachingEnd * ValueBound.Of(dynamics, cashAndShares, low, high);
        var domain = new TruncatedDomain(dynamics, cashAndShares, low, high, allowed);
        var reach = new Bounds(low, high);
        for (double time = 0; time < dynamics.Horizon; time = dynamics.NextKnot(time, dynamics.Horizon))
        {
            reach = reach.Union(domain.Over(time, dynamics.NextKnot(time, dynamics.Horizon)));
        }

        return new(reach.Low + logSpot, reach.High + logSpot);
    }
}
