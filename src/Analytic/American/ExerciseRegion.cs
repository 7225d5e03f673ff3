using System.Runtime.Intrinsics;
using MathNet.Numerics.RootFinding;

namespace PdeBinaries.Analytic.American;

/// <summary>
/// A put's exercise region through its life: a range of log-prices whose ends are solved panel by panel, from expiry
/// back to today or until they meet. A boundary leaves expiry like z sqrt(-ln z), so the panels grow geometrically.
/// </summary>
internal sealed class ExerciseRegion
{
    /// <summary>
    /// A panel that is rough, or cannot be solved, is halved: up to this many times in a whole solve.
    /// </summary>
    private const int MostHalvings = 100;

    /// <summary>A rough panel is not halved below this share of its z.</summary>
    private const double NarrowestPanel = 0.03;

    /// <summary>A boundary feels a strike, a barrier or the other end from this many standard deviations.</summary>
    private const double FeltDeviations = 5;

    /// <summary>
    /// A level shortens the first panel to no less than this share, since less moves the price too little.
    /// </summary>
    private const double LeastShareOfLife = 0.03;

    /// <summary>A quadrature's first piece spans this many roots of the market's memory.</summary>
    private const double MemoriesInPiece = 2;

    /// <summary>A move of more standard deviations than this never ends Newton's method.</summary>
    private const double LargestLastMove = 0.05;

    /// <summary>The last panel ends at this multiple of the z at which the ends meet.</summary>
    private const double PastMeeting = 1.01;

    private const double CrossingAccuracy = 1e-9;

    private readonly FreeBoundary[] moving;

    private ExerciseRegion(UnitPut put)
    {
        Put = put;
        Lower = FreeBoundary.Lower(put);
        Upper = FreeBoundary.Upper(put);
        moving = Array.FindAll([Lower, Upper], end => end.Moves);
    }

    public UnitPut Put { get; }

    public FreeBoundary Lower { get; }

    public FreeBoundary Upper { get; }

    /// <summary>The range of z of each panel, which both ends share.</summary>
    public List<Interval> Panels { get; } = [];

    /// <summary>The root of the part of the put's life over which its region moves, or until it closes.</summary>
    public double RootOfActiveLife => Math.Min(Put.RootOfActiveLife, Reached);

    /// <summary>The region today; empty if its ends have met.</summary>
    public Interval Today => new(LastOf(Lower), LastOf(Upper));

    /// <summary>The root of the part of the active life before the ends can meet.</summary>
    private double RootOfOpenLife =>
        Math.Min(Put.RootOfActiveLife, Put.LastRegion.Width / (FeltDeviations * Put.Market.Volatility));

    private double Reached => Panels.Count > 0 ? Panels[^1].Upper : 0;

    /// <summary>Null if Newton's method does not converge.</summary>
    /// <param name="put">A put whose <see cref="UnitPut.LastRegion"/> is not empty.</param>
    /// <param name="fineness">How finely to solve.</param>
    /// <param name="coarser">An earlier solve to start from, if there is one.</param>
    public static ExerciseRegion? Solve(UnitPut put, Fineness fineness, ExerciseRegion? coarser)
    {
        var region = new ExerciseRegion(put);
        return region.March(fineness, coarser) ? region : null;
    }

    /// <summary>
    /// The region in a nearby market, by one step of Newton's method from this one on the same panels.
    /// </summary>
    public ExerciseRegion In(FlatMarket market)
    {
        var other = new ExerciseRegion(Put.In(market));
        other.Panels.AddRange(Panels);
        foreach (FreeBoundary known in moving)
        {
            FreeBoundary end = other.EndLike(known);
            var equation = new SmoothFitEquation(market, end);
            foreach (BoundaryPanel panel in known.Panels)
            {
                end.Panels.Add(
                    new(panel.Roots, end.LastDistance) { Distances = panel.Distances, Quadrature = panel.Quadrature }
                );
                equation.Step();
            }
        }

        return other;
    }

    /// <summary>
    /// How far the ends lie from those of a coarser solve, in standard deviations: the root of a mean square, in the
    /// panel where that counts most.
    /// </summary>
    public double CorrectionOf(ExerciseRegion coarser)
    {
        double largest = 0;
        foreach (FreeBoundary end in moving)
        {
            foreach (BoundaryPanel panel in end.Panels)
            {
                Lanes isCovered = Vector512.LessThanOrEqual(panel.NodeRoots, Vector512.Create(coarser.Reached));
                Lanes moves = isCovered & (panel.Distances - coarser.EndLike(end).DistancesAt(panel.NodeRoots));
                double deviation = Put.Market.Volatility * Math.Min(panel.Roots.Upper, RootOfActiveLife);
                double typical = Math.Sqrt(Vector512.Dot(moves, moves) / BoundaryPanel.Nodes) / deviation;
                largest = Math.Max(largest, typical * Importance(panel.Roots, RootOfActiveLife));
            }
        }

        return largest;
    }

    /// <summary>The z within a range at which the ends meet or cross a barrier, and so the carry bends.</summary>
    public IEnumerable<double> Crossings(Interval roots)
    {
        List<Func<double, double>> gaps = [Gap];
        foreach (double level in (double[])[Put.Barriers.Levels.Lower, Put.Barriers.Levels.Upper])
        {
            gaps.AddRange(moving.Select<FreeBoundary, Func<double, double>>(end => root => end.At(root) - level));
        }

        bool ChangesSign(Func<double, double> gap) => gap(roots.Lower) * gap(roots.Upper) < 0;
        return gaps.Where(ChangesSign).Select(gap => RootOfZero(gap, roots)).Distinct().Order();
    }

    private static double RootOfZero(Func<double, double> gap, Interval roots) =>
        Brent.TryFindRoot(
            gap,
            roots.Lower,
            roots.Upper,
            CrossingAccuracy * roots.Upper,
            maxIterations: 100,
            out double root
        )
            ? root
            : roots.Upper;

    /// <summary>An early panel counts for less: it lasts z^2, and its standard deviation is as small as z.</summary>
    private static double Importance(Interval roots, double rootOfLife)
    {
        double share = Math.Min(roots.Upper / rootOfLife, 1);
        return share * share * share;
    }

    private static double LastOf(FreeBoundary end) => end.Start - (end.Side * end.LastDistance);

    private double Gap(double root) => Upper.At(root) - Lower.At(root);

    private FreeBoundary EndLike(FreeBoundary end) => end.Side > 0 ? Upper : Lower;

    private bool March(Fineness fineness, ExerciseRegion? coarser)
    {
        double rootOfExpiry = Math.Sqrt(Put.Expiry);
        double longest = moving.Length == 0 ? rootOfExpiry : fineness.FirstPanel * SmoothRoot();
        int halvings = 0;
        while (Reached < rootOfExpiry && !Today.IsEmpty)
        {
            double end = NextEnd(rootOfExpiry, longest, fineness.PanelRatio);
            while (!TryPanel(new(Reached, end), fineness, coarser))
            {
                end = (Reached + end) / 2;
                halvings++;
                if (halvings > MostHalvings)
                {
                    return false;
                }
            }

            if (Today.IsEmpty && !TryEndAtMeeting(fineness, coarser))
            {
                return false;
            }

            longest = fineness.PanelRatio * Reached;
        }

        return true;
    }

    /// <summary>Each panel ends a whole number of ratios before today, so that none is a sliver.</summary>
    private static double NextEnd(double rootOfExpiry, double longest, double ratio)
    {
        const double Rounding = 1e-9;
        double end = rootOfExpiry;
        while (end > (1 + Rounding) * longest)
        {
            end /= ratio;
        }

        return end;
    }

    /// <summary>Once the ends have met, each may soon run away, so a panel that went on would be rough.</summary>
    private bool TryEndAtMeeting(Fineness fineness, ExerciseRegion? coarser)
    {
        Interval last = Panels[^1];
        double end = PastMeeting * RootOfZero(Gap, last);
        if (end >= last.Upper)
        {
            return true;
        }

        RemovePanel(last);
        return TryPanel(new(last.Lower, end), fineness, coarser);
    }

    /// <summary>The z up to which the ends feel no level but the one that they start from.</summary>
    private double SmoothRoot()
    {
        double smooth = RootOfOpenLife;
        double least = LeastShareOfLife * smooth;
        double perDistance = 1 / (FeltDeviations * Put.Market.Volatility);
        foreach (FreeBoundary end in moving)
        {
            foreach (double level in (ReadOnlySpan<double>)[0, end.Barrier])
            {
                double distance = end.Side * (level - end.Start);
                smooth = distance > 0 ? Math.Min(smooth, Math.Max(distance * perDistance, least)) : smooth;
            }
        }

        return smooth;
    }

    /// <summary>Adds a panel to each moving end, or else to none.</summary>
    private bool TryPanel(Interval roots, Fineness fineness, ExerciseRegion? coarser)
    {
        Panels.Add(roots);
        double importance = Importance(roots, RootOfOpenLife);
        double lastMove = Math.Min(fineness.LastMove / importance, LargestLastMove);
        bool isCovered = coarser is not null && coarser.Reached >= roots.Upper;
        foreach (FreeBoundary end in moving)
        {
            var panel = new BoundaryPanel(roots, end.LastDistance);
            panel.Distances = isCovered
                ? Vector512.Abs(coarser!.EndLike(end).DistancesAt(panel.NodeRoots))
                : FirstGuess.For(Put, end, panel.NodeRoots);
            panel.Quadrature = QuadratureFor(end, panel.Distances, fineness);
            end.Panels.Add(panel);
            double deviation = Put.Market.Volatility * Math.Min(roots.Upper, Put.RootOfActiveLife);
            bool isSolved = new SmoothFitEquation(Put.Market, end).Solve(lastMove * deviation);

            // A boundary turns sharply where a level first comes within its reach. The first panel is always rough.
            bool mayBeShorter = roots.Lower > 0 && roots.Width > NarrowestPanel * roots.Upper;
            bool isRough = mayBeShorter && panel.LastTerm * importance > fineness.LastTerm * deviation;
            if (!isSolved || isRough)
            {
                RemovePanel(roots);
                return false;
            }
        }

        return true;
    }

    private void RemovePanel(Interval roots)
    {
        Panels.Remove(roots);
        foreach (FreeBoundary end in moving)
        {
            end.Panels.RemoveAll(panel => panel.Roots == roots);
        }
    }

    private TimeQuadrature QuadratureFor(FreeBoundary end, Lanes distances, Fineness fineness)
    {
        double toBarrier = Math.Abs(end.Barrier - end.Start) + distances.ToScalar();
        double sharpest = Math.Min(MemoriesInPiece * Put.Market.RootOfMemory, toBarrier / Put.Market.Volatility);
        return new(fineness.PieceLength * sharpest, Widest: double.PositiveInfinity, fineness.Parts);
    }
}
