using System.Runtime.CompilerServices;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Functions;
using PdeBinaries.Solvers.Kernels;

namespace PdeBinaries.Solvers.Stages;

/// <summary>Values a claim by working back from its last date: each hold becomes stages, and all else connects them.</summary>
internal sealed class Chain(Dynamics dynamics, Cone cone, Sweep sweep)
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
            return DeepRecursion.OnFreshStack((Chain: this, claim, time), static rest => rest.Chain.Value(rest.claim, rest.time));
        }

        value = claim switch
        {
            Hold hold => OfHold(hold, time),
            Branch branch => OfBranch(branch, time),
            Choice choice => Larger(Value(choice.First, time), Value(choice.Second, time), time, beforeJump: false, isExercise: true),
            Portfolio portfolio => OfPortfolio(portfolio, time),
            PowerUnits units => new PowerProduct(units.Power, dynamics.Market.Spot, Value(units.Unit, time)),
            _ => new SmoothAmount((SmoothPayment)claim, dynamics.Market.Spot),
        };

        // A claim of one hold has nothing worth remembering, and is the one that must be fastest.
        if (sweep.Traits.Depth > 1 || dynamics.JumpDates.Length > 0)
        {
            (known ??= [])[(claim, time)] = value;
        }

        return value;
    }

    private bool IsPoint(double time) => time == 0 && sweep.Settings.Low == sweep.Settings.High;

    private WeightedSum OfPortfolio(Portfolio portfolio, double time) =>
        new(Array.ConvertAll(portfolio.Holdings, holding => (holding.Quantity, Value(holding.Claim, time))));

    /// <summary>What exercise pays over a band, which for a stage is wider than the cone at any one time.</summary>
    private SpotFunction Proceeds(Claim exercise, Band band) => exercise switch
    {
        Branch branch => new Spliced(dynamics.LogOf(branch.Level), Proceeds(branch.Below, band), Proceeds(branch.Above, band), branch.TieGoesAbove),
        Choice choice => Envelope.Of(Proceeds(choice.First, band), Proceeds(choice.Second, band), band with { Deviation = double.PositiveInfinity }, 0, 1, sweep.Workspace),
        Portfolio portfolio => new WeightedSum(Array.ConvertAll(portfolio.Holdings, holding => (holding.Quantity, Proceeds(holding.Claim, band)))),
        _ => Value(exercise, 0),
    };

    private SpotFunction OfBranch(Branch branch, double time, Claim? exercise = null)
    {
        double level = dynamics.LogOf(branch.Level);
        Band band = cone.At(time);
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
        Hold hold when hold.Exercise == exercise => hold.Lower is null && hold.Upper is null ? Value(hold, time) : OfHold(hold, time, exercise),
        _ => Larger(Value(exercise, time), Value(claim, time), time, beforeJump: false, isExercise: false),
    };

    private SpotFunction Larger(SpotFunction first, SpotFunction second, double time, bool beforeJump, bool isExercise)
    {
        if (IsPoint(time))
        {
            (Jet one, Jet other) = (first.At(sweep.Settings.Low), second.At(sweep.Settings.Low));
            (Jet winner, Jet loser) = one.Value >= other.Value ? (one, other) : (other, one);
            return new PointValue(winner with { Error = Math.Max(winner.Error, loser.Value + loser.Error - winner.Value) });
        }

        List<(double From, double To)>? wins = isExercise && sweep.ExerciseLog is not null ? [] : null;

        // An exercise boundary is no declared feature, so the search must be as fine as the grid that found it.
        int parts = sweep.Traits.NeedsSteps ? Math.Clamp(sweep.Resolution.Level, 4, 256) : 1;
        SpotFunction larger = Envelope.Of(first, second, cone.At(time, beforeJump), sweep.Negligible, parts, sweep.Workspace, wins);
        if (wins is not null)
        {
            sweep.ExerciseLog!.AddRange(wins.Select(range => new ExerciseInterval(time, range.From, range.To)).DefaultIfEmpty(ExerciseInterval.Nowhere(time)));
        }

        return larger;
    }

    private SpotFunction OfHold(Hold hold, double time, Claim? exerciseFirst = null)
    {
        if (hold.IsFree)
        {
            return time < hold.Until ? Roll(hold, time) : Value(hold.Then, time);
        }

        Band band = IsPoint(time) ? new(sweep.Settings.Low, sweep.Settings.Low, 0, 0) : cone.At(time);
        (double lower, double upper) = Levels(hold);
        SpotFunction Fired(Trigger? trigger) => AtLeast(exerciseFirst, trigger!.Delivers, time);
        if (band.High <= lower || band.Low >= upper)
        {
            return Fired(band.High <= lower ? hold.Lower : hold.Upper);
        }

        SpotFunction value = time < hold.Until ? Roll(hold, time) : AtLeast(dynamics.JumpsOn(time) ? null : hold.Exercise, hold.Then, time);
        value = band.High >= upper ? new Spliced(upper, value, Fired(hold.Upper), tieGoesAbove: true) : value;
        return band.Low <= lower ? new Spliced(lower, Fired(hold.Lower), value, tieGoesAbove: false) : value;
    }

    private (double Lower, double Upper) Levels(Hold hold) =>
        (hold.Lower is { } lower ? dynamics.LogOf(lower.Level) : double.NegativeInfinity, hold.Upper is { } upper ? dynamics.LogOf(upper.Level) : double.PositiveInfinity);

    /// <summary>The value between a hold's triggers, by one stage back from the next date that matters.</summary>
    private SpotFunction Roll(Hold hold, double from)
    {
        SpotFunction value;
        if (hold.IsFree && dynamics.Market.IsLognormal)
        {
            value = RollFreely(hold, from, dynamics.IsEscrowed ? hold.Until : dynamics.NextJump(from, hold.Until));
        }
        else
        {
            (double to, Band reach) = Slice(hold, from);
            (double lower, double upper) = Levels(hold);
            bool touches = reach.Low <= lower || reach.High >= upper;
            value = touches || hold.Exercise is not null || !dynamics.Market.IsLognormal ? RollStill(hold, from, to, reach) : RollFreely(hold, from, to);
        }

        return from > 0 ? value : new Today(value, dynamics, hold.Exercise is null ? null : Value(hold.Exercise, from));
    }

    /// <summary>The end of the next stage. Where the drift far outruns the noise, short stages keep each grid narrow and leave most clear of the barrier.</summary>
    private (double To, Band Reach) Slice(Hold hold, double from)
    {
        double to = dynamics.NextKnot(from, dynamics.NextJump(from, hold.Until));
        (double lower, double upper) = Levels(hold);
        while (true)
        {
            Band reach = cone.Over(from, to);
            double travel = cone.Travel(from, to), shortest = hold.Exercise is null || from == 0 ? 0 : hold.Until / 16;
            if (travel <= 4 || to - from <= shortest || from + ((to - from) / 2) <= from || (hold.Exercise is null && reach.Low > lower && reach.High < upper))
            {
                return (to, reach);
            }

            sweep.Meter.Spend(travel < MostTravel ? HalvingWork : double.PositiveInfinity, 1);
            to = from + ((to - from) / 2);
        }
    }

    /// <summary>A hold's value just before a date. The holder may still exercise before a dividend.</summary>
    private SpotFunction Before(Hold hold, double date)
    {
        SpotFunction after = Value(hold, date);
        if (!dynamics.JumpsOn(date))
        {
            return after;
        }

        SpotFunction before = dynamics.BeforeJump(after, date);
        return hold.Exercise is null ? before : Larger(Proceeds(hold.Exercise, cone.At(date, beforeJump: true)), before, date, beforeJump: true, isExercise: true);
    }

    /// <summary>A stage in which nothing can happen, on a grid that follows the drift of the price less any escrow.</summary>
    private SpotFunction RollFreely(Hold hold, double from, double to)
    {
        SpotFunction terminal = dynamics.IsEscrowed ? CashShifted.Of(Value(hold, to), dynamics.Escrow(to)) : Before(hold, to);
        Band band = cone.Risky(to, beforeJump: true);
        var stage = new Stage(dynamics, from, to, terminal);
        stage.FollowDrift();
        double escrow = dynamics.Escrow(from);
        if (IsPoint(from))
        {
            (stage.Probe, stage.WantsProbeOnly) = (CashShifted.Shift(sweep.Settings.Low, -escrow) + stage.Shift, true);
        }

        // An edge that is cut off near zero must stay that near while the grid moves.
        (stage.Low, stage.High) = (new(band.Low + (cone.IsCutOff(band) ? Math.Min(stage.Shift, 0) : 0)), new(band.High));
        return CashShifted.Of(Solve(stage, sweep.Settings.Scheme == Scheme.Auto ? null : sweep.TimeGridFor(stage, hasExercise: false)), -escrow);
    }

    private SpotFunction RollStill(Hold hold, double from, double to, Band reach)
    {
        // A knock-in is what it delivers plus a knock-out of the difference, and so needs no moving boundary value.
        Hold? delivered = hold.Exercise is null ? Traits.SharedFreeDelivery(hold.Lower, hold.Upper) : null;
        SpotFunction terminal = delivered is null ? Before(hold, to) : new WeightedSum((1, Before(hold, to)), (-1, Before(delivered, to)));
        Stage stage = StillStage(hold, from, to, reach, terminal, IsPoint(from) ? sweep.Settings.Low : null);
        stage.WantsProbeOnly = IsPoint(from);
        bool steady = hold.Exercise is null && (delivered is not null || (hold.Lower?.AtLevel is null or Payment && hold.Upper?.AtLevel is null or Payment));
        TimeGrid? times = steady && sweep.Settings.Scheme == Scheme.Auto && !stage.ChangesWithTime ? null : sweep.TimeGridFor(stage, !steady);
        SetBarriers(stage, hold, reach, times, paysNothing: delivered is not null);
        SpotFunction value = Solve(stage, times);
        return delivered is null ? value : new WeightedSum((1, value), (1, Value(delivered, from)));
    }

    private Stage StillStage(Hold hold, double from, double to, Band reach, SpotFunction terminal, double? probe)
    {
        (double lower, double upper) = Levels(hold);
        var stage = new Stage(dynamics, from, to, terminal)
        {
            Low = new(Math.Max(lower, reach.Low)),
            High = new(Math.Min(upper, reach.High)),
            Exercise = hold.Exercise is null ? null : Proceeds(hold.Exercise, reach),
            Probe = probe,
        };
        stage.StandStill();
        return stage.Central.Diffusion > 0 && stage.Peclet(0) < MostTravel ? stage : throw new WorkLimitException();
    }

    private void SetBarriers(Stage stage, Hold hold, Band reach, TimeGrid? times, bool paysNothing)
    {
        Edge Barrier(Edge edge, Trigger trigger) => paysNothing ? edge with { Value = 0 }
            : trigger.AtLevel is Payment payment ? edge with { Value = payment.At(trigger.Level) }
            : edge with { Trace = Trace(trigger.AtLevel, trigger.Level, stage, reach, times!.Value) };
        (double lower, double upper) = Levels(hold);
        stage.Low = reach.Low <= lower ? Barrier(stage.Low, hold.Lower!) : stage.Low;
        stage.High = reach.High >= upper ? Barrier(stage.High, hold.Upper!) : stage.High;
    }

    /// <summary>A claim's value at one price after each substep of another stage: the delivered option, solved beside the knock-in.</summary>
    private double[] Trace(Claim claim, double price, Stage beside, Band reach, TimeGrid times)
    {
        sweep.Meter.Spend(1, times.Substeps);
        double[] Of(Claim part) => Trace(part, price, beside, reach, times);
        switch (claim.SettledAt(price))
        {
            case Hold hold:
                Stage stage = StillStage(hold, beside.From, beside.To, reach, Before(hold, beside.To), dynamics.LogOf(price));
                stage.WantsProbeOnly = true;
                SetBarriers(stage, hold, reach, times, paysNothing: false);
                double[] trace = new double[times.Substeps];
                SingleGridStage.Solve(stage, sweep, cone.Largest, times, trace);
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
        sweep.Resolution.ExtrapolatesStages ? ContourStage.Solve(stage, sweep, cone.Largest) : SingleGridStage.Solve(stage, sweep, cone.Largest, times);
}
