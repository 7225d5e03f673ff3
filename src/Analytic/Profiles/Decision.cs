namespace PdeBinaries.Analytic.Profiles;

/// <summary>
/// Where each of two profiles is the dearer. There may be no critical price, one or several. The difference is cut into
/// monotone stretches, so two close roots are not missed, and a lead within the noise changes nothing.
/// </summary>
internal sealed class Decision
{
    private readonly Region region;
    private readonly List<double> cuts = [];
    private int leader;
    private (double At, double Lead) last = (double.NaN, 0);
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
        bool startsPositive = series.At(range.Lower) > 0;
        for (int i = 0; i < halvings; i++)
        {
            range = series.At(range.Middle) > 0 == startsPositive ? new(range.Middle, range.Upper) : new(range.Lower, range.Middle);
        }

        return range.Middle;
    }

    private void Scan(Series difference, Interval range)
    {
        double forgone = Visit(difference, range.Lower, startsCell: true);
        if (!difference.KeepsSign && difference.Derivative() is { KeepsSign: false } slope)
        {
            (double at, bool rising) = (range.Lower, slope.At(range.Lower) > 0);
            for (int i = 0; i <= Series.Order; i++)
            {
                double next = i < Series.Order ? range.Middle + (range.Width / 2 * Series.Points[i]) : range.Upper;
                if (slope.At(next) > 0 != rising)
                {
                    forgone = Math.Max(forgone, Visit(difference, Root(slope, new(at, next), 20), startsCell: false));
                    rising = !rising;
                }

                at = next;
            }
        }

        region.Charge(range, Math.Max(forgone, Visit(difference, range.Upper, startsCell: false)));
    }

    /// <summary>Looks at the end of a monotone stretch, and returns the lead there if it was too small to act on.</summary>
    private double Visit(Series difference, double at, bool startsCell)
    {
        double lead = difference.At(at);
        int sign = lead > 0 ? 1 : lead < 0 ? -1 : 0;
        if (sign != leader && last.Lead * leader >= 0)
        {
            crossing = startsCell || last.Lead == 0 ? (null, new(last.At, last.At)) : (difference, new(last.At, at));
        }

        last = (at, lead);
        if (sign == leader || Math.Abs(lead) <= difference.Noise)
        {
            return sign == leader ? 0 : Math.Abs(lead);
        }

        if (leader == 0)
        {
            FirstLeads = sign > 0;
        }
        else
        {
            cuts.Add(crossing.Difference is { } series ? Root(series, crossing.Range, 54) : crossing.Range.Lower);
        }

        leader = sign;
        return 0;
    }
}
