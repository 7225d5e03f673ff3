using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PdeBinaries.Analytic.American;

/// <summary>
/// A put's early-exercise premium: the carry that it earns in its exercise region, integrated over time against the
/// density of the paths on which it is alive. The points are laid for one region, and also serve a bumped one.
/// </summary>
internal sealed class CarryIntegral
{
    /// <summary>The first piece ends when the nearest level is this many standard deviations away.</summary>
    private const double DeviationsAtFirst = 4;

    /// <summary>A level nearer than this many standard deviations is as good as the spot itself.</summary>
    private const double NearestLevel = 1e-13;

    /// <summary>A piece spans this many roots of the market's memory, so no drift crosses a level unseen.</summary>
    private const double MemoriesInPiece = 1.5;

    /// <summary>
    /// With a standard deviation of this many widths of a corridor, a path has stayed inside with a chance of
    /// exp(-pi^2 3^2 / 2), or 5e-20.
    /// </summary>
    private const double WidthsToExtinction = 3;

    /// <summary>An image this many standard deviations from the corridor adds nothing.</summary>
    private const double FarthestImage = 9;

    private readonly TimeQuadrature quadrature;

    /// <summary>Ranges of z over which the integrand is smooth, each with the index of its panel.</summary>
    private readonly List<(Interval Roots, int Panel)> ranges = [];

    public CarryIntegral(ExerciseRegion region, Fineness fineness)
    {
        UnitPut put = region.Put;
        double volatility = put.Market.Volatility;
        double nearest = double.PositiveInfinity;
        Interval today = region.Today;
        foreach (
            double level in (ReadOnlySpan<double>)
                [today.Lower, today.Upper, put.Barriers.Levels.Lower, put.Barriers.Levels.Upper]
        )
        {
            nearest = Math.Min(nearest, Math.Abs(level - put.LogSpot));
        }

        double sharpest = Math.Max(nearest / (DeviationsAtFirst * volatility), NearestLevel * put.RootOfActiveLife);
        double widest = MemoriesInPiece * put.Market.RootOfMemory;
        quadrature = new(fineness.PieceLength * sharpest, fineness.PieceLength * widest, fineness.Parts);

        bool mayCross = double.IsFinite(put.LastRegion.Lower) || put.Barriers.KnockIn;
        for (int index = 0; index < region.Panels.Count; index++)
        {
            Interval panel = region.Panels[index];
            double from = panel.Lower;
            foreach (double crossing in mayCross ? region.Crossings(panel) : [])
            {
                ranges.Add((new(from, crossing), index));
                from = crossing;
            }

            ranges.Add((new(from, panel.Upper), index));
        }
    }

    /// <summary>The premium and its derivatives in the log-price, without an error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Jet Over(ExerciseRegion region)
    {
        UnitPut put = region.Put;
        bool hasBarriers = !put.Barriers.AreNone;
        Lanes value = default;
        Lanes slope = default;
        Lanes curvature = default;
        foreach ((Interval roots, int panel) in ranges)
        {
            foreach (TimeQuadrature.Piece piece in quadrature.Over(roots, Vector512.Create(Math.Sqrt(put.Expiry))))
            {
                TimeQuadrature.Points points = piece.AllPoints();
                var edges = new Edges(EndAt(region.Lower, panel, points), EndAt(region.Upper, panel, points));
                HalfLine earned = hasBarriers
                    ? WithBarriers(put, edges, points.RootOfWait)
                    : Between(put.Market, FromSpot(put), edges, points.RootOfWait);
                value += points.Weight * earned.Value;
                slope += points.Weight * earned.Slope;
                curvature += points.Weight * earned.Curvature;
            }
        }

        return new(Vector512.Sum(value), Vector512.Sum(slope), Vector512.Sum(curvature), Error: 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes EndAt(FreeBoundary end, int panel, in TimeQuadrature.Points points) =>
        end.LogPrices(end.Panels.Count == 0 ? default : end.Panels[panel].At(points.RootOfLife));

    private static Source FromSpot(UnitPut put) => Source.At(Vector512.Create(put.LogSpot), takesAbove: false);

    /// <summary>The carry between two edges; none where they have crossed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static HalfLine Between(in FlatMarket market, in Source source, in Edges edges, Lanes rootOfWait)
    {
        var carry = LinearAmount.CarryOfPut(market);
        var toUpper = HalfLine.Of(market, carry, source, edges.Upper, rootOfWait, needsValue: true);
        if (double.IsInfinity(edges.Lower.ToScalar()))
        {
            return toUpper;
        }

        Lanes lower = Vector512.MinNative(edges.Lower, edges.Upper);
        return toUpper - HalfLine.Of(market, carry, source, lower, rootOfWait, needsValue: true);
    }

    /// <summary>The paths that have knocked in are all of them, less those that have touched nothing.</summary>
    private static HalfLine WithBarriers(UnitPut put, Edges edges, Lanes rootOfWait)
    {
        HalfLine untouched = Untouched(put, edges.Within(put.Barriers.Levels), rootOfWait);
        return put.Barriers.KnockIn ? Between(put.Market, FromSpot(put), edges, rootOfWait) - untouched : untouched;
    }

    /// <summary>By images: the start mirrored in each barrier, and both shifted by twice a corridor's width.</summary>
    private static HalfLine Untouched(UnitPut put, Edges edges, Lanes rootOfWait)
    {
        FlatMarket market = put.Market;
        Interval corridor = put.Barriers.Levels;
        double x = put.LogSpot;
        double firstDeviation = market.Volatility * rootOfWait.ToScalar();
        if (firstDeviation > WidthsToExtinction * corridor.Width)
        {
            return default;
        }

        double tilt = market.Tilt;
        HalfLine From(double image) =>
            Between(market, Source.Image(Vector512.Create(x), Vector512.Create(image), tilt), edges, rootOfWait);

        double reach = FarthestImage * market.Volatility * rootOfWait[Lanes.Count - 1];
        HalfLine ImagesBeyond(double barrier, double outwards)
        {
            if (double.IsInfinity(barrier))
            {
                return default;
            }

            double mirrored = (2 * barrier) - x;
            HalfLine images = From(mirrored).Mirrored(tilt);
            for (double shift = 2 * corridor.Width; shift < reach + (2 * corridor.Width); shift += 2 * corridor.Width)
            {
                images -= From(x + (outwards * shift)) - From(mirrored + (outwards * shift)).Mirrored(tilt);
            }

            return images;
        }

        return From(x) - ImagesBeyond(corridor.Lower, outwards: -1) - ImagesBeyond(corridor.Upper, outwards: 1);
    }

    private readonly record struct Edges(Lanes Lower, Lanes Upper)
    {
        public Edges Within(Interval range)
        {
            Lanes lowest = Vector512.Create(range.Lower);
            Lanes highest = Vector512.Create(range.Upper);
            return new(Vector512.Clamp(Lower, lowest, highest), Vector512.Clamp(Upper, lowest, highest));
        }
    }
}
