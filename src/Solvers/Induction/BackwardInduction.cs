using System.Runtime.CompilerServices;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Solvers.Induction;

/// <summary>
/// Values a claim by working back from its last date. The model rolls a value back over each period; the connecting
/// conditions between periods (payments, choices, branches, barriers read on a date) are all here, for any model.
/// </summary>
/// <typeparam name="TValue">The model's form of a value at one time.</typeparam>
/// <param name="model">The market model.</param>
/// <param name="remembers">Whether to keep each value found. Only a claim of a single period can do without.</param>
internal sealed class BackwardInduction<TValue>(InductionModel<TValue> model, bool remembers = true)
    : IClaimVisitor<double, TValue>
{
    private readonly Dictionary<(Claim, double), TValue>? known = remembers ? [] : null;

    /// <summary>The value of a claim acquired at a time, after any jump of that date.</summary>
    public TValue Value(Claim claim, double time)
    {
        if (claim is Payment payment)
        {
            // The commonest claim costs less to value than to look up.
            return model.Pay(payment);
        }

        if (known is not null && known.TryGetValue((claim, time), out TValue? value))
        {
            return value;
        }

        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return ValueOnFreshStack(claim, time);
        }

        value = claim.Accept(this, time);
        known?[(claim, time)] = value;
        return value;
    }

    /// <summary>A period's value just before a date within it, or just before its end.</summary>
    public TValue ValueBefore(Period period, double date)
    {
        TValue after = Value(period, date);
        return model.JumpsOn(date) ? model.BeforeJump(after, date, period.Exercise) : after;
    }

    public TValue Visit(Payment payment, double time) => model.Pay(payment);

    public TValue Visit(SmoothPayment payment, double time) => model.Pay(payment);

    public TValue Visit(DelayedPayment payment, double time) => Visit(model.Discount(payment), time);

    public TValue Visit(Portfolio portfolio, double time) =>
        model.Sum(Array.ConvertAll(portfolio.Holdings, holding => (holding.Quantity, Value(holding.Claim, time))));

    public TValue Visit(PowerUnits units, double time) => model.TimesPower(units.Power, Value(units.Unit, time));

    public TValue Visit(Choice choice, double time) =>
        model.Max(Value(choice.First, time), Value(choice.Second, time), time, choice);

    public TValue Visit(Branch branch, double time) => OfBranch(branch, time, exercise: null);

    public TValue Visit(Period period, double time) => OfPeriod(period, time, exercise: null);

    private TValue ValueOnFreshStack(Claim claim, double time) => DeepRecursion.OnFreshStack(() => Value(claim, time));

    /// <summary>A claim's value to a holder who may take an exercise instead, if there is one.</summary>
    /// <remarks>
    /// A period with the same right is already worth as much between its barriers. It equals the exercise over whole
    /// ranges, where a search for crossings would find only noise, so the right is passed down to what lies beyond.
    /// </remarks>
    private TValue WithExercise(Claim? exercise, Claim claim, double time)
    {
        if (exercise is null || exercise == claim)
        {
            return Value(claim, time);
        }

        if (claim is Branch branch)
        {
            return OfBranch(branch, time, exercise);
        }

        if (claim is Period period && period.Exercise == exercise)
        {
            return period.HasBarrier ? OfPeriod(period, time, exercise) : Value(period, time);
        }

        return model.Max(Value(exercise, time), Value(claim, time), time, choice: null);
    }

    private TValue OfBranch(Branch branch, double time, Claim? exercise)
    {
        double level = model.LogOf(branch.Level);
        Bounds reach = model.Reach(time);
        if (reach.Low == level && reach.High == level)
        {
            return WithExercise(exercise, branch.At(branch.Level), time);
        }

        if (level < reach.Low)
        {
            return WithExercise(exercise, branch.Above, time);
        }

        TValue below = WithExercise(exercise, branch.Below, time);
        if (level > reach.High)
        {
            return below;
        }

        return model.Splice(level, below, WithExercise(exercise, branch.Above, time), branch.TieGoesAbove);
    }

    /// <summary>Beyond a barrier, what it delivers; between the barriers, the value of waiting.</summary>
    private TValue OfPeriod(Period period, double time, Claim? exercise)
    {
        if (!period.HasBarrier)
        {
            return OfWaiting(period, time);
        }

        TValue Delivered(ContinuousBarrier? barrier) => WithExercise(exercise, barrier!.Delivers, time);

        Bounds reach = model.Reach(time);
        double lower = period.Lower is null ? double.NegativeInfinity : model.LogOf(period.Lower.Level);
        double upper = period.Upper is null ? double.PositiveInfinity : model.LogOf(period.Upper.Level);
        if (reach.High <= lower)
        {
            return Delivered(period.Lower);
        }

        if (reach.Low >= upper)
        {
            return Delivered(period.Upper);
        }

        TValue value = OfWaiting(period, time);
        if (reach.High >= upper)
        {
            value = model.Splice(upper, value, Delivered(period.Upper), tieGoesAbove: true);
        }

        if (reach.Low <= lower)
        {
            value = model.Splice(lower, Delivered(period.Lower), value, tieGoesAbove: false);
        }

        return value;
    }

    private TValue OfWaiting(Period period, double time)
    {
        if (time < period.Until)
        {
            return model.RollBack(period, time, this);
        }

        // The right ends an instant before the date, so it cannot be used after a jump on that date.
        Claim? lastExercise = period.Exercise is null || model.JumpsOn(time) ? null : period.Exercise;
        return WithExercise(lastExercise, period.Then, time);
    }
}
