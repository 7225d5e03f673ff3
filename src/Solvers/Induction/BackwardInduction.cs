using System.Runtime.CompilerServices;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.Induction;

/// <summary>Values a claim by working back from its last date: each hold becomes stages, and all else connects them.</summary>
internal sealed class BackwardInduction(Dynamics dynamics, TruncatedDomain domain, RollbackContext sweep)
{
    /// <summary>No number of slices within the work limit could follow a drift of more standard deviations.</summary>
    private const double MostTravel = 1e4;

    /// <summary>What looking for a shorter slice costs, in node updates.</summary>
    private const double HalvingWork = 2e3;

    private Dictionary<(Claim, double), SpotFunction>? known;

    /// <summary>The value of a claim acquired at a time, after any jump of that date.</summary>
    public SpotFunction Value(Claim claim, double time)
    {
        if (claim is Payment payment)
        {
            return payment.Terms.Length == 0 ? PowerSum.Zero : new PowerSum(payment.Terms, dynamics.Market.Spot);
        }

        if (known is not null && known.TryGetValue((claim, time), out SpotFunction? value))
        {
            return value;
        }

        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return DeepRecursion.OnFreshStack((BackwardInduction: this, claim, time), static rest => rest.BackwardInduction.Value(rest.claim, rest.time));
        }

        value = claim switch
        {
            Period period => OfHold(period, time),
            Branch branch => OfBranch(branch, time),
            Choice choice => Larger(Value(choice.First, time), Value(choice.Second, time), time, beforeJump: false, isExercise: true),
            Portfolio portfolio => OfPortfolio(portfolio, time),
            PowerUnits units => new PowerProduct(units.Power, dynamics.Market.Spot, Value(units.Unit, time)),
            _ => new SmoothAmount((SmoothPayment)claim, dynamics.Market.Spot),
        };

        // A claim of one hold has nothing worth remembering, and is the one that must be fastest.
        if (sweep.Summary.Depth > 1 || dynamics.JumpDates.Length > 0)
        {
            (known ??= [])[(claim, time)] = value;
        }

        return value;
    }

    private bool IsPoint(double time) => time == 0 && sweep.Settings.Low == sweep.Settings.High;

    private WeightedSum OfPortfolio(Portfolio portfolio, double time) =>
        new(Array.ConvertAll(portfolio.Holdings, holding => (holding.Quantity, Value(holding.Claim, time))));

    /// <summary>What exercise pays over a band, which for a stage is wider than the domain at any one time.</summary>
    private SpotFunction Proceeds(Claim exercise, Bounds band) => exercise switch
    {
        Branch branch => new Spliced(dynamics.LogOf(branch.Level), Proceeds(branch.Below, band), Proceeds(branch.Above, band), branch.TieGoesAbove),
        Choice choice => PointwiseMax.Of(Proceeds(choice.First, band), Proceeds(choice.Second, band), band with { Deviation = double.PositiveInfinity }, 0, 1, sweep.Workspace),
        Portfolio portfolio => new WeightedSum(Array.ConvertAll(portfolio.Holdings, holding => (holding.Quantity, Proceeds(holding.Claim, band)))),
        _ => Value(exercise, 0),
    };

    private SpotFunction OfBranch(Branch branch, double time, Claim? exercise = null)
    {
        double level = dynamics.LogOf(branch.Level);
        Bounds band = domain.At(time);
        return level < band.Low ? AtLeast(exercise, branch.Above, time)
            : level > band.High ? AtLeast(exercise, branch.Below, time)
            : new Spliced(level, AtLeast(exercise, branch.Below, time), AtLeast(exercise, branch.Above, time), branch.TieGoesAbove);
    }

    /// <summary>
    /// A claim's value to one who may exercise first, if there is such a right. A hold with the same right is already worth
    /// that much between its triggers, and equals it over whole ranges, where a search for crossings would find only noise.
    /// </summary>
    private SpotFunction AtLeast(Claim? exercise, Claim claim, double time) => claim switch
    {
        _ when exercise is null || exercise == claim => Value(claim, time),
        Branch branch => OfBranch(branch, time, exercise),
        Period period when period.Exercise == exercise => period.Lower is null && period.Upper is null ? Value(period, time) : OfHold(period, time, exercise),
        _ => Larger(Value(exercise, time), Value(claim, time), time, beforeJump: false, isExercise: false),
    };

    private SpotFunction Larger(SpotFunction first, SpotFunction second, double time, bool beforeJump, bool isExercise)
    {
        if (IsPoint(time))
        {
            (LocalValue one, LocalValue other) = (first.At(sweep.Settings.Low), second.At(sweep.Settings.Low));
            (LocalValue winner, LocalValue loser) = one.Value >= other.Value ? (one, other) : (other, one);
            return new ConstantFunction(winner with { Error = Math.Max(winner.Error, loser.Value + loser.Error - winner.Value) });
        }

        List<(double From, double To)>? wins = isExercise && sweep.ExerciseLog is not null ? [] : null;

        // An exercise boundary is no declared feature, so the search must be as fine as the grid that found it.
        int parts = sweep.Summary.NeedsSteps ? Math.Clamp(sweep.Resolution.Level, 4, 256) : 1;
        SpotFunction larger = PointwiseMax.Of(first, second, domain.At(time, beforeJump), sweep.Negligible, parts, sweep.Workspace, wins);
        if (wins is not null)
        {
            sweep.ExerciseLog!.AddRange(wins.Select(range => new ExerciseInterval(time, range.From, range.To)).DefaultIfEmpty(ExerciseInterval.Nowhere(time)));
        }

        return larger;
    }

    private SpotFunction OfHold(Period period, double time, Claim? exerciseFirst = null)
    {
        if (period.IsFree)
        {
            return time < period.Until ? Roll(period, time) : Value(period.Then, time);
        }

        Bounds band = IsPoint(time) ? new(sweep.Settings.Low, sweep.Settings.Low, 0, 0) : domain.At(time);
        (double lower, double upper) = Levels(period);
        SpotFunction Fired(ContinuousBarrier? trigger) => AtLeast(exerciseFirst, trigger!.Delivers, time);
        if (band.High <= lower || band.Low >= upper)
        {
            return Fired(band.High <= lower ? period.Lower : period.Upper);
        }

        SpotFunction value = time < period.Until ? Roll(period, time) : AtLeast(dynamics.JumpsOn(time) ? null : period.Exercise, period.Then, time);
        value = band.High >= upper ? new Spliced(upper, value, Fired(period.Upper), tieGoesAbove: true) : value;
        return band.Low <= lower ? new Spliced(lower, Fired(period.Lower), value, tieGoesAbove: false) : value;
    }

    private (double Lower, double Upper) Levels(Period period) =>
        (period.Lower is { } lower ? dynamics.LogOf(lower.Level) : double.NegativeInfinity, period.Upper is { } upper ? dynamics.LogOf(upper.Level) : double.PositiveInfinity);

    /// <summary>The value between a hold's triggers, by one stage back from the next date that matters.</summary>
    private SpotFunction Roll(Period period, double from)
    {
        SpotFunction value;
        if (period.IsFree && dynamics.Market.IsLognormal)
        {
            value = RollFreely(period, from, dynamics.IsEscrowed ? period.Until : dynamics.NextJump(from, period.Until));
        }
        else
        {
            (double to, Bounds reach) = Slice(period, from);
            (double lower, double upper) = Levels(period);
            bool touches = reach.Low <= lower || reach.High >= upper;
            value = touches || period.Exercise is not null || !dynamics.Market.IsLognormal ? RollStill(period, from, to, reach) : RollFreely(period, from, to);
        }

        return from > 0 ? value : new Today(value, dynamics, period.Exercise is null ? null : Value(period.Exercise, from));
    }

    /// <summary>The end of the next stage. Where the drift far outruns the noise, short stages keep each grid narrow and leave most clear of the barrier.</summary>
    private (double To, Bounds Reach) Slice(Period period, double from)
    {
        double to = dynamics.NextKnot(from, dynamics.NextJump(from, period.Until));
        (double lower, double upper) = Levels(period);
        while (true)
        {
            Bounds reach = domain.Over(from, to);
            double travel = domain.Travel(from, to), shortest = period.Exercise is null || from == 0 ? 0 : period.Until / 16;
            if (travel <= 4 || to - from <= shortest || from + ((to - from) / 2) <= from || (period.Exercise is null && reach.Low > lower && reach.High < upper))
            {
                return (to, reach);
            }

            sweep.Meter.Spend(travel < MostTravel ? HalvingWork : double.PositiveInfinity, 1);
            to = from + ((to - from) / 2);
        }
    }

    /// <summary>A hold's value just before a date. The holder may still exercise before a dividend.</summary>
    private SpotFunction Before(Period period, double date)
    {
        SpotFunction after = Value(period, date);
        if (!dynamics.JumpsOn(date))
        {
            return after;
        }

        SpotFunction before = dynamics.BeforeJump(after, date);
        return period.Exercise is null ? before : Larger(Proceeds(period.Exercise, domain.At(date, beforeJump: true)), before, date, beforeJump: true, isExercise: true);
    }

    /// <summary>A stage in which nothing can happen, on a grid that follows the drift of the price less any escrow.</summary>
    private SpotFunction RollFreely(Period period, double from, double to)
    {
        SpotFunction terminal = dynamics.IsEscrowed ? CashShifted.Of(Value(period, to), dynamics.Escrow(to)) : Before(period, to);
        Bounds band = domain.Risky(to, beforeJump: true);
        var stage = new Stage(dynamics, from, to, terminal);
        stage.FollowDrift();
        double escrow = dynamics.Escrow(from);
        if (IsPoint(from))
        {
            (stage.Probe, stage.WantsProbeOnly) = (CashShifted.Shift(sweep.Settings.Low, -escrow) + stage.Shift, true);
        }

        // An edge that is cut off near zero must stay that near while the grid moves.
        (stage.Low, stage.High) = (new(band.Low + (domain.IsCutOff(band) ? Math.Min(stage.Shift, 0) : 0)), new(band.High));
        return CashShifted.Of(Solve(stage, sweep.Settings.Scheme == Scheme.Auto ? null : sweep.TimeGridFor(stage, hasExercise: false)), -escrow);
    }

    private SpotFunction RollStill(Period period, double from, double to, Bounds reach)
    {
        // A knock-in is what it delivers plus a knock-out of the difference, and so needs no moving boundary value.
        Period? delivered = period.Exercise is null ? ContinuousBarrier.SharedDelivery(period.Lower, period.Upper) : null;
        SpotFunction terminal = delivered is null ? Before(period, to) : new WeightedSum((1, Before(period, to)), (-1, Before(delivered, to)));
        Stage stage = StillStage(period, from, to, reach, terminal, IsPoint(from) ? sweep.Settings.Low : null);
        stage.WantsProbeOnly = IsPoint(from);
        bool steady = period.Exercise is null && (delivered is not null || (period.Lower?.AtLevel is null or Payment && period.Upper?.AtLevel is null or Payment));
        TimeGrid? times = steady && sweep.Settings.Scheme == Scheme.Auto && !stage.ChangesWithTime ? null : sweep.TimeGridFor(stage, !steady);
        SetBarriers(stage, period, reach, times, paysNothing: delivered is not null);
        SpotFunction value = Solve(stage, times);
        return delivered is null ? value : new WeightedSum((1, value), (1, Value(delivered, from)));
    }

    private Stage StillStage(Period period, double from, double to, Bounds reach, SpotFunction terminal, double? probe)
    {
        (double lower, double upper) = Levels(period);
        var stage = new Stage(dynamics, from, to, terminal)
        {
            Low = new(Math.Max(lower, reach.Low)),
            High = new(Math.Min(upper, reach.High)),
            Exercise = period.Exercise is null ? null : Proceeds(period.Exercise, reach),
            Probe = probe,
        };
        stage.StandStill();
        return stage.Central.Diffusion > 0 && stage.Peclet(0) < MostTravel ? stage : throw new WorkLimitException();
    }

    private void SetBarriers(Stage stage, Period period, Bounds reach, TimeGrid? times, bool paysNothing)
    {
        Edge Barrier(Edge edge, ContinuousBarrier trigger) => paysNothing ? edge with { Value = 0 }
            : trigger.AtLevel is Payment payment ? edge with { Value = payment.At(trigger.Level) }
            : edge with { Trace = Trace(trigger.AtLevel, trigger.Level, stage, reach, times!.Value) };
        (double lower, double upper) = Levels(period);
        stage.Low = reach.Low <= lower ? Barrier(stage.Low, period.Lower!) : stage.Low;
        stage.High = reach.High >= upper ? Barrier(stage.High, period.Upper!) : stage.High;
    }

    /// <summary>A claim's value at one price after each substep of another stage: the delivered option, solved beside the knock-in.</summary>
    private double[] Trace(Claim claim, double price, Stage beside, Bounds reach, TimeGrid times)
    {
        sweep.Meter.Spend(1, times.Substeps);
        double[] Of(Claim part) => Trace(part, price, beside, reach, times);
        switch (claim.SettledAt(price))
        {
            case Period period:
                Stage stage = StillStage(period, beside.From, beside.To, reach, Before(period, beside.To), dynamics.LogOf(price));
                stage.WantsProbeOnly = true;
                SetBarriers(stage, period, reach, times, paysNothing: false);
                double[] trace = new double[times.Substeps];
                SingleGridStage.Solve(stage, sweep, domain.Largest, times, trace);
                return trace;
            case Choice choice:
                return [.. Of(choice.First).Zip(Of(choice.Second), Math.Max)];
            case PowerUnits units:
                return [.. Of(units.Unit).Select(value => value * Math.Pow(price, units.Power))];
            case Portfolio portfolio:
                return portfolio.Holdings.Aggregate(new double[times.Substeps], (sum, holding) => [.. sum.Zip(Of(holding.Claim), (total, value) => total + (holding.Quantity * value))]);
            case var payment:
                return [.. Enumerable.Repeat(Value(payment, beside.From).At(dynamics.LogOf(price)).Value, times.Substeps)];
        }
    }

    private SpotFunction Solve(Stage stage, TimeGrid? times) =>
        sweep.Resolution.ExtrapolatesStages ? ContourStage.Solve(stage, sweep, domain.Largest) : SingleGridStage.Solve(stage, sweep, domain.Largest, times);
}
