using System.Runtime.Intrinsics;

namespace PdeBinaries.Analytic.American;

/// <summary>
/// Solves an <see cref="ExerciseRegion"/> panel by panel from expiry. A boundary leaves expiry like z sqrt(-ln z), so
/// the panels grow geometrically.
/// </summary>
/// <param name="put">A put whose <see cref="UnitPut.LastRegion"/> is not empty.</param>
/// <param name="fineness">How finely to solve.</param>
/// <param name="coarser">An earlier solve to start from, if there is one.</param>
internal readonly struct PanelMarch(UnitPut put, Fineness fineness, ExerciseRegion? coarser)
{
    /// <summary>A panel that is rough, or cannot be solved, is halved: up to this many times in all.</summary>
    private const int MostHalvings = 100;

    /// <summary>No panel is made shorter than this share of its z, unless it cannot be solved.</summary>
    private const double NarrowestPanel = 0.03;

    /// <summary>A boundary feels a strike, a barrier or the other end from this many standard deviations.</summary>
    private const double FeltDeviations = 5;

    /// <summary>A level shortens the first panel to no less than this share; less moves the price too little.</summary>
    private const double LeastShareOfLife = 0.03;

    /// <summary>A quadrature's first piece spans this many roots of the market's memory.</summary>
    private const double MemoriesInPiece = 2;

    /// <summary>A move of more standard deviations than this never ends Newton's method.</summary>
    private const double LargestLastMove = 0.05;

    /// <summary>The last panel ends at this multiple of the z at which the ends meet.</summary>
    private const double PastMeeting = 1.01;

    /// <summary>A quadrature whose first piece had no length would never end.</summary>
    private const double ClosestToBarrier = 1e-15;

    private readonly ExerciseRegion region = new(put);

    /// <summary>The root of the part of the active life before the ends can meet.</summary>
    private double RootOfOpenLife => Math.Min(put.RootOfActiveLife, RootToFeel(put.LastRegion.Width));

    /// <summary>Null if Newton's method does not converge.</summary>
    public ExerciseRegion? Solve()
    {
        double rootOfExpiry = Math.Sqrt(put.Expiry);
        double longest = region.Moving is [] ? rootOfExpiry : fineness.FirstPanel * SmoothRoot();
        int halvings = 0;
        while (region.Reached < rootOfExpiry && !region.Today.IsEmpty)
        {
            var roots = new Interval(region.Reached, NextEnd(rootOfExpiry, longest));
            while (!TryPanel(roots))
            {
                roots = roots.LowerHalf;
                halvings++;
                if (halvings > MostHalvings)
                {
                    return null;
                }
            }

            if (region.Today.IsEmpty && !TryEndAtMeeting(roots))
            {
                return null;
            }

            longest = fineness.PanelRatio * region.Reached * (1 + NarrowestPanel);
        }

        return region;
    }

    private double RootToFeel(double distance) => distance / (FeltDeviations * put.Market.Volatility);

    /// <summary>The z up to which the ends feel no level but the one that they start from.</summary>
    private double SmoothRoot()
    {
        double smooth = RootOfOpenLife;
        double least = LeastShareOfLife * smooth;
        foreach (FreeBoundary end in region.Moving)
        {
            // The strike is at 0.
            foreach (double level in (ReadOnlySpan<double>)[0, end.Barrier])
            {
                double distance = end.Side * (level - end.Start);
                if (distance > 0)
                {
                    smooth = Math.Min(smooth, Math.Max(RootToFeel(distance), least));
                }
            }
        }

        return smooth;
    }

    /// <summary>Each panel ends a whole number of ratios before today, so that the last is no sliver.</summary>
    private double NextEnd(double rootOfExpiry, double longest)
    {
        double end = rootOfExpiry;
        while (end > longest)
        {
            end /= fineness.PanelRatio;
        }

        return end;
    }

    /// <summary>Once the ends have met, each may soon run away, so a panel that went on would be rough.</summary>
    private bool TryEndAtMeeting(Interval last)
    {
        double end = PastMeeting * region.Meeting(last);
        if (end >= last.Upper)
        {
            return true;
        }

        RemovePanel(last);
        return TryPanel(last with { Upper = end }) || TryPanel(last);
    }

    /// <summary>Adds a panel to each moving end, or else to none.</summary>
    private bool TryPanel(Interval roots)
    {
        region.Panels.Add(roots);
        foreach (FreeBoundary end in region.Moving)
        {
            if (!TryPanel(roots, end))
            {
                RemovePanel(roots);
                return false;
            }
        }

        return true;
    }

    private bool TryPanel(Interval roots, FreeBoundary end)
    {
        var panel = new BoundaryPanel(roots, end.LastDistance);
        panel.Distances =
            coarser?.Reached >= roots.Upper
                ? Vector512.Abs(coarser.EndLike(end).DistancesAt(panel.NodeRoots))
                : FirstGuess.For(put, end, panel.NodeRoots);
        panel.Quadrature = QuadratureFor(end, panel.Distances);
        end.Panels.Add(panel);

        double importance = ExerciseRegion.Importance(roots, RootOfOpenLife);
        double deviation = put.Market.Volatility * Math.Min(roots.Upper, put.RootOfActiveLife);
        double lastMove = deviation * Math.Min(fineness.LastMove / importance, LargestLastMove);
        bool isSolved = new SmoothFitEquation(put.Market, end).Solve(lastMove);

        // A boundary turns sharply where a level first comes within its reach. The first panel is always rough.
        bool mayBeShorter = roots.Lower > 0 && roots.Width > NarrowestPanel * roots.Upper;
        bool isRough = mayBeShorter && panel.LastTerm * importance > fineness.LastTerm * deviation;
        return isSolved && !isRough;
    }

    private void RemovePanel(Interval roots)
    {
        region.Panels.Remove(roots);
        foreach (FreeBoundary end in region.Moving)
        {
            end.Panels.RemoveAll(panel => panel.Roots == roots);
        }
    }

    private TimeQuadrature QuadratureFor(FreeBoundary end, Lanes distances)
    {
        double toBarrier = double.MaxNumber(Math.Abs(end.Barrier - end.Start) + distances.ToScalar(), ClosestToBarrier);
        double sharpest = Math.Min(MemoriesInPiece * put.Market.RootOfMemory, toBarrier / put.Market.Volatility);
        return new(fineness.PieceLength * sharpest, Widest: double.PositiveInfinity, fineness.Parts);
    }
}
