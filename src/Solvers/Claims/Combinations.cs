namespace PdeBinaries.Solvers.Claims;

/// <summary>Acquires several claims, each in a quantity.</summary>
internal sealed class Portfolio(params (double Quantity, Claim Claim)[] holdings)
    : Claim(ClaimSummary.Holding(holdings))
{
    public (double Quantity, Claim Claim)[] Holdings { get; } = holdings;

    public override IEnumerable<Claim> Parts => Holdings.Select(holding => holding.Claim);

    public override TResult Accept<TState, TResult>(IClaimVisitor<TState, TResult> visitor, TState state) =>
        visitor.Visit(this, state);
}

/// <summary>Acquires <c>price^Power</c> units of a claim, at the price of that moment.</summary>
internal sealed class PowerUnits(double power, Claim unit) : Claim(unit.Summary.TimesPower(power))
{
    public double Power { get; } = power;

    public Claim Unit { get; } = unit;

    public override IEnumerable<Claim> Parts => [Unit];

    public override TResult Accept<TState, TResult>(IClaimVisitor<TState, TResult> visitor, TState state) =>
        visitor.Visit(this, state);
}

/// <summary>The holder takes the dearer of two claims at once.</summary>
internal sealed class Choice(Claim first, Claim second) : Claim(first.Summary.Or(second.Summary))
{
    public Claim First { get; } = first;

    public Claim Second { get; } = second;

    /// <summary>Whether it is a right to take a payment now in place of something later.</summary>
    public bool IsEarlyExercise => First.Horizon == 0 && (Second.Horizon > 0 || Second is DelayedPayment);

    public override IEnumerable<Claim> Parts => [First, Second];

    public override TResult Accept<TState, TResult>(IClaimVisitor<TState, TResult> visitor, TState state) =>
        visitor.Visit(this, state);
}

/// <summary>Acquires one of two claims, by the side of a level on which the price is.</summary>
internal sealed class Branch(double level, Claim below, Claim above, bool tieGoesAbove)
    : Claim(ClaimSummary.Branching(level, below, above))
{
    public double Level { get; } = level;

    public Claim Below { get; } = below;

    public Claim Above { get; } = above;

    public bool TieGoesAbove { get; } = tieGoesAbove;

    public override IEnumerable<Claim> Parts => [Below, Above];

    /// <summary>Acquires one claim at or beyond the level, which is above it if the sign is positive.</summary>
    public static Branch AtOrBeyond(double sign, double level, Claim reached, Claim otherwise) =>
        sign > 0
            ? new(level, below: otherwise, above: reached, tieGoesAbove: true)
            : new(level, below: reached, above: otherwise, tieGoesAbove: false);

    /// <summary>
    /// The claim acquired at a price. On a kink between two payments that is their mean, so that the slopes of a call
    /// and a put on the strike keep parity.
    /// </summary>
    public Claim At(double price)
    {
        if (price == Level && Below is Payment low && Above is Payment high && low.At(price) == high.At(price))
        {
            return Payment.Mean(low, high);
        }

        return price > Level || (price == Level && TieGoesAbove) ? Above : Below;
    }

    public override Claim SettledAt(double price) => At(price).SettledAt(price);

    public override TResult Accept<TState, TResult>(IClaimVisitor<TState, TResult> visitor, TState state) =>
        visitor.Visit(this, state);
}
