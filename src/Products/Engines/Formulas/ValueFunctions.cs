using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Images;
using PdeBinaries.Analytic.Piecewise;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>
/// The value of each part of a contract on a later date, as a function of the log-price: the recursions (12) and (15)
/// of O and Kim. This sums all the binaries of the replication at once, so a date costs one quadrature and one root
/// search.
/// </summary>
/// <param name="underlying">The market.</param>
/// <param name="root">The whole contract.</param>
/// <param name="size">The amount that errors are measured against.</param>
internal sealed class ValueFunctions(Underlying underlying, Claim root, double size) : ClaimMemo<PiecewiseFunction>
{
    /// <summary>The exponential of more than this is about to overflow.</summary>
    private const double LargestLogGrowth = 700;

    /// <summary>Made with the first table, since a closed form needs none.</summary>
    private TabulationBudget? budget;

    /// <summary>The most units of any table that the contract can hold.</summary>
    private double unitsHeld;

    /// <summary>A bound on what the tables made so far add to the error of today's value.</summary>
    public double ErrorIn(double value) =>
        budget is null ? 0 : (unitsHeld * budget.Spent) + (budget.SpentRelative * Math.Abs(value));

    /// <summary>The formula for the part of a period that lies between two times.</summary>
    public StepFormula FormulaFor(Period period, double from, double to, GaussianStep step)
    {
        var formula = new StepFormula(step);
        double drop = underlying.DropAfterStep(period, to);
        foreach (StepOutcome outcome in StepOutcomes.Of(period, underlying, from, to))
        {
            if (outcome.Next is null)
            {
                formula.PayAtTouch(outcome.Quantity, outcome.Touches);
            }
            else
            {
                PiecewiseFunction later = Of(outcome.Next, to);
                PiecewiseFunction atEnd =
                    drop == 0 ? later : later.BeforeCertainStep(new(drop, variance: 0, interest: 0));
                formula.PayAtEnd(outcome.Quantity, outcome.Touches, outcome.Corridor, atEnd);
            }
        }

        return formula;
    }

    public CriticalPrices CriticalPricesOf(Choice choice, double time) =>
        CriticalPrices.Between(Of(choice.First, time), Of(choice.Second, time), ReachableAt(time));

    public override PiecewiseFunction Visit(Payment payment, double time)
    {
        if (payment.Terms.Length == 0)
        {
            return PiecewiseFunction.Zero;
        }

        // With an escrow, a share is its lognormal part plus cash, and other powers are no sums of exponentials.
        double escrow = underlying.Escrow(time);
        bool hasEscrow = escrow > 0;
        var terms = new ExponentialTerm[hasEscrow ? payment.Terms.Length + 1 : payment.Terms.Length];
        double escrowedCash = 0;
        for (int i = 0; i < payment.Terms.Length; i++)
        {
            PowerTerm term = payment.Terms[i];
            if (hasEscrow && term.Power is not (0 or 1))
            {
                return Tabulated(payment.At, time, details: []);
            }

            terms[i] = new(term.At(underlying.NetSpot), term.Power);
            escrowedCash += term.Coefficient * term.Power * escrow;
        }

        if (hasEscrow)
        {
            terms[^1] = ExponentialTerm.Constant(escrowedCash);
        }

        return PiecewiseFunction.Exact(terms);
    }

    public override PiecewiseFunction Visit(SmoothPayment payment, double time)
    {
        var level = Interval.Point(underlying.LogPrice(payment.Level, time));
        return Tabulated(payment.Amount, time, [new(level, Width: 0, Blur: payment.Width)]);
    }

    public override PiecewiseFunction Visit(DelayedPayment payment, double time) =>
        Visit(payment.In(underlying.Market), time);

    public override PiecewiseFunction Visit(Portfolio portfolio, double time)
    {
        PiecewiseFunction sum = PiecewiseFunction.Zero;
        foreach ((double quantity, Claim holding) in portfolio.Holdings)
        {
            sum = sum.Plus(quantity, Of(holding, time));
        }

        return sum;
    }

    public override PiecewiseFunction Visit(PowerUnits units, double time) =>
        throw new NoFormulaException("this contract");

    public override PiecewiseFunction Visit(Choice choice, double time) => Max(choice.First, choice.Second, time);

    public override PiecewiseFunction Visit(Branch branch, double time) =>
        PiecewiseFunction.Splice(
            Of(branch.Below, time),
            underlying.LogPrice(branch.Level, time),
            Of(branch.Above, time)
        );

    public override PiecewiseFunction Visit(Period period, double time)
    {
        Interval corridor = underlying.Corridor(period, time);
        PiecewiseFunction value = period.Until > time ? BeforeEnd(period, time, corridor) : AtEnd(period, time);
        if (period.Upper is { } upper)
        {
            value = PiecewiseFunction.Splice(value, corridor.Upper, Of(upper.Delivers, time));
        }

        if (period.Lower is { } lower)
        {
            value = PiecewiseFunction.Splice(Of(lower.Delivers, time), corridor.Lower, value);
        }

        return value;
    }

    private PiecewiseFunction Max(Claim first, Claim second, double time) =>
        CriticalPrices.Max(Of(first, time), Of(second, time), ReachableAt(time));

    /// <summary>The value between the barriers of a period that is over.</summary>
    private PiecewiseFunction AtEnd(Period period, double time) =>
        period.Exercise is { } exercise ? Max(exercise, period.Then, time) : Of(period.Then, time);

    /// <summary>The value between the barriers of a period that has time to run.</summary>
    private PiecewiseFunction BeforeEnd(Period period, double time, Interval corridor)
    {
        double end = underlying.StepEnd(period, time);
        GaussianStep step = underlying.Step(period, time, end);
        if (step.Variance > 0)
        {
            return FormulaFor(period, time, end, step).Tabulate(ReachableAt(time), corridor);
        }

        if (!period.IsFree)
        {
            throw new NoFormulaException("a barrier in a later period without variance");
        }

        return Of(period.Then, end).BeforeCertainStep(step);
    }

    /// <summary>A table of a smooth function of the price.</summary>
    private PiecewiseFunction Tabulated(Func<double, double> amount, double time, List<BlurredDetail> details)
    {
        double escrow = underlying.Escrow(time);
        return Tabulation.Of(Sample, ReachableAt(time), Interval.Line, details);

        Jet Sample(double logPrice)
        {
            double value = amount(escrow + (underlying.NetSpot * Math.Exp(logPrice)));
            return Jet.Constant(value, error: Estimate.Rounding * Math.Abs(value) * (16 + Math.Abs(logPrice)));
        }
    }

    private ReachableRange ReachableAt(double time)
    {
        if (budget is null)
        {
            var exposure = Exposure.Of(root);
            unitsHeld = exposure.Units;
            budget = BudgetFor(exposure);
        }

        var reachable = new ReachableRange(budget, GaussianStep.Between(underlying.Market, 0, time));
        bool panelsSuffice = reachable.Range.Width / budget.WidestPanel < Tabulation.MostPanels;
        if (!panelsSuffice)
        {
            throw new NoFormulaException("a chain of dates with so large a variance or power");
        }

        return reachable;
    }

    private TabulationBudget BudgetFor(Exposure exposure)
    {
        var powers = new Interval(root.Summary.LowestPower, root.Summary.HighestPower);
        var life = GaussianStep.Between(underlying.Market, 0, root.Horizon);
        double logGrowth = Math.Max(DiscountedLogGrowth(powers.Lower), DiscountedLogGrowth(powers.Upper));
        double sizePerUnit = exposure.Units > 0 ? size / exposure.Units : size;
        return new(sizePerUnit, powers, Math.Min(LargestLogGrowth, logGrowth)) { IsPositive = !exposure.CanBeNegative };

        double DiscountedLogGrowth(double power) => (power * (life.Mean + (power * life.Variance / 2))) - life.Interest;
    }
}
