namespace PdeBinaries.Solvers.Claims;

/// <summary>A watched level, and the claim that replaces a <see cref="Period"/> when the price reaches it.</summary>
internal sealed record ContinuousBarrier(double Level, Claim Delivers)
{
    /// <summary>What is delivered with the price exactly at the level, past every test that it settles.</summary>
    public Claim AtLevel => Delivers.SettledAt(Level);

    /// <summary>Null if there is no level.</summary>
    public static ContinuousBarrier? At(double? level, Claim delivers) =>
        level is { } price ? new(price, delivers) : null;

    /// <summary>Whether a barrier, if there is one, is worth the same whenever it is touched.</summary>
    public static bool HasSteadyValue(ContinuousBarrier? barrier) => barrier?.AtLevel is null or Payment;

    /// <summary>The claim that both barriers deliver, if they deliver the same one and it only waits.</summary>
    public static Period? SharedDelivery(ContinuousBarrier? lower, ContinuousBarrier? upper)
    {
        Claim? first = (lower ?? upper)?.Delivers;
        Claim? second = (upper ?? lower)?.Delivers;
        return first == second && first is Period { IsFree: true } shared ? shared : null;
    }
}

/// <summary>
/// Waits from acquisition until a date, then acquires the next claim. Meanwhile a barrier or the holder may end it.
/// </summary>
/// <remarks>
/// A price at or beyond a barrier on acquisition touches it, the lower one first. Acquired on or after its date, a
/// period still looks once at its barriers and its exercise.
/// </remarks>
internal sealed class Period(
    double until,
    Claim then,
    ContinuousBarrier? lower = null,
    ContinuousBarrier? upper = null,
    Claim? exercise = null
) : Claim(ClaimSummary.Waiting(until, then, lower, upper, exercise))
{
    public double Until { get; } = until;

    public Claim Then { get; } = then;

    public ContinuousBarrier? Lower { get; } = lower;

    public ContinuousBarrier? Upper { get; } = upper;

    /// <summary>
    /// What the holder may take instead, up to the last instant before the date, and so before any dividend then.
    /// It contains no <see cref="Period"/>.
    /// </summary>
    public Claim? Exercise { get; } = exercise;

    public bool HasBarrier => Lower is not null || Upper is not null;

    /// <summary>Whether nothing can happen before the date.</summary>
    public bool IsFree => !HasBarrier && Exercise is null;

    public override IEnumerable<Claim> Parts =>
        new[] { Then, Exercise, Lower?.Delivers, Upper?.Delivers }.OfType<Claim>();

    /// <summary>The barrier that a price is at or beyond, if any.</summary>
    public ContinuousBarrier? TouchedAt(double price)
    {
        if (price <= Lower?.Level)
        {
            return Lower;
        }

        return price >= Upper?.Level ? Upper : null;
    }

    public override Claim SettledAt(double price) => TouchedAt(price)?.Delivers.SettledAt(price) ?? this;

    public override TResult Accept<TState, TResult>(IClaimVisitor<TState, TResult> visitor, TState state) =>
        visitor.Visit(this, state);
}
