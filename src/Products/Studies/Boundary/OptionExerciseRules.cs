using PdeBinaries.Markets;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Studies;

/// <summary>
/// The exercise rules of an American or Bermudan option. Its holder exercises only in the money and before a knock-out
/// and, with an American vanilla, only where waiting loses. A knock-in has the rules of the option that it delivers.
/// </summary>
internal sealed class OptionExerciseRules : ExerciseRules
{
    /// <summary>A zero of the carry is ignored beyond this log-distance from the strike, a factor of 1,100.</summary>
    private const double FarthestZeroCarry = 7;

    private readonly Option option;

    private OptionExerciseRules(Option option, Market market, string? note)
        : base(option, market)
    {
        this.option = option;
        Note = note;
        ExerciseDates = option.Exercise == ExerciseStyle.Bermudan ? [.. option.ExerciseDates, option.Expiry] : null;
        IsRegionKnown = option.Expiry == 0 || option.ExercisesAtStrike(market);
    }

    public override double[]? ExerciseDates { get; }

    public override double ExerciseStart => option.ExerciseStart;

    public override bool IsRegionKnown { get; }

    public override string? Note { get; }

    private bool IsVanilla => option.BinaryPayoff is null;

    private bool IsAmerican => option.Exercise == ExerciseStyle.American;

    public static OptionExerciseRules Of(Option option, Market market) =>
        option.Barrier is { KnocksIn: true }
            ? new(option.OnceAlive, market, "once knocked in")
            : new(option, market, note: null);

    /// <summary>
    /// The holder exercises wherever the option is in the money at expiry, and at all times with a binary that is
    /// exercised as soon as it can be.
    /// </summary>
    public override LogRange[]? KnownRegion(double time)
    {
        // If expiry is an ex-date, an American holder may also exercise just before the drop.
        bool isPlainExpiry = time == Expiry && !(IsAmerican && Dynamics.JumpsOn(time));
        if (!IsRegionKnown && !isPlainExpiry)
        {
            return null;
        }

        LogRange range = InTheMoneyAndAlive(time);
        return range.IsEmpty ? [] : [range];
    }

    public override LogRange Plausible(double time, LogRange range)
    {
        LogRange paying = range.Intersect(InTheMoneyAndAlive(time));
        bool carryDecides = IsVanilla && IsAmerican && !Dynamics.JumpsOn(time) && Market.LocalQuantoLoading == 0;
        if (paying.IsEmpty || !carryDecides)
        {
            return paying;
        }

        LogRange earning = paying.Intersect(PositiveCarry(time));
        if (!earning.IsEmpty)
        {
            return earning;
        }

        // An instant before a knock-out, exercise needs no other reason.
        if (IsOnBarrier(paying.Low))
        {
            return new(paying.Low, paying.Low);
        }

        return IsOnBarrier(paying.High) ? new(paying.High, paying.High) : LogRange.Empty;
    }

    /// <summary>The option's levels and, for a vanilla, the prices at which yield and interest cancel.</summary>
    public override IEnumerable<double> Landmarks() =>
        IsVanilla ? base.Landmarks().Concat(ZerosOfCarry()) : base.Landmarks();

    /// <summary>The log of strike * rate / yield on each piece of the curves, where that is in the money.</summary>
    private IEnumerable<double> ZerosOfCarry()
    {
        for (double time = 0; time < Expiry; time = Dynamics.NextKnot(time, Expiry))
        {
            double fromStrike = Math.Log(Market.Rate.Forward(time) / Market.Yield.Forward(time));
            if (option.Type.Sign() * fromStrike is > 0 and < FarthestZeroCarry)
            {
                yield return Dynamics.LogOf(option.Strike) + fromStrike;
            }
        }
    }

    private LogRange InTheMoneyAndAlive(double time) =>
        LogRange.Beyond(option.Type.Sign(), Dynamics.LogOf(option.Strike)).Intersect(Alive(time));

    /// <summary>Where the option is not knocked out at a time.</summary>
    private LogRange Alive(double time)
    {
        if (option.Barrier is not { Type: not BarrierType.CrossOut } barrier)
        {
            return LogRange.All;
        }

        // On an ex-date the holder may exercise before the drop, and a discrete barrier is read only after it.
        bool isRead =
            barrier.MonitoringDates.Count == 0 || (barrier.MonitoringDates.Contains(time) && !Dynamics.JumpsOn(time));
        bool isInWindow = time >= barrier.Start && time <= (barrier.End ?? double.PositiveInfinity);
        return isRead && isInWindow
            ? new(Dynamics.LogOf(barrier.Lower ?? 0), Dynamics.LogOf(barrier.Upper ?? double.PositiveInfinity))
            : LogRange.All;
    }

    private bool IsOnBarrier(double x)
    {
        bool IsAt(double? level) => level is { } price && x == Dynamics.LogOf(price);
        return IsAt(option.Barrier?.Lower) || IsAt(option.Barrier?.Upper);
    }

    /// <summary>
    /// Where waiting loses. The carry of an exercised call is the yield on the share less the interest on the strike,
    /// and that of a put the reverse: slope * price + intercept.
    /// </summary>
    private LogRange PositiveCarry(double time)
    {
        double sign = option.Type.Sign();
        double slope = sign * Market.Yield.Forward(time);
        double interest = -sign * Market.Rate.Forward(time) * option.Strike;

        // Escrowed dividends are part of the price, but earn no yield.
        double intercept = interest - (slope * Dynamics.Escrow(time) * Market.Spot);
        if (slope == 0)
        {
            return intercept > 0 ? LogRange.All : LogRange.Empty;
        }

        return LogRange.Beyond(slope, Dynamics.LogOf(Math.Max(-intercept / slope, 0)));
    }
}
