using System.Runtime.Intrinsics;

namespace PdeBinaries.Analytic.American;

/// <summary>Where Newton's method starts on a panel that no coarser solution covers. No result depends on it.</summary>
internal static class FirstGuess
{
    /// <summary>
    /// A boundary leaves a zero of the carry at this many deviations (Evans, Kuske and Keller, 2002).
    /// </summary>
    private const double DeviationsFromZeroCarry = 0.639;

    /// <summary>The weight of the carry against a kink's time value, fitted to the boundaries of usual puts.</summary>
    private const double CarryWeight = 3.5;

    /// <summary>The distances at the nodes of the boundary's next panel.</summary>
    public static Lanes For(UnitPut put, FreeBoundary boundary, Lanes roots) =>
        boundary.Panels is [.., BoundaryPanel last] ? Continuing(last, roots) : NearExpiry(put, boundary, roots);

    /// <summary>
    /// The holder waits while the normal tail that reaches the strike, or a rebate, is worth more than the carry.
    /// </summary>
    private static Lanes NearExpiry(UnitPut put, FreeBoundary boundary, Lanes roots)
    {
        Lanes deviations = put.Market.Volatility * roots;
        double carryAtStart = Math.Max(put.Carry(boundary.Start), 0);
        double carrySlope = Math.Abs(put.Market.Yield) * Math.Exp(boundary.Start);
        Lanes carried = (Vector512.Create(carryAtStart) + (carrySlope * deviations)) * roots * roots;

        Lanes Retreat(double level, Lanes atStake)
        {
            Lanes odds = atStake / (CarryWeight * carried);
            Lanes score = Vector512.Sqrt(Vector512.Log(Lanes.One + (odds * odds)));
            return (score * deviations) - Vector512.Create(Math.Abs(level - boundary.Start));
        }

        bool startsWithCarry = carryAtStart > carrySlope * deviations.ToScalar();
        Lanes distances = startsWithCarry ? default : DeviationsFromZeroCarry * deviations;
        bool waitsTowardsStrike = boundary.Side > 0 && boundary.Barrier > 0;
        if (waitsTowardsStrike)
        {
            distances = Vector512.MaxNative(distances, Retreat(level: 0, deviations));
        }

        if (boundary.HasBarrier)
        {
            double gainAtBarrier = boundary.PaidAtBarrier - Math.Max(UnitPut.Payoff(boundary.Barrier), 0);
            distances = Vector512.MaxNative(distances, Retreat(boundary.Barrier, Vector512.Create(gainAtBarrier)));
        }

        return distances;
    }

    /// <summary>The distance goes on as the power of z that it has at the last panel's end, which fades.</summary>
    private static Lanes Continuing(BoundaryPanel last, Lanes roots)
    {
        const int Final = BoundaryPanel.Nodes - 1;
        double rise = Math.Log(last.Last / last.Distances[Final - 1]);
        double power = rise / Math.Log(last.Roots.Upper / last.NodeRoots[Final - 1]);
        Lanes growth = Lanes.One - (Vector512.Create(last.Roots.Upper) / roots);
        return last.Last * Vector512.Exp(Math.Clamp(power, 0, 1) * growth);
    }
}
