namespace PdeBinaries.Analytic.Piecewise;

/// <summary>
/// Where each of two values is the greater. There may be no critical price, one or several. The difference is cut into
/// monotone stretches, so two close roots are not missed, and a lead within the noise changes nothing.
/// </summary>
internal sealed class CriticalPrices
{
    /// <summary>How many times the error allowed on one date a value may have gathered from later dates.</summary>
    private const double GatheredErrors = 16;

    /// <summary>The widest range that one series of the difference covers, in the budget's widest panels.</summary>
    private const double WidestScan = 1.5;

    /// <summary>A turning point only separates two roots, so a rough place will do.</summary>
    private const int TurningPointHalvings = 20;

    /// <summary>A critical price is found to the last bit.</summary>
    private const int RootHalvings = 54;

    private readonly ReachableRange reachable;
    private readonly List<double> logPrices = [];

    /// <summary>1 while the first value leads, -1 while the second does, and 0 until either clearly has.</summary>
    private int leader;

    private double lastPoint;
    private double lastLead;

    /// <summary>The latest stride over which the difference turned against the leader.</summary>
    private (ChebyshevSeries Difference, Interval Stride) lastCrossing;

    private CriticalPrices(ReachableRange reachable) => this.reachable = reachable;

    /// <summary>The critical log-prices, in rising order. The lead changes at each.</summary>
    public IReadOnlyList<double> LogPrices => logPrices;

    /// <summary>Whether the first value is the greater below the lowest critical price.</summary>
    public bool FirstLeadsBelow { get; private set; }

    public static CriticalPrices Between(PiecewiseFunction first, PiecewiseFunction second, ReachableRange reachable)
    {
        var critical = new CriticalPrices(reachable);
        foreach (
            (Interval shared, SmoothPiece ofFirst, SmoothPiece ofSecond) in PiecewiseFunction.Overlay(first, second)
        )
        {
            Interval range = shared.Intersect(reachable.Range);
            if (range.IsEmpty)
            {
                continue;
            }

            int parts = (int)Math.Max(1, Math.Ceiling(range.Width / (WidestScan * reachable.Budget.WidestPanel)));
            for (int i = 0; i < parts; i++)
            {
                double from = double.Lerp(range.Lower, range.Upper, (double)i / parts);
                double to = double.Lerp(range.Lower, range.Upper, (i + 1.0) / parts);
                var part = new Interval(from, to);
                critical.Scan(ofFirst.FitSum(-1, ofSecond, part), part);
            }
        }

        return critical;
    }

    /// <summary>The greater of two values at every price.</summary>
    public static PiecewiseFunction Max(PiecewiseFunction first, PiecewiseFunction second, ReachableRange reachable)
    {
        CriticalPrices critical = Between(first, second, reachable);
        bool firstLeads = critical.FirstLeadsBelow;
        PiecewiseFunction greater = firstLeads ? first : second;
        foreach (double logPrice in critical.logPrices)
        {
            firstLeads = !firstLeads;
            greater = PiecewiseFunction.Splice(greater, logPrice, firstLeads ? first : second);
        }

        return new(greater.Pieces, reachable.Budget);
    }

    /// <summary>Bisects a change of sign. A library solver would throw where rounding gives both ends one.</summary>
    private static double Root(in ChebyshevSeries series, Interval range, int halvings)
    {
        bool endIsPositive = series.At(range.Upper) > 0;
        for (int i = 0; i < halvings; i++)
        {
            if (range.IsEmpty)
            {
                break;
            }

            bool middleIsPositive = series.At(range.Middle) > 0;
            range = middleIsPositive == endIsPositive ? range.LowerHalf : range.UpperHalf;
        }

        return range.Middle;
    }

    private void Scan(ChebyshevPanel difference, Interval range)
    {
        lastPoint = range.Lower;
        StrideTo(range.Lower, difference);
        if (!difference.Series.KeepsSign)
        {
            WalkToEachTurningPoint(difference, range);
        }

        WalkTo(range.Upper, difference);
    }

    /// <summary>Looks for a change in the slope's sign between each two neighbouring nodes.</summary>
    private void WalkToEachTurningPoint(ChebyshevPanel difference, Interval range)
    {
        ChebyshevSeries slope = difference.Series.Derivative();
        if (slope.KeepsSign)
        {
            return;
        }

        double from = range.Lower;
        bool risesAtFrom = slope.At(from) > 0;
        for (int i = 0; i <= ChebyshevPanel.NodeCount; i++)
        {
            double to = i < ChebyshevPanel.NodeCount ? ChebyshevPanel.Fit.Point(range, i) : range.Upper;
            bool risesAtTo = slope.At(to) > 0;
            if (risesAtTo != risesAtFrom)
            {
                WalkTo(Root(slope, new(from, to), TurningPointHalvings), difference);
            }

            from = to;
            risesAtFrom = risesAtTo;
        }
    }

    /// <summary>Goes to a monotone stretch's end, in strides over which what is negligible changes little.</summary>
    private void WalkTo(double end, ChebyshevPanel difference)
    {
        double start = lastPoint;
        int strides = (int)Math.Ceiling((end - start) / (reachable.Deviation / 2));
        for (int i = 1; i <= strides; i++)
        {
            StrideTo(double.Lerp(start, end, (double)i / strides), difference);
        }
    }

    /// <summary>Moves on to a point, and records a critical price if the lead has clearly changed by then.</summary>
    private void StrideTo(double point, ChebyshevPanel difference)
    {
        var stride = new Interval(lastPoint, point);
        double leadBefore = lastLead;
        double lead = difference.Series.At(point);
        lastPoint = point;
        lastLead = lead;

        bool turnsAgainstLeader = lead * leader < 0 && leadBefore * leader >= 0;
        if (turnsAgainstLeader)
        {
            lastCrossing = (difference.Series, stride);
        }

        bool leaderStillLeads = lead * leader > 0;
        if (leaderStillLeads || !IsClear(lead, point, difference))
        {
            ChargeIgnoredLead(stride, leadBefore, lead);
        }
        else if (leader == 0)
        {
            FirstLeadsBelow = lead > 0;
            leader = FirstLeadsBelow ? 1 : -1;
            ChargeIgnoredLead(stride, leadBefore, lead);
        }
        else
        {
            logPrices.Add(Root(lastCrossing.Difference, lastCrossing.Stride, RootHalvings));
            leader = -leader;
        }
    }

    private bool IsClear(double lead, double point, ChebyshevPanel difference)
    {
        double negligible = GatheredErrors * reachable.Negligible(Interval.Point(point));
        return Math.Abs(lead) > Math.Max(difference.Noise, negligible);
    }

    /// <summary>Charges what the holder may lose on a stride where a lead was too small to act on.</summary>
    private void ChargeIgnoredLead(Interval stride, double leadAtStart, double leadAtEnd)
    {
        double lost =
            leader == 0
                ? Math.Max(Math.Abs(leadAtStart), Math.Abs(leadAtEnd))
                : Math.Max(-leader * leadAtStart, -leader * leadAtEnd);

        // A NaN is charged too, so that an overflow shows in the error.
        if (lost > 0 || double.IsNaN(lost))
        {
            reachable.Charge(stride, lost);
        }
    }
}
