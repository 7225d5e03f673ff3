using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Induction;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Poses and solves the next stage of a period: its dates, its grid's ends, and their conditions.</summary>
internal readonly struct PeriodRollback(
    Period period,
    RollbackContext context,
    BackwardInduction<SpotFunction> induction
)
{
    /// <summary>A stage on a still grid is halved until its drift is at most this many standard deviations.</summary>
    private const double MostTravelOfStage = 4;

    /// <summary>No number of stages within the work limit could follow a drift of more.</summary>
    private const double MostTravel = 1e4;

    /// <summary>A period with exercise is not cut into more stages than this, but for its first.</summary>
    private const int MostStagesWithExercise = 16;

    /// <summary>What looking for a shorter stage costs, in node updates.</summary>
    private const double HalvingWork = 2e3;

    private static readonly Boundary Reflecting = Boundary.Slope(0);

    private readonly double lower = EndOf(period.Lower, side: 1, context.Dynamics);
    private readonly double upper = EndOf(period.Upper, side: -1, context.Dynamics);

    private Dynamics Dynamics => context.Dynamics;

    /// <summary>The value between the barriers at a time, by one stage back from the next date that matters.</summary>
    public SpotFunction From(double from)
    {
        bool isLognormal = Dynamics.Market.IsLognormal;
        if (period.IsFree && isLognormal && Dynamics.Wall is null)
        {
            // The risky part of an escrowed price does not jump, so one stage covers all its dividends.
            return OnMovingGrid(from, Dynamics.IsEscrowed ? period.Until : Dynamics.NextJump(from, period.Until));
        }

        (double to, Bounds reach) = NextStage(from);
        bool nothingCanHappen = period.Exercise is null && !Touches(reach);
        return nothingCanHappen && isLognormal ? OnMovingGrid(from, to) : OnStillGrid(from, to, reach);
    }

    /// <summary>The value at one price after each implicit solve of another stage, by solving alongside it.</summary>
    public double[] Trace(double price, Stage beside, Bounds reach, TimeGrid times)
    {
        SpotFunction terminal = induction.ValueBefore(period, beside.To);
        MarketStage stage = StillStage(beside.From, beside.To, reach, terminal, probe: Dynamics.LogOf(price));
        SetBarriers(stage, reach, times);
        return context.Settings.SplitsPremium
            ? SplitStage.Trace(stage, context, times)
            : SingleGridStage.Trace(stage, context, times);
    }

    /// <summary>The barrier or the wall that keeps paths on a side of it; infinitely far if there is neither.</summary>
    private static double EndOf(ContinuousBarrier? barrier, double side, Dynamics dynamics)
    {
        if (barrier is not null)
        {
            return dynamics.LogOf(barrier.Level);
        }

        return dynamics.Wall is { } wall && wall.Side == side ? wall.Level : -side * double.PositiveInfinity;
    }

    private bool Touches(Bounds reach) => reach.Low <= lower || reach.High >= upper;

    /// <summary>Where the drift far outruns the noise, short stages keep grids narrow and clear of barriers.</summary>
    private (double To, Bounds Reach) NextStage(double from)
    {
        double to = Dynamics.NextChange(from, period.Until);
        double shortest = period.Exercise is null || from == 0 ? 0 : period.Until / MostStagesWithExercise;
        while (true)
        {
            Bounds reach = context.Domain.Over(from, to);
            double travel = context.Domain.Travel(from, to);
            double middle = from + ((to - from) / 2);
            bool isShortEnough = travel <= MostTravelOfStage || to - from <= shortest || middle <= from;
            if (isShortEnough || (period.Exercise is null && !Touches(reach)))
            {
                return (to, reach);
            }

            context.Meter.Spend(travel < MostTravel ? HalvingWork : double.PositiveInfinity, 1);
            to = middle;
        }
    }

    /// <summary>A stage in which nothing can happen, on a grid that follows the drift of the risky part.</summary>
    private SpotFunction OnMovingGrid(double from, double to)
    {
        SpotFunction terminal = Dynamics.IsEscrowed
            ? CashShifted.Of(induction.Value(period, to), Dynamics.Escrow(to))
            : induction.ValueBefore(period, to);
        Bounds reach = context.Domain.Risky(to, beforeJump: true);
        var stage = MarketStage.FollowingDrift(Dynamics, from, to, terminal);
        double escrow = Dynamics.Escrow(from);
        if (context.ProbeAt(from) is { } probe)
        {
            stage.Probe = CashShifted.Shift(probe, -escrow) + stage.Shift;
        }

        // An edge that is cut off near zero must stay that near while the grid moves.
        double towardsZero = context.Domain.IsCutOff(reach.Low) ? Math.Min(stage.Shift, 0) : 0;
        stage.Low = new(reach.Low + towardsZero);
        stage.High = new(reach.High);
        TimeGrid? times = context.MayUseContour ? null : context.TimeGridFor(stage, hasFreeBoundary: false);
        return CashShifted.Of(Solve(stage, times), -escrow);
    }

    private SpotFunction OnStillGrid(double from, double to, Bounds reach)
    {
        if (period.Exercise is null && ContinuousBarrier.SharedDelivery(period.Lower, period.Upper) is { } delivered)
        {
            return ByInOutParity(delivered, from, to, reach);
        }

        MarketStage stage = StillStage(from, to, reach, induction.ValueBefore(period, to), context.ProbeAt(from));
        bool isSteady =
            period.Exercise is null
            && ContinuousBarrier.HasSteadyValue(period.Lower)
            && ContinuousBarrier.HasSteadyValue(period.Upper);
        TimeGrid? times = TimesFor(stage, isSteady);
        SetBarriers(stage, reach, times);
        return Solve(stage, times);
    }

    /// <summary>A knock-in is what it delivers plus a knock-out of the difference, whose barrier value is 0.</summary>
    private WeightedSum ByInOutParity(Period delivered, double from, double to, Bounds reach)
    {
        var difference = new WeightedSum(
            (1, induction.ValueBefore(period, to)),
            (-1, induction.ValueBefore(delivered, to))
        );
        MarketStage stage = StillStage(from, to, reach, difference, context.ProbeAt(from));
        TimeGrid? times = TimesFor(stage, isSteady: true);
        stage.Low = stage.Low with { Condition = reach.Low <= lower ? SteadyValueBoundary.Zero : null };
        stage.High = stage.High with { Condition = reach.High >= upper ? SteadyValueBoundary.Zero : null };
        return new((1, Solve(stage, times)), (1, induction.Value(delivered, from)));
    }

    private MarketStage StillStage(double from, double to, Bounds reach, SpotFunction terminal, double? probe)
    {
        SpotFunction? exercise = period.Exercise is null ? null : ExerciseValue.Over(period.Exercise, reach, context);
        var stage = MarketStage.StandingStill(Dynamics, from, to, terminal, exercise);
        stage.Low = new(Math.Max(lower, reach.Low));
        stage.High = new(Math.Min(upper, reach.High));
        stage.Probe = probe;
        bool canBeResolved = stage.Central.Diffusion > 0 && stage.Peclet(0) < MostTravel;
        return canBeResolved ? stage : throw new WorkLimitException();
    }

    /// <summary>The time steps, or null for the contour step.</summary>
    private TimeGrid? TimesFor(MarketStage stage, bool isSteady) =>
        isSteady && context.MayUseContour && !stage.OperatorMoves
            ? null
            : context.TimeGridFor(stage, hasFreeBoundary: !isSteady);

    private void SetBarriers(MarketStage stage, Bounds reach, TimeGrid? times)
    {
        if (reach.Low <= lower)
        {
            stage.Low = stage.Low with { Condition = ConditionAt(period.Lower, stage, reach, times) };
        }

        if (reach.High >= upper)
        {
            stage.High = stage.High with { Condition = ConditionAt(period.Upper, stage, reach, times) };
        }
    }

    /// <summary>An end that is reached and is no barrier is a wall.</summary>
    private Boundary ConditionAt(ContinuousBarrier? barrier, Stage stage, Bounds reach, TimeGrid? times) =>
        barrier?.AtLevel switch
        {
            null => Reflecting,
            Payment payment => new SteadyValueBoundary(payment.At(barrier.Level)),
            _ => new DeliveredValue(context, induction, stage, reach, times!.Value).At(barrier),
        };

    private SpotFunction Solve(MarketStage stage, TimeGrid? times)
    {
        if (context.Settings.SplitsPremium)
        {
            return SplitStage.Solve(stage, context, times);
        }

        return context.Resolution.ExtrapolatesStages
            ? ContourStage.Solve(stage, context)
            : SingleGridStage.Solve(stage, context, times);
    }
}
