using PdeBinaries.Analytic.Profiles;

namespace PdeBinaries.Analytic.Images;

/// <summary>
/// The value at the start of one step of what is paid during it or at its end, by the method of images. Barriers need
/// constant coefficients over the step, and any stage needs some variance.
/// </summary>
internal sealed class Stage(Step step)
{
    private readonly List<Term> terms = [];

    /// <summary>Pays an amount at the moment a route is completed.</summary>
    public Stage PayOnArrival(double amount, Route? route)
    {
        if (route is not null && amount != 0)
        {
            terms.Add(new(amount, route, Interval.Line, null));
        }

        return this;
    }

    /// <summary>Pays a profile at the end, to the paths that complete a route (all, if it is null) and then stay in a corridor.</summary>
    public Stage PayAtEnd(double quantity, Route? route, Interval corridor, Profile payoff)
    {
        if (payoff != Profile.Zero)
        {
            terms.Add(new(quantity, route, corridor, payoff));
            foreach (Route? exit in (ReadOnlySpan<Route?>)[Route.ToLower(route, corridor), Route.ToUpper(route, corridor)])
            {
                if (exit is not null)
                {
                    terms.Add(new(-quantity, exit, corridor, payoff));
                }
            }
        }

        return this;
    }

    public Jet At(double start)
    {
        Jet sum = default;
        foreach ((double quantity, Route? route, Interval range, Profile? payoff) in terms)
        {
            sum += quantity * (payoff is null ? route!.Sum(start, step, new FirstPassage(step))
                : route is null ? new Kernel(step, start).Integrate(payoff, range)
                : route.Sum(start, step, new Arrival(step, start, route.Level, range, payoff)));
        }

        return sum;
    }

    /// <summary>The value at every reachable start within a corridor.</summary>
    public Profile Tabulate(Region region, Interval corridor)
    {
        List<Feature> features = [];
        double layer = Math.Min(step.Deviation, 2 * step.Variance / Math.Abs(step.Mean));
        foreach (Term term in terms)
        {
            foreach (Piece piece in term.Payoff?.Pieces ?? [])
            {
                if (!piece.Joins && double.IsFinite(piece.Range.Lower))
                {
                    features.Add(Blurred(new(piece.Range.Lower, piece.Range.Lower), 0));
                }

                if (piece.Series is { } series)
                {
                    features.Add(Blurred(piece.Range, series.Scale));
                }
            }

            // A barrier shows where the drift just reaches it, and in a layer beside it that a strong drift makes thin.
            for (Route? route = term.Route; route is not null; route = route.Before)
            {
                features.Add(Blurred(new(route.Level, route.Level), 0));
                features.Add(new(new(route.Level, route.Level), 0, layer));
            }
        }

        return terms.Count == 0 ? Profile.Zero : Tabulation.Of(At, region, corridor, features);
    }

    private Feature Blurred(Interval atEnd, double width) => new(atEnd.Shift(-step.Mean), width, step.Deviation);

    private readonly record struct Term(double Quantity, Route? Route, Interval Range, Profile? Payoff);

    private readonly struct Arrival(Step step, double start, double level, Interval range, Profile payoff) : IPassageValue
    {
        public Jet Of(in Passage passage) =>
            (range.Upper > level ? Kernel.After(step, start, passage, above: true).Integrate(payoff, new(Math.Max(level, range.Lower), range.Upper)) : default)
            + (range.Lower < level ? Kernel.After(step, start, passage, above: false).Integrate(payoff, new(range.Lower, Math.Min(level, range.Upper))) : default);
    }
}
