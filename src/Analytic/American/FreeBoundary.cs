using System.Runtime.Intrinsics;

namespace PdeBinaries.Analytic.American;

/// <summary>
/// One end of a put's exercise region, as a function of z, the root of the life left. A holder who waits beyond it
/// cannot reach the other end without exercising, so each end solves a problem of its own (Andersen and Lake, "Fast
/// American option pricing: the double-boundary case", Wilmott, 2021).
/// </summary>
internal sealed class FreeBoundary
{
    /// <summary>A rebate within this of the payoff is the same amount, but for rounding.</summary>
    private const double RebateRounding = 1e-14;

    private FreeBoundary(UnitPut put, double side)
    {
        bool isUpper = side > 0;
        Side = side;
        Start = isUpper ? put.LastRegion.Upper : put.LastRegion.Lower;
        Barrier = isUpper ? put.Barriers.Alive.Upper : put.Barriers.Alive.Lower;
        Rebate = isUpper ? put.Barriers.UpperRebate : put.Barriers.LowerRebate;
    }

    /// <summary>1 for the upper end, above which the holder waits, and -1 for the lower.</summary>
    public double Side { get; }

    /// <summary>Its log-price at expiry.</summary>
    public double Start { get; }

    /// <summary>The knock-out on the side where the holder waits; infinite if there is none.</summary>
    public double Barrier { get; }

    public bool HasBarrier => double.IsFinite(Barrier);

    /// <summary>The holder exercises an instant before the barrier, unless its rebate is more.</summary>
    public double PaidAtBarrier => Math.Max(Rebate, UnitPut.Payoff(Barrier));

    /// <summary>False for an open end, and for one that stays on a barrier because nothing is gained there.</summary>
    public bool Moves => double.IsFinite(Start) && (Start != Barrier || RebateBeatsExercise);

    /// <summary>The panels solved so far, from expiry back.</summary>
    public List<BoundaryPanel> Panels { get; } = [];

    /// <summary>The distance that the last panel reaches.</summary>
    public double LastDistance => Panels.Count > 0 ? Panels[^1].Last : 0;

    private double Rebate { get; }

    private bool RebateBeatsExercise => Rebate > UnitPut.Payoff(Barrier) + RebateRounding;

    public static FreeBoundary Upper(UnitPut put) => new(put, side: 1);

    public static FreeBoundary Lower(UnitPut put) => new(put, side: -1);

    public Lanes LogPrices(Lanes distances) => Vector512.Create(Start) - (Side * distances);

    /// <summary>Its log-price at a z that the panels cover.</summary>
    public double At(double root) =>
        Panels.Count == 0 ? Start : LogPrices(DistancesAt(Vector512.Create(root))).ToScalar();

    /// <summary>Its distance from the start at each z, from the panel that holds that z or else the last.</summary>
    public Lanes DistancesAt(Lanes roots)
    {
        Lanes distances = default;
        foreach (BoundaryPanel panel in Panels)
        {
            Lanes isReached = Vector512.GreaterThan(roots, Vector512.Create(panel.Roots.Lower));
            distances = Vector512.ConditionalSelect(isReached, panel.At(roots), distances);
        }

        return distances;
    }
}
