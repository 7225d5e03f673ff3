namespace PdeBinaries.Solvers.Claims;

/// <summary>
/// A chain of Black-Scholes problems on one asset, as data. A claim has a value at each price and each time at which
/// it may be acquired. Claims share their parts, so a walk over them must remember the nodes that it has seen.
/// </summary>
internal abstract class Claim(ClaimSummary traits)
{
    private readonly ClaimSummary traits = traits;

    public ref readonly ClaimSummary Summary => ref traits;

    /// <summary>The last date on which anything can happen; 0 if all happens on acquisition.</summary>
    public double Horizon => traits.Horizon;

    /// <summary>The first date that it waits for; infinite if all happens on acquisition.</summary>
    public double FirstDate => traits.FirstDate;

    /// <summary>What this claim comes to if acquired at a price, once branches are taken and triggers fired.</summary>
    public Claim SettledAt(double price) => this switch
    {
        Branch branch => branch.At(price).SettledAt(price),
        Period { Lower: { } lower } when price <= lower.Level => lower.Delivers.SettledAt(price),
        Period { Upper: { } upper } when price >= upper.Level => upper.Delivers.SettledAt(price),
        _ => this,
    };
}

/// <summary>The amount <c>Coefficient * price^Power</c>.</summary>
internal readonly record struct PowerTerm(double Coefficient, double Power);

/// <summary>Pays a sum of powers of the price at once.</summary>
internal sealed class Payment(params PowerTerm[] terms) : Claim(ClaimSummary.Paying(terms))
{
    public static readonly Payment Nothing = new();

    public PowerTerm[] Terms { get; } = terms;

    public static Payment Cash(double amount) => amount == 0 ? Nothing : new(new PowerTerm(amount, 0));

    /// <summary>Pays <c>sign * (price - strike)</c>.</summary>
    public static Payment Gap(double sign, double strike) => new(new(sign, 1), new(-sign * strike, 0));

    public double At(double price)
    {
        double sum = 0;
        foreach (PowerTerm term in Terms)
        {
            sum += term.Coefficient * (term.Power == 0 ? 1 : term.Power == 1 ? price : Math.Pow(price, term.Power));
        }

        return sum;
    }
}

/// <summary>Pays at once a smooth function that grows like <c>price^Power</c> and turns within a log-distance <c>Width</c> of a level.</summary>
internal sealed class SmoothPayment(Func<double, double> amount, double power, double level, double width) : Claim(ClaimSummary.Paying([new(1, power)]))
{
    public Func<double, double> Amount { get; } = amount;

    public double Power { get; } = power;

    public double Level { get; } = level;

    public double Width { get; } = width;
}

/// <summary>Acquires several claims, each in a quantity.</summary>
internal sealed class Portfolio(params (double Quantity, Claim Claim)[] holdings) : Claim(ClaimSummary.Holding(holdings))
{
    public (double Quantity, Claim Claim)[] Holdings { get; } = holdings;
}

/// <summary>Acquires <c>price^Power</c> units of a claim, at the price of that moment.</summary>
internal sealed class PowerUnits(double power, Claim unit) : Claim(unit.Summary.TimesPower(power))
{
    public double Power { get; } = power;

    public Claim Unit { get; } = unit;
}

/// <summary>The holder takes the dearer of two claims at once.</summary>
internal sealed class Choice(Claim first, Claim second) : Claim(first.Summary.Or(second.Summary))
{
    public Claim First { get; } = first;

    public Claim Second { get; } = second;
}

/// <summary>Acquires one of two claims, by the side of a level on which the price is.</summary>
internal sealed class Branch(double level, Claim below, Claim above, bool tieGoesAbove) : Claim(ClaimSummary.Branching(level, below, above))
{
    public double Level { get; } = level;

    public Claim Below { get; } = below;

    public Claim Above { get; } = above;

    public bool TieGoesAbove { get; } = tieGoesAbove;

    /// <summary>Acquires <paramref name="reached"/> at or beyond the level: above it if the sign is positive, else below.</summary>
    public static Branch AtOrBeyond(double sign, double level, Claim reached, Claim otherwise) =>
        sign > 0 ? new(level, otherwise, reached, true) : new(level, reached, otherwise, false);

    public Claim At(double price) => price > Level || (price == Level && TieGoesAbove) ? Above : Below;
}

/// <summary>A continuously watched level, and the claim that takes the place of a <see cref="Period"/> when the price reaches it.</summary>
internal sealed record ContinuousBarrier(double Level, Claim Delivers)
{
    /// <summary>What is delivered with the price exactly at the level, past every test that the price settles.</summary>
    public Claim AtLevel => Delivers.SettledAt(Level);
}

/// <summary>
/// Waits from acquisition until a date, then acquires the next claim. Meanwhile a trigger or the holder may end it.
/// A price at or beyond a trigger on acquisition fires it, the lower one first. Acquired on or after its date, it
/// still looks once at its triggers and its exercise.
/// </summary>
internal sealed class Period(double until, Claim then, ContinuousBarrier? lower = null, ContinuousBarrier? upper = null, Claim? exercise = null)
    : Claim(ClaimSummary.Waiting(until, then, lower, upper, exercise))
{
    public double Until { get; } = until;

    public Claim Then { get; } = then;

    public ContinuousBarrier? Lower { get; } = lower;

    public ContinuousBarrier? Upper { get; } = upper;

    /// <summary>What the holder may take instead, up to the last instant before the date, and so before any dividend then. It contains no <see cref="Period"/>.</summary>
    public Claim? Exercise { get; } = exercise;

    /// <summary>Whether nothing can happen before the date.</summary>
    public bool IsFree => Lower is null && Upper is null && Exercise is null;
}
