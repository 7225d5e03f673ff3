using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Studies;

/// <summary>Where an option's holder can gain by exercise at all. Elsewhere a grid's value meets the payoff only by a tie or by rounding.</summary>
internal static class ExerciseRules
{
    /// <summary>The part of a range that is in the money, not knocked out and, for an American vanilla, loses by waiting.</summary>
    public static LogRange Plausible(Contract contract, Dynamics dynamics, double time, LogRange range)
    {
        if (contract is not Option option)
        {
            return range;
        }

        LogRange alive = Alive(option.Barrier, dynamics, time), inTheMoney = LogRange.Beyond(option.Type.Sign(), dynamics.LogOf(option.Strike));
        range = range.Within(inTheMoney).Within(dynamics.JumpsOn(time) && option.Barrier is { MonitoringDates.Count: > 0 } ? LogRange.All : alive);
        if (range.IsEmpty || option is not { BinaryPayoff: null, Exercise: ExerciseStyle.American } || dynamics.JumpsOn(time))
        {
            return range;
        }

        // An instant before a knock-out, exercise needs no other reason.
        LogRange losing = range.Within(Losing(option, dynamics, time));
        bool AtBarrier(double x) => x == dynamics.LogOf(option.Barrier?.Lower ?? double.NaN) || x == dynamics.LogOf(option.Barrier?.Upper ?? double.NaN);
        return !losing.IsEmpty ? losing : AtBarrier(range.Low) ? range with { High = range.Low } : AtBarrier(range.High) ? range with { Low = range.High } : losing;
    }

    private static LogRange Alive(BarrierTerms? barrier, Dynamics dynamics, double time)
    {
        bool isLive = barrier is { Type: not BarrierType.CrossOut } && time >= barrier.Start && !(time > barrier.End)
            && (barrier.MonitoringDates.Count == 0 || barrier.MonitoringDates.Contains(time));
        return isLive ? new(dynamics.LogOf(barrier!.Lower ?? 0), dynamics.LogOf(barrier.Upper ?? double.PositiveInfinity)) : LogRange.All;
    }

    /// <summary>Where slope * price + level, the yield on the share less the interest on the strike or the reverse, is positive.</summary>
    private static LogRange Losing(Option option, Dynamics dynamics, double time)
    {
        double sign = option.Type.Sign(), slope = sign * dynamics.Market.Yield.Forward(time);
        double level = (-sign * dynamics.Market.Rate.Forward(time) * option.Strike) - (slope * dynamics.Escrow(time) * dynamics.Market.Spot);
        return slope == 0 ? (level > 0 ? LogRange.All : new(1, 0)) : LogRange.Beyond(slope, dynamics.LogOf(Math.Max(-level / slope, 0)));
    }
}
