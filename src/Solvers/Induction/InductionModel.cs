using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Solvers.Induction;

/// <summary>
/// All that <see cref="BackwardInduction{TValue}"/> asks of a market model. A value is a function of the model's
/// state at one time. The state is the price and any other factors, of which the induction knows nothing.
/// </summary>
/// <typeparam name="TValue">The model's own form of such a function.</typeparam>
internal abstract class InductionModel<TValue>
{
    /// <summary>The log of a price over today's spot.</summary>
    public abstract double LogOf(double price);

    /// <summary>The log-prices that matter at a time. The induction leaves out branches beyond them.</summary>
    public abstract Bounds Reach(double time);

    /// <summary>Whether the price jumps on a date, as it does on a dividend.</summary>
    public abstract bool JumpsOn(double date);

    public abstract TValue Pay(Payment payment);

    public abstract TValue Pay(SmoothPayment payment);

    /// <summary>A delayed payment as one made at once.</summary>
    public abstract Portfolio Discount(DelayedPayment payment);

    public abstract TValue Sum((double Weight, TValue Value)[] terms);

    /// <summary>A value times the price to a power.</summary>
    public abstract TValue TimesPower(double power, TValue unit);

    /// <summary>One value below a log-price, and another above it.</summary>
    public abstract TValue Splice(double level, TValue below, TValue above, bool tieGoesAbove);

    /// <summary>The larger of two values at each state.</summary>
    /// <param name="first">What the holder may take.</param>
    /// <param name="second">What the holder has otherwise.</param>
    /// <param name="time">When.</param>
    /// <param name="choice">
    /// The choice in the contract that this is, if any. A study may want to see its outcome.
    /// </param>
    public abstract TValue Max(TValue first, TValue second, double time, Choice? choice);

    /// <summary>
    /// A value just before the jump on a date, to a holder who may still exercise if there is a right.
    /// </summary>
    public abstract TValue BeforeJump(TValue after, double date, Claim? exercise);

    /// <summary>
    /// A period's value between its barriers at a time before its end, by solving the model's PDE. The model chooses a
    /// later date to start from, and asks the induction for the value just before that.
    /// </summary>
    public abstract TValue RollBack(Period period, double from, BackwardInduction<TValue> induction);
}
