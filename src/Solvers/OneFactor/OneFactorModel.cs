using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Induction;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>The model whose state is the price alone, and whose values are piecewise smooth functions of it.</summary>
internal sealed class OneFactorModel(RollbackContext context) : InductionModel<SpotFunction>
{
    // How many times finer than the declared features to search for crossings, where a grid took time steps.
    private const int LeastSearchLevel = 4;
    private const int MostSearchLevel = 256;

    private Dynamics Dynamics => context.Dynamics;

    public override double LogOf(double price) => Dynamics.LogOf(price);

    public override Bounds Reach(double time) =>
        context.ProbeAt(time) is { } probe ? new(probe, probe) : context.Domain.At(time);

    public override bool JumpsOn(double date) => Dynamics.JumpsOn(date);

    public override SpotFunction Pay(Payment payment) => PowerSum.Of(payment, Dynamics.Market.Spot);

    public override SpotFunction Pay(SmoothPayment payment) => new SmoothAmount(payment, Dynamics.Market.Spot);

    public override Portfolio Discount(DelayedPayment payment) => payment.In(Dynamics.Market);

    public override SpotFunction Sum((double Weight, SpotFunction Value)[] terms) => new WeightedSum(terms);

    public override SpotFunction TimesPower(double power, SpotFunction unit) =>
        new PowerProduct(power, Dynamics.Market.Spot, unit);

    public override SpotFunction Splice(double level, SpotFunction below, SpotFunction above, bool tieGoesAbove) =>
        new Spliced(level, below, above, tieGoesAbove);

    public override SpotFunction Max(SpotFunction first, SpotFunction second, double time, Choice? choice)
    {
        bool isExercise = choice is not null && (choice.IsEarlyExercise || time == context.Summary.Horizon);
        SpotFunction larger = context.ProbeAt(time) is { } probe
            ? new ConstantFunction(LocalValue.Larger(first.At(probe), second.At(probe)))
            : Max(first, second, time, context.Domain.At(time), isExercise);
        return choice switch
        {
            null => WithGain(larger, held: second, PremiumPart.AtBarrier),
            { IsEarlyExercise: true } => WithGain(larger, held: second, PremiumPart.AtDates),
            _ => larger,
        };
    }

    public override SpotFunction BeforeJump(SpotFunction after, double date, Claim? exercise)
    {
        SpotFunction held = Dynamics.Jumps!.Before(after, date);
        if (exercise is null)
        {
            return held;
        }

        Bounds reach = context.Domain.At(date, beforeJump: true);
        SpotFunction larger = Max(ExerciseValue.Over(exercise, reach, context), held, date, reach, isExercise: true);
        return WithGain(larger, held, PremiumPart.AtDates);
    }

    public override SpotFunction RollBack(Period period, double from, BackwardInduction<SpotFunction> induction)
    {
        SpotFunction value = new PeriodRollback(period, context, induction).From(from);
        if (from > 0)
        {
            return value;
        }

        SpotFunction? exercise = period.Exercise is null ? null : induction.Value(period.Exercise, from);
        return new ValueToday(value, Dynamics, exercise);
    }

    private SpotFunction WithGain(SpotFunction larger, SpotFunction held, PremiumPart gainer) =>
        context.Settings.SplitsPremium ? SplitFunction.AfterChoice(larger, held, gainer) : larger;

    private SpotFunction Max(SpotFunction first, SpotFunction second, double time, Bounds reach, bool isExercise)
    {
        // An exercise boundary is no declared feature, so the search must be as fine as the grid that found it.
        int searchLevel = context.Summary.NeedsSteps
            ? Math.Clamp(context.Resolution.Level, LeastSearchLevel, MostSearchLevel)
            : 1;
        List<ExerciseInterval>? log = isExercise ? context.ExerciseLog : null;
        List<(double From, double To)>? taken = log is null ? null : [];
        var search = new CrossingSearch(reach, context.Negligible, searchLevel);
        SpotFunction larger = PointwiseMax.Of(first, second, search, context.Workspace, taken);
        if (log is not null)
        {
            ExerciseInterval.Record(log, time, taken!);
        }

        return larger;
    }
}
