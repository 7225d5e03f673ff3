using MathNet.Numerics.RootFinding;

namespace PdeBinaries.Products.Studies;

/// <summary>The price less the quote at the logarithm of a volatility.</summary>
internal readonly record struct Sample(double At, double Gap, double Error)
{
    /// <summary>0 where the error leaves the sign open.</summary>
    public int Sign => Math.Abs(Gap) <= Error ? 0 : Math.Sign(Gap);
}

/// <summary>
/// Finds every volatility at which a price meets a quote. It samples the logarithm of the volatility evenly, then more
/// closely where the curve bends enough to reach the quote, and locates each peak and trough near it. Between those the price
/// is monotone, so two close roots have a sample between them, and a tangent root is a sample itself.
/// </summary>
/// <param name="price">The price less the quote, at a log-volatility and within an error; null if there is none.</param>
/// <param name="allowed">The error allowed in a price.</param>
/// <param name="rough">The error that will do far from the quote.</param>
internal sealed class VolatilityScan(Func<double, double, Sample?> price, double allowed, double rough)
{
    private const double Spacing = 0.25, Closest = 0.01, PeakWidth = 1e-4;

    private readonly SortedList<double, Sample> samples = [];

    public IList<Sample> Samples => samples.Values;

    public void Cover(double low, double high)
    {
        int cells = Math.Max(8, (int)Math.Ceiling((high - low) / Spacing));
        for (int i = 0; i <= cells; i++)
        {
            Glance(double.Lerp(low, high, (double)i / cells));
        }

        for (double width = Spacing; width > Closest; width /= 2)
        {
            Array.ForEach([.. Bends().Distinct()], Glance);
        }

        Array.ForEach([.. Turns()], turn => Polish(turn.Before, turn.At, turn.After, turn.Side));
    }

    /// <summary>The peak (side +1) or the trough (side -1) of the whole range.</summary>
    public Sample Extreme(int side)
    {
        int best = Samples.IndexOf(Samples.MaxBy(sample => side * sample.Gap));
        return Polish(Samples[Math.Max(best - 1, 0)].At, Samples[best].At, Samples[Math.Min(best + 1, Samples.Count - 1)].At, side);
    }

    /// <summary>Each root as log-volatilities: itself, and the nearest on either side whose price surely differs from the quote.</summary>
    public List<(double At, double Low, double High)> Roots()
    {
        List<(double, double, double)> roots = [];
        Sample[] all = [.. Samples];
        for (int before = -1, after = 0; after <= all.Length && all.Length > 0; after++)
        {
            if (after < all.Length && all[after].Sign == 0)
            {
                continue;
            }

            // Between two samples with signs lie only those that match the quote.
            (Sample left, Sample right) = (all[Math.Max(before, 0)], all[Math.Min(after, all.Length - 1)]);
            double? root = left.Sign * right.Sign < 0 ? Cross(left, right) : after > before + 1 ? all[(before + 1)..after].MinBy(sample => Math.Abs(sample.Gap)).At : null;
            if (root is { } at)
            {
                roots.Add((at, Edge(at, left.At), Edge(at, right.At)));
            }

            before = after;
        }

        return roots;
    }

    private Sample? Exact(double at) => price(at, allowed);

    private void Glance(double at)
    {
        Sample? sample = price(at, rough);
        sample = sample is { } near && near.Error > allowed && Math.Abs(near.Gap) <= 4 * near.Error ? Exact(at) : sample;
        if (sample is { } kept)
        {
            samples[at] = kept;
        }
    }

    /// <summary>The middles of cells beside a sample that is further off its neighbours' chord than it is from the quote.</summary>
    private IEnumerable<double> Bends()
    {
        for (int i = 1; i < Samples.Count - 1; i++)
        {
            (Sample left, Sample here, Sample right) = (Samples[i - 1], Samples[i], Samples[i + 1]);
            double bend = Math.Abs(here.Gap - double.Lerp(left.Gap, right.Gap, (here.At - left.At) / (right.At - left.At))) - here.Error - Math.Max(left.Error, right.Error);
            double least = Math.Min(Math.Abs(here.Gap - left.Gap), Math.Abs(right.Gap - here.Gap));
            if (4 * bend > Math.Min(Math.Abs(here.Gap), Math.Min(Math.Abs(left.Gap), Math.Abs(right.Gap))) && 4 * bend > least)
            {
                yield return (left.At + here.At) / 2;
                yield return (here.At + right.At) / 2;
            }
        }
    }

    /// <summary>Samples above (side +1) or below (side -1) their neighbours by more than noise, and near enough to reach the quote. A turn may hide beside an end too.</summary>
    private IEnumerable<(double Before, double At, double After, int Side)> Turns()
    {
        for (int i = 0; i < Samples.Count; i++)
        {
            (Sample left, Sample here, Sample right) = (Samples[Math.Max(i - 1, 0)], Samples[i], Samples[Math.Min(i + 1, Samples.Count - 1)]);
            double rise = here.Gap - left.Gap, fall = here.Gap - right.Gap, drop = Math.Max(Math.Abs(rise), Math.Abs(fall));
            if (rise * fall >= 0 && drop > here.Error + Math.Max(left.Error, right.Error) + (1e-3 * allowed) && Math.Abs(here.Gap) <= (2 * drop) + allowed)
            {
                yield return (left.At, here.At, right.At, Math.Sign(rise + fall));
            }
        }
    }

    /// <summary>Golden-section search. An extreme that stops short of the quote by less than the tolerance touches it.</summary>
    private Sample Polish(double low, double at, double high, int side)
    {
        const double Golden = 0.3819660112501051;
        Sample best = Exact(at) ?? samples[at];
        for (bool isFlat = false; high - low > PeakWidth && !isFlat;)
        {
            double trial = best.At + (Golden * (best.At - low > high - best.At ? low - best.At : high - best.At));
            Sample? other = Exact(trial);
            isFlat = high - low < Closest && Math.Abs(other?.Gap - best.Gap ?? 0) < 0.01 * best.Error;
            (double loser, best) = side * other?.Gap > side * best.Gap ? (best.At, other!.Value) : (trial, best);
            (low, high) = loser < best.At ? (loser, high) : (low, loser);
        }

        return samples[best.At] = side * best.Gap < 0 ? best with { Error = Math.Max(best.Error, allowed) } : best;
    }

    private double Cross(Sample left, Sample right)
    {
        // Brent's method stops on an exact zero, which a price well within its error of the quote stands for.
        double Gap(double at) => at == left.At ? left.Gap : at == right.At ? right.Gap : Exact(at) is { } sample && Math.Abs(sample.Gap) > 0.01 * sample.Error ? sample.Gap : 0;
        double scale = 1 / Math.Max(Math.Min(left.Error, right.Error), 1e-290);
        _ = Brent.TryFindRoot(at => Math.Clamp(scale * Gap(at), -1e100, 1e100), left.At, right.At, 1e-13, 60, out double root);
        return Math.Clamp(root, left.At, right.At);
    }

    /// <summary>Steps from a root towards a limit until the price surely differs from the quote.</summary>
    private double Edge(double root, double limit)
    {
        (Sample far, double room) = (samples[limit], Math.Abs(limit - root));
        double first = far.Sign == 0 ? room : Math.Max(2 * room * Exact(root)?.Error / Math.Abs(far.Gap) ?? room, 1e-12);
        for (double step = first; step < room; step *= 3)
        {
            if (Exact(root + Math.CopySign(step, limit - root)) is { } sample && sample.Sign == far.Sign)
            {
                return sample.At;
            }
        }

        return limit;
    }
}
