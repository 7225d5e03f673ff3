using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>
/// Spells out any mix of exercise and barrier terms as one claim. It works from expiry back to today, in turn applying
/// what happens on a date and waiting through the period before it. A touch is a knock-out with no strike.
/// </summary>
internal struct OptionClaimBuilder
{
    private readonly Maturity maturity;
    private readonly BarrierTerms? barrier;
    private readonly double windowStart;
    private readonly double windowEnd;

    /// <summary>The levels at which the option dies once it is alive, and what a knock-out on each side pays.</summary>
    private readonly BarrierTerms? knockOut;
    private readonly Claim lowerRebate;
    private readonly Claim upperRebate;

    /// <summary>Null for a touch, which has no right to exercise.</summary>
    private readonly ExerciseRight? right;

    /// <summary>The option while it is alive. In a cross-out's window, that above the level.</summary>
    private Claim alive;

    /// <summary>In a cross-out's window, the option below the level.</summary>
    private Claim aliveBelow;

    /// <summary>A knock-in that has not come alive.</summary>
    private Claim dormant;

    private OptionClaimBuilder(
        Maturity maturity,
        BarrierTerms? barrier,
        Claim payoff,
        (Payment Lower, Payment Upper) rebates,
        ExerciseRight? right
    )
    {
        this.maturity = maturity;
        this.barrier = barrier;
        this.right = right;
        windowStart = barrier?.Start ?? 0;
        windowEnd = barrier?.End ?? maturity.Expiry;
        knockOut = barrier?.OnceAlive;

        // Sides that share one claim can be solved by in-out parity.
        bool waits = barrier?.RebatePaid == PaymentTime.AtExpiry;
        lowerRebate = waits ? maturity.Await(rebates.Lower) : rebates.Lower;
        Claim ownOfUpper = waits ? maturity.Await(rebates.Upper) : rebates.Upper;
        upperRebate = rebates.Upper == rebates.Lower ? lowerRebate : ownOfUpper;

        bool mayAvoidDelay =
            maturity.IsDelayed && right?.Option.Exercise == ExerciseStyle.American && ExerciseStart < maturity.Expiry;
        alive = mayAvoidDelay ? new Choice(payoff, maturity.Settle(payoff)) : maturity.Settle(payoff);
        aliveBelow = alive;
        dormant = maturity.Settle(rebates.Lower);
    }

    private readonly bool KnocksIn => barrier is { KnocksIn: true };

    private readonly bool IsCrossOut => barrier is { Type: BarrierType.CrossOut };

    private readonly bool IsContinuous => barrier is { MonitoringDates.Count: 0 };

    private readonly IReadOnlyList<double> ExerciseDates => right?.Option.ExerciseDates ?? [];

    private readonly double ExerciseStart => right?.Option.ExerciseStart ?? 0;

    /// <summary>What each side of a knock-in delivers: the option, or its end.</summary>
    private readonly Claim BelowDormant => barrier!.LowerKnocksIn ? alive : lowerRebate;

    private readonly Claim AboveDormant => barrier!.UpperKnocksIn ? alive : upperRebate;

    /// <param name="option">The option.</param>
    /// <param name="exercisesAtStrike">
    /// Whether the holder is known to exercise at the first touch of the strike.
    /// </param>
    public static Claim Build(Option option, bool exercisesAtStrike)
    {
        Payment proceeds = option.BinaryPayoff?.Payment ?? Payment.Gap(option.Type.Sign(), option.Strike);
        Claim payoff = Branch.AtOrBeyond(option.Type.Sign(), option.Strike, proceeds, Payment.Nothing);
        BarrierTerms? barrier = option.Barrier;
        var lower = Payment.Cash(barrier?.LowerRebate ?? 0);
        Payment upper = barrier?.UpperRebate == barrier?.LowerRebate ? lower : Payment.Cash(barrier!.UpperRebate);
        var right = new ExerciseRight(option, proceeds, payoff, exercisesAtStrike);
        return new OptionClaimBuilder(option.Maturity, barrier, payoff, (lower, upper), right).Build();
    }

    /// <summary>Pays one amount if a knock-out is touched, and another at expiry if it is not.</summary>
    public static Claim Build(Maturity maturity, BarrierTerms barrier, Payment touched, Payment untouched) =>
        new OptionClaimBuilder(maturity, barrier, untouched, (touched, touched), right: null).Build();

    /// <summary>What a barrier delivers if the price is at or beyond it now, and otherwise another claim.</summary>
    private static Claim IfBeyond(ContinuousBarrier? lower, ContinuousBarrier? upper, Claim otherwise)
    {
        Claim aboveLower = upper is null ? otherwise : Branch.AtOrBeyond(1, upper.Level, upper.Delivers, otherwise);
        return lower is null ? aboveLower : Branch.AtOrBeyond(-1, lower.Level, lower.Delivers, aboveLower);
    }

    private Claim Build()
    {
        var exerciseDates = new DateCursor(ExerciseDates);
        var monitoringDates = new DateCursor(barrier?.MonitoringDates ?? []);
        double[] dates = Dates();
        for (int i = dates.Length - 1; i >= 0; i--)
        {
            bool mayExercise = exerciseDates.Passes(dates[i]) && dates[i] < maturity.Expiry;
            if (mayExercise)
            {
                Choose(right!.Value);
            }

            ReadBarrier(dates[i], isMonitored: monitoringDates.Passes(dates[i]), mayExercise);
            if (i > 0)
            {
                WaitUntil(dates[i]);
            }
        }

        return KnocksIn ? dormant : alive;
    }

    /// <summary>Today, expiry and every date between at which the terms change.</summary>
    private readonly double[] Dates()
    {
        double expiry = maturity.Expiry;
        bool isWatchedThroughout = barrier is null or { Start: 0, End: null, MonitoringDates: [] };
        if (isWatchedThroughout && ExerciseDates.Count == 0 && ExerciseStart == 0)
        {
            return expiry > 0 ? [0, expiry] : [0];
        }

        IEnumerable<double> ofBarrier = IsContinuous ? [windowStart, windowEnd] : barrier?.MonitoringDates ?? [];
        double[] dates = [0, expiry, ExerciseStart, .. ExerciseDates, .. ofBarrier];
        Array.Sort(dates);
        return [.. dates.Where((date, i) => i == 0 || date > dates[i - 1])];
    }

    private readonly bool IsInWindow(double date) => windowStart <= date && date <= windowEnd;

    /// <summary>A Bermudan holder's choice. A knock-in offers it only once it is alive.</summary>
    private void Choose(ExerciseRight bermudan)
    {
        // A vanilla is never worth less than nothing, so its payoff needs no floor, nor the grid a node, at the strike.
        Claim taken = bermudan.Option.BinaryPayoff is null ? bermudan.Proceeds : bermudan.Payoff;
        alive = new Choice(taken, alive);
        if (IsCrossOut)
        {
            aliveBelow = new Choice(taken, aliveBelow);
        }
    }

    private void ReadBarrier(double date, bool isMonitored, bool mayExercise)
    {
        bool opensWindow = IsContinuous && date == windowStart;
        if (IsCrossOut && opensWindow)
        {
            double level = barrier!.Lower!.Value;
            Claim atOrAbove = Branch.AtOrBeyond(-1, level, lowerRebate, alive);
            alive = new Branch(level, aliveBelow, atOrAbove, tieGoesAbove: true);
            return;
        }

        // A period reads its own barriers on acquisition, but a choice made on that date must come after them.
        bool noPeriodReadsIt = opensWindow && (mayExercise || windowStart == windowEnd);
        if (!(isMonitored && IsInWindow(date)) && !noPeriodReadsIt)
        {
            return;
        }

        alive = IfBeyond(
            ContinuousBarrier.At(knockOut?.Lower, lowerRebate),
            ContinuousBarrier.At(knockOut?.Upper, upperRebate),
            alive
        );
        if (KnocksIn)
        {
            dormant = IfBeyond(
                ContinuousBarrier.At(barrier!.Lower, BelowDormant),
                ContinuousBarrier.At(barrier.Upper, AboveDormant),
                dormant
            );
        }
    }

    private void WaitUntil(double date)
    {
        bool isWatched = IsContinuous && IsInWindow(date) && date > windowStart;
        var below = ContinuousBarrier.At(isWatched ? knockOut?.Lower : null, lowerRebate);
        var above = ContinuousBarrier.At(isWatched ? knockOut?.Upper : null, upperRebate);
        if (IsCrossOut && isWatched)
        {
            alive = Alive(date, alive, below, above: null);
            aliveBelow = Alive(date, aliveBelow, below: null, above);
            return;
        }

        alive = Alive(date, alive, below, above);
        aliveBelow = alive;
        if (KnocksIn)
        {
            dormant = new Period(
                date,
                dormant,
                ContinuousBarrier.At(isWatched ? barrier!.Lower : null, BelowDormant),
                ContinuousBarrier.At(isWatched ? barrier!.Upper : null, AboveDormant)
            );
        }
    }

    /// <summary>The option, exercisable if it is an American that has started, until a date or a knock-out.</summary>
    private readonly Claim Alive(double until, Claim then, ContinuousBarrier? below, ContinuousBarrier? above)
    {
        if (right is not { Option.Exercise: ExerciseStyle.American } american || until <= ExerciseStart)
        {
            return new Period(until, then, below, above);
        }

        if (!american.IsUsedAtStrike)
        {
            return new Period(until, then, below, above, american.Payoff);
        }

        double strike = american.Option.Strike;
        bool isCall = american.Option.Type == OptionType.Call;
        bool barrierShieldsStrike = isCall ? above?.Level <= strike : below?.Level >= strike;
        if (barrierShieldsStrike)
        {
            return new Period(until, then, below, above);
        }

        bool isAlwaysInTheMoney = isCall ? below?.Level >= strike : above?.Level <= strike;
        if (isAlwaysInTheMoney)
        {
            return IfBeyond(below, above, american.Proceeds);
        }

        // The strike is one more barrier, which pays unless the price is past the knock-out beyond it.
        return isCall
            ? new Period(until, then, below, new(strike, IfBeyond(null, above, american.Proceeds)))
            : new Period(until, then, new(strike, IfBeyond(below, null, american.Proceeds)), above);
    }

    /// <param name="Option">The option, which says when.</param>
    /// <param name="Proceeds">What exercise pays.</param>
    /// <param name="Payoff">The same, but only where that is in the money.</param>
    /// <param name="IsUsedAtStrike">Whether the holder is known to exercise at the first touch of the strike.</param>
    private readonly record struct ExerciseRight(Option Option, Payment Proceeds, Claim Payoff, bool IsUsedAtStrike);
}
