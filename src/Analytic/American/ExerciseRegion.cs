using System.Runtime.Intrinsics;
using MathNet.Numerics.RootFinding;

namespace PdeBinaries.Analytic.American;

/// <summary>
/// A put's exercise region through its life: a range of log-prices, from expiry back to today or until its ends meet.
/// <see cref="PanelMarch"/> solves for it.
/// </summary>
internal sealed class ExerciseRegion
{
    private const double CrossingAccuracy = 1e-9;

    public ExerciseRegion(UnitPut put)
    {
        Put = put;
        Lower = FreeBoundary.Lower(put);
        Upper = FreeBoundary.Upper(put);
        Moving = Array.FindAll([Lower, Upper], end => end.Moves);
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

    /// <summary>The ends that are free boundaries.</summary>
    public FreeBoundary[] Moving { get; }

    /// <summary>The z that the panels reach.</summary>
    public double Reached => Panels.Count > 0 ? Panels[^1].Upper : 0;

    /// <summary>An early panel counts for less: it lasts z^2, and its standard deviation is as small as z.</summary>
    public static double Importance(Interval roots, double rootOfLife)
    {
        double share = Math.Min(roots.Upper / rootOfLife, 1);
        return share * share * share;
    }

    /// <summary>This region's end on the same side as another's.</summary>
    public FreeBoundary EndLike(FreeBoundary end) => end.Side > 0 ? Upper : Lower;

    /// <summary>The z at which the ends meet, within a range in which they do.</summary>
    public double Meeting(Interval roots) => RootOfZero(Gap, roots);

    /// <summary>
    /// The region in a nearby market, by one step of Newton's method from this one on the same panels.
    /// </summary>
    public ExerciseRegion In(FlatMarket market)
    {
        var other = new ExerciseRegion(Put.In(market));
        other.Panels.AddRange(Panels);
        foreach (FreeBoundary known in Moving)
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
        foreach (FreeBoundary end in Moving)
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
            gaps.AddRange(Moving.Select<FreeBoundary, Func<double, double>>(end => root => end.At(root) - level));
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

    private static double LastOf(FreeBoundary end) => end.Start - (end.Side * end.LastDistance);

    private double Gap(double root) => Upper.At(root) - Lower.At(root);
}
