using System.Runtime.CompilerServices;
using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Images;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>
/// Lists the ways in which a step of a period can end, by following what each barrier delivers, and what the barriers
/// of that deliver in turn. It visits claims that are delivered at a barrier, where the price is known.
/// </summary>
/// <remarks>A visit adds to the list and has no result, for which <see cref="ValueTuple"/> stands.</remarks>
internal sealed class StepOutcomes : IClaimVisitor<StepOutcomes.Delivery, ValueTuple>
{
    private const int MostDeliveries = 100_000;

    /// <summary>Each double barrier that is touched multiplies the number of images.</summary>
    private const int MostDoubleBarriers = 2;

    private readonly Underlying underlying;
    private readonly double from;
    private readonly double to;
    private readonly List<StepOutcome> outcomes;
    private int deliveries;

    private StepOutcomes(Underlying underlying, double from, double to, int expectedOutcomes)
    {
        outcomes = new(expectedOutcomes);
        this.underlying = underlying;
        this.from = from;
        this.to = to;
    }

    /// <summary>The outcomes between two times, for a path that starts between the period's barriers.</summary>
    public static List<StepOutcome> Of(Period period, Underlying underlying, double from, double to)
    {
        // Usually there is one outcome for each barrier, and one for the paths that touch neither.
        var step = new StepOutcomes(underlying, from, to, expectedOutcomes: period.HasBarrier ? 3 : 1);
        step.Enter(period, quantity: 1, touches: null);
        return step.outcomes;
    }

    public ValueTuple Visit(Payment payment, Delivery delivery) => PayCash(payment.At(delivery.Price), delivery);

    public ValueTuple Visit(SmoothPayment payment, Delivery delivery) => throw new NoFormulaException("this contract");

    public ValueTuple Visit(DelayedPayment payment, Delivery delivery) =>
        Visit(payment.In(underlying.Market), delivery);

    public ValueTuple Visit(Portfolio portfolio, Delivery delivery)
    {
        foreach ((double quantity, Claim holding) in portfolio.Holdings)
        {
            Deliver(holding, delivery with { Quantity = delivery.Quantity * quantity });
        }

        return default;
    }

    public ValueTuple Visit(PowerUnits units, Delivery delivery) => throw new NoFormulaException("this contract");

    public ValueTuple Visit(Choice choice, Delivery delivery)
    {
        if (choice is not { First: Payment first, Second: Payment second })
        {
            throw new NoFormulaException("a choice made at a barrier");
        }

        return PayCash(Math.Max(first.At(delivery.Price), second.At(delivery.Price)), delivery);
    }

    public ValueTuple Visit(Branch branch, Delivery delivery) => Deliver(branch.At(delivery.Price), delivery);

    public ValueTuple Visit(Period period, Delivery delivery) =>
        period.TouchedAt(delivery.Price) is { } barrier
            ? Deliver(barrier.Delivers, delivery)
            : Enter(period, delivery.Quantity, delivery.Touches);

    /// <summary>Adds the outcomes of a period that a path enters between its barriers, after some touches.</summary>
    private ValueTuple Enter(Period period, double quantity, TouchSequence? touches)
    {
        underlying.RequireFormula(period, from);
        Interval corridor = underlying.Corridor(period, from);
        bool isDoubleBarrier = double.IsFinite(corridor.Width);
        if (isDoubleBarrier && touches?.DoubleBarriers >= MostDoubleBarriers)
        {
            throw new NoFormulaException("a chain of three double barriers");
        }

        // A dividend on the period's last date may yet take the price through a barrier.
        bool looksAgain = period.Until > to || underlying.DropAfterStep(period, to) != 0;
        Claim next = looksAgain ? period : period.Then;
        outcomes.Add(new(quantity, touches, corridor, next));
        if (period.Lower is { } lower)
        {
            Deliver(lower.Delivers, new(quantity, TouchSequence.ToLower(touches, corridor)!, lower.Level));
        }

        if (period.Upper is { } upper)
        {
            Deliver(upper.Delivers, new(quantity, TouchSequence.ToUpper(touches, corridor)!, upper.Level));
        }

        return default;
    }

    private ValueTuple Deliver(Claim claim, Delivery delivery)
    {
        deliveries++;
        if (deliveries > MostDeliveries || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new NoFormulaException("a delivery of so many parts at a barrier");
        }

        return claim.Accept(this, delivery);
    }

    private ValueTuple PayCash(double amount, Delivery delivery)
    {
        outcomes.Add(new(delivery.Quantity * amount, delivery.Touches, Corridor: default, Next: null));
        return default;
    }

    /// <summary>How many of a claim are delivered, after which touches, and the level of the last of those.</summary>
    internal readonly record struct Delivery(double Quantity, TouchSequence Touches, double Price);
}
