using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Images;
using PdeBinaries.Analytic.Profiles;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>
/// The value of each part of a contract on a later date, as a function of the log-price: the recursions (12) and (15) of
/// O and Kim. This sums all the binaries of the replication at once, so a date costs one quadrature and one root search.
/// </summary>
internal sealed class ClaimProfiles(Underlying underlying, Claim root, double size) : ClaimMemo<Profile>
{
    private ErrorBudget? budget;
    private double units;

    /// <summary>A bound on what the tables made so far add to the error of today's value.</summary>
    public double ErrorIn(double value) => budget is null ? 0 : (units * budget.Spent) + (budget.SpentRelative * Math.Abs(value));

    /// <summary>The formula for a wait from one time to the end of its stage.</summary>
    public Stage StageOf(Period period, double from, double to, Step step)
    {
        var stage = new Stage(step);
        foreach ((double quantity, Route? route, Interval corridor, Claim? next) in Outcome.Of(period, underlying, from, to))
        {
            stage = next is null ? stage.PayOnArrival(quantity, route) : stage.PayAtEnd(quantity, route, corridor, Of(next, to));
        }

        return stage;
    }

    /// <summary>The critical prices of a choice.</summary>
    public Decision Decide(Choice choice, double time) => Decision.Between(Of(choice.First, time), Of(choice.Second, time), RegionAt(time));

    protected override Profile Compute(Claim claim, double time) => claim switch
    {
        Payment payment => Paid(payment, time),
        SmoothPayment smooth => Sampled(smooth.Amount, time, [new(Point(smooth.Level, time), 0, smooth.Width)]),
        Portfolio portfolio => portfolio.Holdings.Aggregate(Profile.Zero, (sum, holding) => sum.Plus(holding.Quantity, Of(holding.Claim, time))),
        Branch branch => Profile.Splice(Of(branch.Below, time), underlying.LogPrice(branch.Level, time), Of(branch.Above, time)),
        Choice choice => Dearer(Of(choice.First, time), Of(choice.Second, time), time),
        Period period => Watched(period, time),
        _ => throw new NoFormulaException("this contract"),
    };

    private Interval Point(double price, double time) => new(underlying.LogPrice(price, time), underlying.LogPrice(price, time));

    private Profile Dearer(Profile first, Profile second, double time) => Decision.Between(first, second, RegionAt(time)).Apply(first, second);

    private Profile Paid(Payment payment, double time)
    {
        double escrow = underlying.Escrow(time), cash = 0;
        var terms = new Exponential[payment.Terms.Length + (escrow > 0 ? 1 : 0)];
        for (int i = 0; i < payment.Terms.Length; i++)
        {
            (double coefficient, double power) = payment.Terms[i];
            if (escrow > 0 && power is not (0 or 1))
            {
                return Sampled(payment.At, time, []);
            }

            terms[i] = new(coefficient * (power == 0 ? 1 : power == 1 ? underlying.Origin : Math.Pow(underlying.Origin, power)), power);
            cash += coefficient * power * escrow;
        }

        terms.AsSpan(payment.Terms.Length).Fill(new(cash, 0));
        return payment.Terms.Length == 0 ? Profile.Zero : Profile.Exact(terms);
    }

    private Profile Sampled(Func<double, double> amount, double time, List<Feature> features)
    {
        double escrow = underlying.Escrow(time);
        return Tabulation.Of(Sample, RegionAt(time), Interval.Line, features);

        Jet Sample(double y)
        {
            double value = amount(escrow + (underlying.Origin * Math.Exp(y)));
            return new(value, 0, 0, Jet.Ulp * Math.Abs(value) * (16 + Math.Abs(y)));
        }
    }

    private Profile Watched(Period period, double time)
    {
        Interval corridor = underlying.Corridor(period, time);
        Profile value = period.Until > time ? Waiting(period, time, corridor)
            : period.Exercise is { } exercise ? Dearer(Of(exercise, time), Of(period.Then, time), time)
            : Of(period.Then, time);
        value = period.Upper is { } upper ? Profile.Splice(value, corridor.Upper, Of(upper.Delivers, time)) : value;
        return period.Lower is { } lower ? Profile.Splice(Of(lower.Delivers, time), corridor.Lower, value) : value;
    }

    private Profile Waiting(Period period, double time, Interval corridor)
    {
        double end = underlying.StageEnd(period, time);
        var step = Step.Between(underlying.Market, time, end);
        return step.Variance > 0 ? StageOf(period, time, end, step).Tabulate(RegionAt(time), corridor)
            : period.IsFree ? Of(period.Then, end).Before(step)
            : throw new NoFormulaException("a barrier in a later period without variance");
    }

    private Region RegionAt(double time)
    {
        if (budget is null)
        {
            (Interval powers, units, bool canBeNegative) = Exposure.Of(root);
            var life = Step.Between(underlying.Market, 0, root.Horizon);
            double Growth(double power) => (power * (life.Mean + (power * life.Variance / 2))) - life.Interest;
            budget = new(units > 0 ? size / units : size, powers, Math.Min(700, Math.Max(Growth(powers.Lower), Growth(powers.Upper)))) { IsPositive = !canBeNegative };
        }

        var region = new Region(budget, Step.Between(underlying.Market, 0, time));
        return region.Range.Width / budget.WidestPanel < Tabulation.MostPanels ? region : throw new NoFormulaException("a chain of dates with so large a variance or power");
    }
}
