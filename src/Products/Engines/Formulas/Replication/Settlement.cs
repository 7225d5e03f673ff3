using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Piecewise;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>
/// What a claim turns into on the date that it is acquired: payments and periods, each held on some ranges of the
/// log-price.
/// </summary>
/// <remarks>
/// A visit records a payment or a period, or else stacks the claim's parts for later visits. It has no result, for
/// which <see cref="ValueTuple"/> stands.
/// </remarks>
internal sealed class Settlement : IClaimVisitor<Settlement.Holding, ValueTuple>
{
    private readonly ClaimValuation valuation;
    private readonly double time;

    /// <summary>The price, if there is no variance before this date.</summary>
    private readonly double? knownPrice;

    private readonly Stack<(Claim Claim, Holding Holding)> unsettled = [];

    /// <param name="valuation">The contract's valuation, which settles each choice.</param>
    /// <param name="claim">The claim.</param>
    /// <param name="time">When it is acquired.</param>
    /// <param name="range">The log-prices at which it is acquired.</param>
    /// <param name="onPart">Told of each part that is looked at.</param>
    public Settlement(ClaimValuation valuation, Claim claim, double time, Interval range, Action onPart)
    {
        this.valuation = valuation;
        this.time = time;
        bool isPriceKnown = GaussianStep.Between(Underlying.Market, 0, time).Variance == 0;
        knownPrice = isPriceKnown ? valuation.PriceAt(time) : null;
        Push(claim, new(Quantity: 1, range));
        while (unsettled.TryPop(out (Claim Claim, Holding Holding) part))
        {
            part.Claim.Accept(this, part.Holding);
            onPart();
        }
    }

    /// <summary>The ranges on which each amount is paid.</summary>
    public OrderedDictionary<PowerTerm, List<Interval>> Payments { get; } = [];

    /// <summary>The ranges on which each quantity of each period begins.</summary>
    public OrderedDictionary<(Period Period, double Quantity), List<Interval>> Periods { get; } = [];

    private Underlying Underlying => valuation.Underlying;

    /// <summary>
    /// Ranges as few conditions as can hold them: those that touch are joined, and those that overlap go to different
    /// conditions.
    /// </summary>
    public static IEnumerable<Interval[]> AsConditions(List<Interval> ranges)
    {
        List<List<Interval>> conditions = [];
        foreach (Interval range in ranges.OrderBy(range => range.Lower))
        {
            List<Interval>? withRoom = conditions.Find(condition => condition[^1].Upper <= range.Lower);
            if (withRoom is null)
            {
                conditions.Add([range]);
            }
            else if (withRoom[^1].Upper == range.Lower)
            {
                withRoom[^1] = withRoom[^1] with { Upper = range.Upper };
            }
            else
            {
                withRoom.Add(range);
            }
        }

        return conditions.Select(condition => condition.ToArray());
    }

    public ValueTuple Visit(Payment payment, Holding holding)
    {
        double escrow = Underlying.Escrow(time);
        if (escrow > 0 && payment.Terms.Any(term => term.Power is not (0 or 1)))
        {
            throw new NotSupportedException(
                "a power of a price that holds escrowed dividends is not a finite portfolio of binaries"
            );
        }

        // Each share is its lognormal part plus the escrow in cash.
        IEnumerable<PowerTerm> escrowedCash = payment.Terms.Select(term => new PowerTerm(
            term.Coefficient * term.Power * escrow,
            Power: 0
        ));
        foreach (IGrouping<double, PowerTerm> alike in payment.Terms.Concat(escrowedCash).GroupBy(term => term.Power))
        {
            double coefficient = holding.Quantity * alike.Sum(term => term.Coefficient);
            if (coefficient != 0)
            {
                Record(Payments, new PowerTerm(coefficient, alike.Key), holding.Range);
            }
        }

        return default;
    }

    public ValueTuple Visit(SmoothPayment payment, Holding holding) =>
        throw new NotSupportedException("a smooth payoff is not a finite portfolio of binaries");

    public ValueTuple Visit(DelayedPayment payment, Holding holding) => Visit(payment.In(Underlying.Market), holding);

    public ValueTuple Visit(Portfolio portfolio, Holding holding)
    {
        // The last is stacked first, so that the legs keep the portfolio's order.
        foreach ((double quantity, Claim part) in portfolio.Holdings.Reverse())
        {
            Push(part, holding with { Quantity = holding.Quantity * quantity });
        }

        return default;
    }

    public ValueTuple Visit(PowerUnits units, Holding holding) => throw new NoFormulaException("this contract");

    public ValueTuple Visit(Choice choice, Holding holding)
    {
        if (knownPrice is not null)
        {
            double first = valuation.Of(choice.First, time).Jet.Value;
            double second = valuation.Of(choice.Second, time).Jet.Value;
            return Push(first > second ? choice.First : choice.Second, holding);
        }

        CriticalPrices critical = valuation.LaterValues.CriticalPricesOf(choice, time);
        return critical.FirstLeadsBelow
            ? PushInTurn(choice.First, choice.Second, critical.LogPrices, holding)
            : PushInTurn(choice.Second, choice.First, critical.LogPrices, holding);
    }

    public ValueTuple Visit(Branch branch, Holding holding) =>
        knownPrice is { } price
            ? Push(branch.At(price), holding)
            : PushInTurn(branch.Below, branch.Above, [Underlying.LogPrice(branch.Level, time)], holding);

    public ValueTuple Visit(Period period, Holding holding)
    {
        if (knownPrice is { } price)
        {
            return period.TouchedAt(price) is { } barrier ? Push(barrier.Delivers, holding) : Begin(period, holding);
        }

        Interval corridor = Underlying.Corridor(period, time);
        Push(period.Lower?.Delivers ?? Payment.Nothing, holding.Within(Interval.Below(corridor.Lower)));
        Push(period.Upper?.Delivers ?? Payment.Nothing, holding.Within(Interval.Above(corridor.Upper)));
        return Begin(period, holding.Within(corridor));
    }

    private static void Record<TKey>(OrderedDictionary<TKey, List<Interval>> ranges, TKey key, Interval range)
        where TKey : notnull
    {
        ranges.TryAdd(key, []);
        ranges[key].Add(range);
    }

    /// <summary>Settles a period that is acquired between its barriers.</summary>
    private ValueTuple Begin(Period period, Holding holding)
    {
        if (period.Until <= time)
        {
            return Push(period.Exercise is { } exercise ? new Choice(exercise, period.Then) : period.Then, holding);
        }

        if (!holding.Range.IsEmpty)
        {
            Record(Periods, (period, holding.Quantity), holding.Range);
        }

        return default;
    }

    /// <summary>Stacks one claim below the first cut, the other up to the next cut, and so on in turn.</summary>
    private ValueTuple PushInTurn(Claim lowest, Claim other, IReadOnlyList<double> cuts, Holding holding)
    {
        for (int i = 0; i <= cuts.Count; i++)
        {
            double lower = i > 0 ? cuts[i - 1] : double.NegativeInfinity;
            double upper = i < cuts.Count ? cuts[i] : double.PositiveInfinity;
            Push(i % 2 == 0 ? lowest : other, holding.Within(new(lower, upper)));
        }

        return default;
    }

    private ValueTuple Push(Claim claim, Holding holding)
    {
        if (!holding.Range.IsEmpty && holding.Quantity != 0)
        {
            unsettled.Push((claim, holding));
        }

        return default;
    }

    /// <summary>How many of a claim are held, and at which log-prices.</summary>
    internal readonly record struct Holding(double Quantity, Interval Range)
    {
        public Holding Within(Interval range) => this with { Range = Range.Intersect(range) };
    }
}
