using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Profiles;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>What a claim turns into on the date that it is acquired: payments and waits, each held on some ranges of the log-price.</summary>
internal sealed class Settlement
{
    private readonly Valuation valuation;
    private readonly double time;
    private readonly double? price;
    private readonly Stack<(Claim Claim, double Quantity, Interval Range)> open = [];

    /// <param name="valuation">The contract's valuation, which settles each choice.</param>
    /// <param name="claim">The claim.</param>
    /// <param name="time">When it is acquired.</param>
    /// <param name="range">The log-prices at which it is acquired.</param>
    /// <param name="onStep">Told of each part that is looked at.</param>
    public Settlement(Valuation valuation, Claim claim, double time, Interval range, Action onStep)
    {
        (this.valuation, this.time) = (valuation, time);
        price = Step.Between(valuation.Underlying.Market, 0, time).Variance == 0 ? valuation.PriceAt(time) : null;
        for (Period(claim, 1, range); open.TryPop(out var part); onStep())
        {
            Settle(part.Claim, part.Quantity, part.Range);
        }
    }

    /// <summary>The ranges on which each amount is paid.</summary>
    public OrderedDictionary<PowerTerm, List<Interval>> Payments { get; } = [];

    /// <summary>The ranges on which each quantity of each wait begins.</summary>
    public OrderedDictionary<(Period Period, double Quantity), List<Interval>> Waits { get; } = [];

    /// <summary>Ranges as few conditions as can hold them: those that touch are joined, and those that overlap go to different conditions.</summary>
    public static IEnumerable<Interval[]> Conditions(List<Interval> ranges)
    {
        List<List<Interval>> conditions = [];
        foreach (Interval range in ranges.OrderBy(range => range.Lower))
        {
            if (conditions.Find(condition => condition[^1].Upper <= range.Lower) is not { } condition)
            {
                conditions.Add([range]);
            }
            else if (condition[^1].Upper == range.Lower)
            {
                condition[^1] = condition[^1] with { Upper = range.Upper };
            }
            else
            {
                condition.Add(range);
            }
        }

        return conditions.Select(condition => condition.ToArray());
    }

    private static void Add<TKey>(OrderedDictionary<TKey, List<Interval>> held, TKey key, Interval range)
        where TKey : notnull
    {
        held.TryAdd(key, []);
        held[key].Add(range);
    }

    private void Period(Claim claim, double quantity, Interval range)
    {
        if (!range.IsEmpty && quantity != 0)
        {
            open.Push((claim, quantity, range));
        }
    }

    private void Settle(Claim claim, double quantity, Interval range)
    {
        switch (claim)
        {
            case Payment payment:
                Pay(payment, quantity, range);
                break;
            case Portfolio portfolio:
                Array.ForEach([.. portfolio.Holdings.Reverse()], holding => Period(holding.Claim, quantity * holding.Quantity, range));
                break;
            case Branch branch when price is { } known:
                Period(branch.At(known), quantity, range);
                break;
            case Branch branch:
                Alternate(branch.Below, branch.Above, [valuation.Underlying.LogPrice(branch.Level, time)], quantity, range);
                break;
            case Choice choice:
                Choose(choice, quantity, range);
                break;
            case Period period:
                Watch(period, quantity, range);
                break;
            default:
                throw new NotSupportedException("a smooth payoff is not a finite portfolio of binaries");
        }
    }

    private void Pay(Payment payment, double quantity, Interval range)
    {
        double escrow = valuation.Underlying.Escrow(time);
        if (escrow > 0 && payment.Terms.Any(term => term.Power is not (0 or 1)))
        {
            throw new NotSupportedException("a power of a price that holds escrowed dividends is not a finite portfolio of binaries");
        }

        IEnumerable<PowerTerm> terms = payment.Terms.Concat(payment.Terms.Select(term => new PowerTerm(term.Coefficient * term.Power * escrow, 0)));
        foreach (PowerTerm term in terms.GroupBy(term => term.Power, (power, alike) => new PowerTerm(quantity * alike.Sum(term => term.Coefficient), power)))
        {
            if (term.Coefficient != 0)
            {
                Add(Payments, term, range);
            }
        }
    }

    private void Choose(Choice choice, double quantity, Interval range)
    {
        if (price is not null)
        {
            Period(valuation.Of(choice.First, time).Jet.Value > valuation.Of(choice.Second, time).Jet.Value ? choice.First : choice.Second, quantity, range);
            return;
        }

        Decision decision = valuation.Profiles.Decide(choice, time);
        Alternate(decision.FirstLeads ? choice.First : choice.Second, decision.FirstLeads ? choice.Second : choice.First, decision.Cuts, quantity, range);
    }

    private void Alternate(Claim lowest, Claim next, IReadOnlyList<double> cuts, double quantity, Interval range)
    {
        for (int i = 0; i <= cuts.Count; i++)
        {
            var between = new Interval(i > 0 ? cuts[i - 1] : double.NegativeInfinity, i < cuts.Count ? cuts[i] : double.PositiveInfinity);
            Period(i % 2 == 0 ? lowest : next, quantity, range.Intersect(between));
        }
    }

    private void Watch(Period period, double quantity, Interval range)
    {
        if (price is null)
        {
            Interval corridor = valuation.Underlying.Corridor(period, time);
            Period(period.Lower?.Delivers ?? Payment.Nothing, quantity, range.Intersect(new(double.NegativeInfinity, corridor.Lower)));
            Period(period.Upper?.Delivers ?? Payment.Nothing, quantity, range.Intersect(new(corridor.Upper, double.PositiveInfinity)));
            range = range.Intersect(corridor);
        }

        if (price is { } known && period.FiredAt(known) is { } trigger)
        {
            Period(trigger.Delivers, quantity, range);
        }
        else if (period.Until <= time)
        {
            Period(period.Exercise is { } exercise ? new Choice(exercise, period.Then) : period.Then, quantity, range);
        }
        else if (!range.IsEmpty)
        {
            Add(Waits, (period, quantity), range);
        }
    }
}
