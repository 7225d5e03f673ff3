using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Cev;
using PdeBinaries.Analytic.Profiles;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>A value with its derivatives in the log-price, and its change as time passes at a fixed price.</summary>
internal readonly record struct Worth(Jet Jet, double Theta = 0)
{
    /// <summary>Whether a quadrature went into it, and not closed forms alone.</summary>
    public bool IsTabulated { get; init; }

    public static Worth operator +(Worth a, Worth b) => new(a.Jet + b.Jet, a.Theta + b.Theta);

    public static Worth operator *(double quantity, Worth a) => new(quantity * a.Jet, quantity * a.Theta);
}

/// <summary>
/// Values a claim while the price is known: today, and for as long as there is no variance. Only the parts that this price
/// leads to are looked at, so a touched barrier or an expired option has a value in any market.
/// </summary>
internal sealed class Valuation : ClaimMemo<Worth>
{
    private readonly Claim root;

    /// <summary>The time and level of the last trigger that a path without variance has run into.</summary>
    private (double Time, double Level) hit = (double.NaN, 0);

    public Valuation(Claim root, Market market, double horizon, double size)
    {
        (this.root, Underlying) = (root, new(market, horizon));
        Profiles = new(Underlying, root, size);
    }

    public Underlying Underlying { get; }

    public ClaimProfiles Profiles { get; }

    private Market Market => Underlying.Market;

    public Worth Today()
    {
        Worth worth = Of(root, 0);
        double inTables = Profiles.ErrorIn(worth.Jet.Value);
        double inEscrow = 4 * Jet.Ulp * Math.Abs(worth.Jet.Slope) * (Market.Spot - Underlying.Origin) / Underlying.Origin;
        return worth with { Jet = worth.Jet with { Error = worth.Jet.Error + inTables + inEscrow }, IsTabulated = inTables > 0 };
    }

    /// <summary>The price at a time up to which there is no variance.</summary>
    public double PriceAt(double time) => time == 0 ? Market.Spot : time == hit.Time ? hit.Level
        : (Underlying.Origin * Math.Exp(Step.Between(Market, 0, time).Mean)) + Underlying.Escrow(time);

    protected override Worth Compute(Claim claim, double time) => claim switch
    {
        Payment payment => new(Paid(payment, time)),
        SmoothPayment smooth => new(Paid(smooth, time)),
        Portfolio portfolio => Total(portfolio, time),
        Branch branch => Of(branch.At(PriceAt(time)), time),
        Choice choice => Dearer(Of(choice.First, time), Of(choice.Second, time)),
        Period period when period.FiredAt(PriceAt(time)) is { } trigger => Of(trigger.Delivers, time),
        Period period when period.Until <= time => period.Exercise is { } exercise ? Dearer(Of(exercise, time), Of(period.Then, time)) : Of(period.Then, time),
        Period period => WithTheta(Waiting(period, time), time),
        _ => throw new NoFormulaException("this contract"),
    };

    private static Worth Dearer(Worth first, Worth second)
    {
        Worth dearer = first.Jet.Value > second.Jet.Value ? first : second;
        return dearer with { Jet = dearer.Jet with { Error = Math.Max(first.Jet.Error, second.Jet.Error) } };
    }

    private Worth Total(Portfolio portfolio, double time)
    {
        Worth sum = default;
        foreach ((double quantity, Claim holding) in portfolio.Holdings)
        {
            sum += quantity * Of(holding, time);
        }

        return sum;
    }

    private Jet Paid(Payment payment, double time)
    {
        double price = PriceAt(time), share = 1 - (Underlying.Escrow(time) / price);
        Jet sum = default;
        foreach ((double coefficient, double power) in payment.Terms)
        {
            sum += Jet.OfPower(coefficient * Math.Pow(price, power), power);
        }

        // An amount paid at a level changes with the spot only through the time at which the path gets there.
        return time == hit.Time
            ? Jet.OfPower(sum.Value, Market.Rate.Forward(Math.BitDecrement(time)) / Drift(Math.BitDecrement(time))) with { Error = sum.Error }
            : sum with { Slope = share * sum.Slope, Curvature = share * ((share * sum.Curvature) + ((1 - share) * sum.Slope)) };
    }

    private Jet Paid(SmoothPayment smooth, double time)
    {
        double escrow = Underlying.Escrow(time), part = PriceAt(time) - escrow;
        Jet amount = Jet.ByDifferences(y => new(smooth.Amount(escrow + (part * Math.Exp(y))), 0), 0.01 * Math.Min(smooth.Width, 1 / (1 + Math.Abs(smooth.Power))));
        return amount with { Error = 16 * Jet.Ulp * (Math.Abs(amount.Value) + Math.Abs(amount.Slope)) };
    }

    private Jet Waiting(Period period, double time)
    {
        if (period is { IsFree: true, Then: Payment { Terms: [] or [(_, 0)] } cash })
        {
            return Discounted(new(cash.At(1), 0, 0, 0), time, period.Until);
        }

        if (Market.CevBeta != 1 && time == 0 && ByChiSquare(period) is { } value)
        {
            return value;
        }

        double end = Underlying.StageEnd(period, time);
        var step = Step.Between(Market, time, end);
        if (step.Variance > 0)
        {
            return Profiles.StageOf(period, time, end, step).At(time == 0 ? 0 : Underlying.LogPrice(PriceAt(time), time));
        }

        if (period.FiredAt(PriceAt(end)) is not { } trigger)
        {
            return Discounted(Of(end < period.Until ? period : period.Then, end).Jet, time, end);
        }

        double arrival = Math.Clamp(time + (Step.LogRatio(trigger.Level, PriceAt(time)) / Drift(time)), Math.BitIncrement(time), end);
        (double, double) earlier = hit;
        hit = (arrival, trigger.Level);
        Jet delivered = Of(trigger.Delivers, arrival).Jet;
        hit = earlier;
        return Discounted(delivered, time, arrival);
    }

    private Jet? ByChiSquare(Period period)
    {
        if (!period.IsFree || period.Horizon > period.Until || !Market.DividendsUntil(root.Horizon).IsEmpty || Market.Variance.Integral(0, period.Until) == 0)
        {
            return null;
        }

        var law = new CevLaw(Market, period.Until);
        Profile payoff = Profiles.Of(period.Then, period.Until);
        return law.Covers(payoff) ? Jet.ByDifferences(y => law.Value(payoff, y), 0.03 * law.Scale) : null;
    }

    private double Drift(double time) => Market.Rate.Forward(time) - Market.Yield.Forward(time);

    private Jet Discounted(Jet later, double from, double to)
    {
        var step = Step.Between(Market, from, to);
        double rounding = Jet.Ulp * (1 + step.MeanTerms) * (Math.Abs(later.Value) + Math.Abs(later.Slope));
        return Math.Exp(-step.Interest) * (later with { Error = later.Error + rounding });
    }

    /// <summary>A waiting claim obeys the pricing equation. At a fixed price, the lognormal part shrinks as the escrow earns interest.</summary>
    private Worth WithTheta(Jet jet, double time)
    {
        if (time > 0)
        {
            return new(jet);
        }

        double rate = Market.Rate.Forward(0), drift = Drift(0) + (rate * ((Market.Spot / Underlying.Origin) - 1));
        return new(jet, (rate * jet.Value) - (drift * jet.Slope) - (Market.LocalVariance(Market.Spot, 0) / 2 * (jet.Curvature - jet.Slope)));
    }
}
