using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>
/// Spells out any mix of an option's exercise and barrier terms as one claim. It works from expiry back to today, in
/// turn applying what happens on a date and waiting through the period before it.
/// </summary>
internal struct OptionClaimBuilder
{
    private readonly Option option;
    private readonly BarrierTerms? barrier;
    private readonly bool exercisesAtStrike;
    private readonly double windowStart;
    private readonly double windowEnd;
    private readonly Payment rebate;

    /// <summary>What exercise pays, and the same but only where that is in the money.</summary>
    private readonly Payment proceeds;
    private readonly Claim payoff;

    /// <summary>The option without its barrier, which a knock-in delivers.</summary>
    private Claim plain;

    /// <summary>The option whose barrier is still untouched. In a cross-out's window, that above the level.</summary>
    private Claim untouched;

    /// <summary>In a cross-out's window, the untouched option below the level.</summary>
    private Claim untouchedBelow;

    private OptionClaimBuilder(Option option, bool exercisesAtStrike)
    {
        this.option = option;
        this.exercisesAtStrike = exercisesAtStrike;
        barrier = option.Barrier;
        windowStart = barrier?.Start ?? 0;
        windowEnd = barrier?.End ?? option.Expiry;
        rebate = Payment.Cash(barrier?.Rebate ?? 0);
        proceeds = option.BinaryPayoff?.Payment ?? Payment.Gap(option.Type.Sign(), option.Strike);
        payoff = Branch.AtOrBeyond(option.Type.Sign(), option.Strike, proceeds, Payment.Nothing);
        plain = payoff;
        untouched = KnocksIn ? rebate : payoff;
        untouchedBelow = untouched;
    }

    private readonly bool KnocksIn => barrier is { KnocksIn: true };

    private readonly bool IsCrossOut => barrier is { Type: BarrierType.CrossOut };

    private readonly bool IsContinuous => barrier is { MonitoringDates.Count: 0 };

    /// <param name="option">The option.</param>
    /// <param name="exercisesAtStrike">
    /// Whether the holder is known to exercise at the first touch of the strike.
    /// </param>
    public static Claim Build(Option option, bool exercisesAtStrike)
    {
        var builder = new OptionClaimBuilder(option, exercisesAtStrike);
        var exerciseDates = new DateCursor(option.ExerciseDates);
        var monitoringDates = new DateCursor(option.Barrier?.MonitoringDates ?? []);
        double[] dates = builder.Dates();
        for (int i = dates.Length - 1; i >= 0; i--)
        {
            bool mayExercise = exerciseDates.Passes(dates[i]) && dates[i] < option.Expiry;
            if (mayExercise)
            {
                builder.Choose();
            }

            builder.ReadBarrier(dates[i], isMonitored: monitoringDates.Passes(dates[i]), mayExercise);
            if (i > 0)
            {
                builder.WaitUntil(dates[i]);
            }
        }

        return builder.untouched;
    }

    /// <summary>One claim if the price is at or beyond either level now, and otherwise another.</summary>
    private static Claim IfBeyond(double? lower, double? upper, Claim touched, Claim otherwise)
    {
        Claim aboveLower = upper is { } high ? Branch.AtOrBeyond(1, high, touched, otherwise) : otherwise;
        return lower is { } low ? Branch.AtOrBeyond(-1, low, touched, aboveLower) : aboveLower;
    }

    /// <summary>Today, expiry and every date between at which the terms change.</summary>
    private readonly double[] Dates()
    {
        bool hasOneStage =
            option.ExerciseDates.Count == 0 && barrier is null or { Start: 0, End: null, MonitoringDates: [] };
        if (hasOneStage)
        {
            return option.Expiry > 0 ? [0, option.Expiry] : [0];
        }

        IEnumerable<double> ofBarrier = IsContinuous ? [windowStart, windowEnd] : barrier?.MonitoringDates ?? [];
        double[] dates = [0, option.Expiry, .. option.ExerciseDates, .. ofBarrier];
        Array.Sort(dates);
        return [.. dates.Where((date, i) => i == 0 || date > dates[i - 1])];
    }

    private readonly bool IsInWindow(double date) => windowStart <= date && date <= windowEnd;

    /// <summary>A Bermudan holder's choice. A knock-in offers it only once it is alive.</summary>
    private void Choose()
    {
        // A vanilla is never worth less than nothing, so its payoff needs no floor, nor the grid a node, at the strike.
        Claim taken = option.BinaryPayoff is null ? proceeds : payoff;
        if (KnocksIn)
        {
            plain = new Choice(taken, plain);
            return;
        }

        untouched = new Choice(taken, untouched);
        if (IsCrossOut)
        {
            untouchedBelow = new Choice(taken, untouchedBelow);
        }
    }

    private void ReadBarrier(double date, bool isMonitored, bool mayExercise)
    {
        bool opensWindow = IsContinuous && date == windowStart;
        if (IsCrossOut && opensWindow)
        {
            double level = barrier!.Lower!.Value;
            Claim atOrAbove = Branch.AtOrBeyond(-1, level, rebate, untouched);
            untouched = new Branch(level, untouchedBelow, atOrAbove, tieGoesAbove: true);
            return;
        }

        // A period reads its own barriers on acquisition, but a choice made on that date must come after them.
        bool noPeriodReadsIt = opensWindow && (mayExercise || windowStart == windowEnd);
        if ((isMonitored && IsInWindow(date)) || noPeriodReadsIt)
        {
            untouched = IfBeyond(barrier!.Lower, barrier.Upper, KnocksIn ? plain : rebate, untouched);
        }
    }

    private void WaitUntil(double date)
    {
        bool isWatched = IsContinuous && IsInWindow(date) && date > windowStart;
        double? lower = isWatched ? barrier!.Lower : null;
        double? upper = isWatched ? barrier!.Upper : null;
        if (KnocksIn)
        {
            plain = Alive(date, plain, lower: null, upper: null);
            untouched = new Period(
                date,
                untouched,
                ContinuousBarrier.At(lower, plain),
                ContinuousBarrier.At(upper, plain)
            );
        }
        else if (IsCrossOut && isWatched)
        {
            untouched = Alive(date, untouched, lower, upper: null);
            untouchedBelow = Alive(date, untouchedBelow, lower: null, upper);
        }
        else
        {
            untouched = Alive(date, untouched, lower, upper);
            untouchedBelow = untouched;
        }
    }

    /// <summary>The option, exercisable if American, until a date or a knock-out.</summary>
    private readonly Claim Alive(double until, Claim then, double? lower, double? upper)
    {
        ContinuousBarrier? below = ContinuousBarrier.At(lower, rebate);
        ContinuousBarrier? above = ContinuousBarrier.At(upper, rebate);
        if (!exercisesAtStrike)
        {
            return new Period(until, then, below, above, option.Exercise == ExerciseStyle.American ? payoff : null);
        }

        double strike = option.Strike;
        bool isCall = option.Type == OptionType.Call;
        bool barrierShieldsStrike = isCall ? upper <= strike : lower >= strike;
        if (barrierShieldsStrike)
        {
            return new Period(until, then, below, above);
        }

        bool isAlwaysInTheMoney = isCall ? lower >= strike : upper <= strike;
        if (isAlwaysInTheMoney)
        {
            return IfBeyond(lower, upper, rebate, proceeds);
        }

        // The strike is one more barrier, which pays unless the price is past the knock-out beyond it.
        return isCall
            ? new Period(until, then, below, new(strike, IfBeyond(null, upper, rebate, proceeds)))
            : new Period(until, then, new(strike, IfBeyond(lower, null, rebate, proceeds)), above);
    }

    /// <summary>Goes down a rising list of dates, in step with the builder.</summary>
    private struct DateCursor(IReadOnlyList<double> dates)
    {
        private int next = dates.Count - 1;

        /// <summary>Whether this date is the latest of the list that has not been passed.</summary>
        public bool Passes(double date)
        {
            if (next < 0 || dates[next] != date)
            {
                return false;
            }

            next--;
            return true;
        }
    }
}
