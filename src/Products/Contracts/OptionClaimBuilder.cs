using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>Spells out any mix of an option's exercise and barrier terms as one chain of claims, from expiry back to today.</summary>
internal readonly struct OptionClaimBuilder
{
    private readonly Option option;
    private readonly bool exercisesAtStrike;
    private readonly Payment paid;
    private readonly Claim payoff;

    /// <param name="option">The option.</param>
    /// <param name="exercisesAtStrike">Whether American exercise is known to come at the first touch of the strike.</param>
    public OptionClaimBuilder(Option option, bool exercisesAtStrike)
    {
        this.option = option;
        this.exercisesAtStrike = exercisesAtStrike;
        paid = option.BinaryPayoff?.Payment ?? Payment.Gap(option.Type.Sign(), option.Strike);
        payoff = Branch.AtOrBeyond(option.Type.Sign(), option.Strike, paid, Payment.Nothing);
    }

    public Claim Build()
    {
        BarrierTerms? barrier = option.Barrier;
        bool knocksIn = barrier is { KnocksIn: true }, crosses = barrier is { Type: BarrierType.CrossOut };
        double start = barrier?.Start ?? 0, end = barrier?.End ?? option.Expiry;
        Claim rebate = Payment.Cash(barrier?.Rebate ?? 0);

        // "plain" is the option without its barrier, "live" the one whose barrier is still untouched. A cross-out
        // has two of those in its window: "live" above the level and "under" below it.
        Claim plain = payoff, live = knocksIn ? rebate : payoff, under = live;
        double[] dates = Dates();
        int exercise = option.ExerciseDates.Count - 1, monitoring = (barrier?.MonitoringDates.Count ?? 0) - 1;
        bool continuous = barrier is not null && monitoring < 0;
        for (int i = dates.Length - 1; ; i--)
        {
            double date = dates[i];
            bool chooses = Listed(option.ExerciseDates, ref exercise, date) && date < option.Expiry;
            if (chooses)
            {
                // A vanilla is never worth less than nothing, so its payoff needs no floor, nor the grid a node, at the strike.
                Claim taken = option.BinaryPayoff is null ? paid : payoff;
                plain = knocksIn ? new Choice(taken, plain) : plain;
                live = knocksIn ? live : new Choice(taken, live);
                under = crosses ? new Choice(taken, under) : under;
            }

            bool inWindow = start <= date && date <= end;
            bool looked = barrier is not null && Listed(barrier.MonitoringDates, ref monitoring, date) && inWindow;
            if (crosses && date == start)
            {
                live = new Branch(barrier!.Lower!.Value, under, Branch.AtOrBeyond(-1, barrier.Lower.Value, rebate, live), tieGoesAbove: true);
            }
            else if (looked || (continuous && date == start && (chooses || start == end)))
            {
                // A hold reads its own triggers on acquisition, but a choice made on that date must come after them.
                live = Look(barrier!.Lower, barrier.Upper, knocksIn ? plain : rebate, live);
            }

            if (i == 0)
            {
                return live;
            }

            bool watched = continuous && inWindow && date > start;
            (double? lower, double? upper) = watched ? (barrier!.Lower, barrier.Upper) : (null, null);
            if (knocksIn)
            {
                plain = Alive(date, plain, null, null, rebate);
                live = new Period(date, live, TriggerAt(lower, plain), TriggerAt(upper, plain));
            }
            else if (crosses && watched)
            {
                (live, under) = (Alive(date, live, lower, null, rebate), Alive(date, under, null, upper, rebate));
            }
            else
            {
                live = under = Alive(date, live, lower, upper, rebate);
            }
        }
    }

    private static bool Listed(IReadOnlyList<double> dates, ref int index, double date)
    {
        bool listed = index >= 0 && dates[index] == date;
        index -= listed ? 1 : 0;
        return listed;
    }

    private static ContinuousBarrier? TriggerAt(double? level, Claim delivers) => level is { } at ? new(at, delivers) : null;

    private static Claim Look(double? lower, double? upper, Claim touched, Claim otherwise)
    {
        otherwise = upper is { } high ? Branch.AtOrBeyond(1, high, touched, otherwise) : otherwise;
        return lower is { } low ? Branch.AtOrBeyond(-1, low, touched, otherwise) : otherwise;
    }

    /// <summary>Today, expiry and every date between at which the terms change.</summary>
    private double[] Dates()
    {
        BarrierTerms? barrier = option.Barrier;
        int listed = option.ExerciseDates.Count + (barrier?.MonitoringDates.Count ?? 0);
        if (listed == 0 && barrier is null or { Start: 0, End: null })
        {
            return option.Expiry > 0 ? [0, option.Expiry] : [0];
        }

        List<double> dates = [0, option.Expiry, .. option.ExerciseDates];
        if (barrier is not null)
        {
            dates.AddRange(barrier.MonitoringDates.Count > 0 ? barrier.MonitoringDates : [barrier.Start, barrier.End ?? option.Expiry]);
        }

        dates.Sort();
        int kept = 1;
        for (int i = 1; i < dates.Count; i++)
        {
            dates[kept] = dates[i];
            kept += dates[i] > dates[kept - 1] ? 1 : 0;
        }

        return [.. dates[..kept]];
    }

    /// <summary>The option, exercisable if American, until a date or a knock-out.</summary>
    private Claim Alive(double until, Claim then, double? lower, double? upper, Claim rebate)
    {
        if (!exercisesAtStrike)
        {
            return new Period(until, then, TriggerAt(lower, rebate), TriggerAt(upper, rebate), option.Exercise == ExerciseStyle.American ? payoff : null);
        }

        // The strike is one more trigger, unless the barrier shields it or leaves no price out of the money.
        double strike = option.Strike;
        bool call = option.Type == OptionType.Call;
        if (call ? upper <= strike : lower >= strike)
        {
            return new Period(until, then, TriggerAt(lower, rebate), TriggerAt(upper, rebate));
        }

        if (call ? lower >= strike : upper <= strike)
        {
            return Look(lower, upper, rebate, paid);
        }

        var exercised = new ContinuousBarrier(strike, call ? Look(null, upper, rebate, paid) : Look(lower, null, rebate, paid));
        return call ? new Period(until, then, TriggerAt(lower, rebate), exercised) : new Period(until, then, exercised, TriggerAt(upper, rebate));
    }
}
