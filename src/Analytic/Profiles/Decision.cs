namespace PdeBinaries.Analytic.Profiles;

/// <summary>
/// Where each of two profiles is the dearer. There may be no critical price, one or several. The difference is cut into
/// monotone stretches, so two close roots are not missed, and a lead within the noise changes nothing.
/// </summary>
internal sealed class Decision
{
    /// <summary>How many times the error allowed on one date a value may have gathered from later dates.</summary>
    private const double Gathered = 16;

    private readonly Region region;
    private readonly List<double> cuts = [];
    private int leader;
    private (double At, double Lead) last;
    private (Series? Difference, Interval Range) crossing;

    private Decision(Region region) => this.region = region;

    /// <summary>The critical log-prices, in rising order. The lead changes at each.</summary>
    public IReadOnlyList<double> Cuts => cuts;

    /// <summary>Whether the first profile is the dearer below the lowest cut.</summary>
    public bool FirstLeads { get; private set; }

    public static Decision Between(Profile first, Profile second, Region region)
    {
        var decision = new Decision(region);
        foreach ((Interval cell, Piece one, Piece other) in Profile.Overlay(first, second))
        {
            Interval range = cell.Intersect(region.Range);
            int parts = range.IsEmpty ? 0 : (int)Math.Max(1, Math.Ceiling(range.Width / (1.5 * region.Budget.WidestPanel)));
            for (int i = 0; i < parts; i++)
            {
                var part = new Interval(double.Lerp(range.Lower, range.Upper, (double)i / parts), double.Lerp(range.Lower, range.Upper, (i + 1.0) / parts));
                decision.Scan(one.FitSum(-1, other, part), part);
            }
        }

        return decision;
    }

    /// <summary>The dearer of the two at every price.</summary>
    public Profile Apply(Profile first, Profile second)
    {
        Profile dearer = FirstLeads ? first : second;
        for (int i = 0; i < cuts.Count; i++)
        {
            dearer = Profile.Splice(dearer, cuts[i], FirstLeads == (i % 2 == 0) ? second : first);
        }

        return new(dearer.Pieces, region.Budget);
    }

    /// <summary>Bisects a change of sign. A library solver would throw where rounding leaves both ends with one sign.</summary>
    private static double Root(Series series, Interval range, int halvings)
    {
        bool endsPositive = series.At(range.Upper) > 0;
        for (int i = 0; i < halvings && !range.IsEmpty; i++)
        {
            range = series.At(range.Middle) > 0 != endsPositive ? new(range.Middle, range.Upper) : new(range.Lower, range.Middle);
        }

        return range.Middle;
    }

    private void Scan(Series difference, Interval range)
    {
        last.At = range.Lower;
        Visit(difference, range.Lower);
        if (!difference.KeepsSign && difference.Derivative() is { KeepsSign: false } slope)
        {
            (double at, bool rising) = (range.Lower, slope.At(range.Lower) > 0);
            for (int i = 0; i <= Series.Order; i++)
            {
                double next = i < Series.Order ? range.Middle + (range.Width / 2 * Series.Points[i]) : range.Upper;
                if (slope.At(next) > 0 != rising)
                {
                    Follow(difference, Root(slope, new(at, next), 20));
                    rising = !rising;
                }

                at = next;
            }
        }

        Follow(difference, range.Upper);
    }

    /// <summary>Goes to the end of a monotone stretch, in strides over which what is negligible changes little.</summary>
    private void Follow(Series difference, double end)
    {
        double start = last.At;
        int strides = (int)Math.Ceiling((end - start) / (region.Deviation / 2));
        for (int i = 1; i <= strides; i++)
        {
            Visit(difference, double.Lerp(start, end, (double)i / strides));
        }
    }

    private void Visit(Series difference, double at)
    {
        (double lead, double before, Interval stride) = (difference.At(at), last.Lead, new(last.At, at));
        last = (at, lead);
        if (lead * leader < 0 && before * leader >= 0)
        {
            crossing = (difference, stride);
        }

        if (lead * leader > 0 || !(Math.Abs(lead) > Math.Max(difference.Noise, Gathered * region.Negligible(new(at, at)))))
        {
            Forgo(stride, before, lead);
        }
        else if (leader == 0)
        {
            (FirstLeads, leader) = (lead > 0, lead > 0 ? 1 : -1);
            Forgo(stride, before, lead);
        }
        else
        {
            cuts.Add(Root(crossing.Difference!, crossing.Range, 54));
            leader = -leader;
        }
    }

    /// <summary>Charges what the holder may lose on a stride where a lead was too small to act on.</summary>
    private void Forgo(Interval stride, double one, double other)
    {
        double lost = leader == 0 ? Math.Max(Math.Abs(one), Math.Abs(other)) : Math.Max(-leader * one, -leader * other);
        if (!(lost <= 0))
        {
            region.Charge(stride, lost);
        }
    }
}
