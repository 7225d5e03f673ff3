using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Induction;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// The boundary value of a knock-in whose barrier delivers something that changes with time, such as an American
/// option. What is delivered is solved on the same time steps, and read at the barrier after each implicit solve.
/// </summary>
/// <param name="context">The pass.</param>
/// <param name="induction">Gives the delivered claim's value at the stage's end.</param>
/// <param name="stage">The knock-in's stage.</param>
/// <param name="reach">The log-prices reached during it.</param>
/// <param name="times">Its time steps.</param>
internal sealed class DeliveredValue(
    RollbackContext context,
    BackwardInduction<SpotFunction> induction,
    Stage stage,
    Bounds reach,
    TimeGrid times
) : IClaimVisitor<double, double[]>
{
    public Boundary At(ContinuousBarrier barrier)
    {
        double[] values = Of(barrier.Delivers, barrier.Level);
        return context.Settings.SplitsPremium
            ? new SplitBoundary(values, times.Solves)
            : new MovingValueBoundary((_, solve) => values[solve]);
    }

    public double[] Visit(Payment payment, double price) => Steady(payment.At(price));

    public double[] Visit(SmoothPayment payment, double price) => Steady(payment.Amount(price));

    public double[] Visit(DelayedPayment payment, double price) => Visit(payment.In(context.Dynamics.Market), price);

    public double[] Visit(Portfolio portfolio, double price)
    {
        double[] sum = Steady(0);
        foreach ((double quantity, Claim claim) in portfolio.Holdings)
        {
            Lines.AddScaled(quantity, Of(claim, price), sum);
        }

        return sum;
    }

    public double[] Visit(PowerUnits units, double price) =>
        Array.ConvertAll(Of(units.Unit, price), value => value * Math.Pow(price, units.Power));

    public double[] Visit(Choice choice, double price) =>
        [.. Of(choice.First, price).Zip(Of(choice.Second, price), Math.Max)];

    public double[] Visit(Branch branch, double price) => Of(branch.At(price), price);

    public double[] Visit(Period period, double price) =>
        new PeriodRollback(period, context, induction).Trace(price, stage, reach, times);

    private double[] Of(Claim claim, double price)
    {
        context.Meter.Spend(1, times.Solves);
        return claim.SettledAt(price).Accept(this, price);
    }

    /// <summary>In a pass that splits the premium, the values of its parts follow, and a payment has none.</summary>
    private double[] Steady(double value)
    {
        int series = context.Settings.SplitsPremium ? 1 + PremiumParts.All.Length : 1;
        double[] values = new double[series * times.Solves];
        Array.Fill(values, value, 0, times.Solves);
        return values;
    }
}
