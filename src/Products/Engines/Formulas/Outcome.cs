using System.Runtime.CompilerServices;
using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Images;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>
/// One way in which a stage can end. Paths complete a route, if there is one, and then stay in a corridor until they acquire
/// the next claim at the stage's end. If there is no next claim, the quantity is cash paid on completing the route.
/// </summary>
internal readonly record struct Outcome(double Quantity, Route? Route, Interval Corridor, Claim? Next)
{
    /// <summary>Unfolds a wait, and whatever its triggers deliver, up to the end of a stage.</summary>
    public static List<Outcome> Of(Period period, Underlying underlying, double from, double to)
    {
        var unfolding = new Unfolding(underlying, from, to);
        unfolding.Wait(1, null, period);
        return unfolding.Outcomes;
    }

    private struct Unfolding(Underlying underlying, double from, double to)
    {
        private const int MostParts = 100_000;

        private int parts;

        public List<Outcome> Outcomes { get; } = [];

        public void Wait(double quantity, Route? route, Period period)
        {
            underlying.StageEnd(period, from);
            Interval corridor = underlying.Corridor(period, from);
            Outcomes.Add(new(quantity, route, corridor, period.Until > to ? period : period.Then));
            if (route?.Corridors >= 2 && double.IsFinite(corridor.Width))
            {
                throw new NoFormulaException("a chain of three double barriers");
            }

            if (period.Lower is { } lower)
            {
                Deliver(quantity, Route.ToLower(route, corridor)!, lower.Level, lower.Delivers);
            }

            if (period.Upper is { } upper)
            {
                Deliver(quantity, Route.ToUpper(route, corridor)!, upper.Level, upper.Delivers);
            }
        }

        private void Deliver(double quantity, Route route, double price, Claim claim)
        {
            if (++parts > MostParts || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            {
                throw new NoFormulaException("a delivery of so many parts at a barrier");
            }

            switch (claim)
            {
                case Portfolio portfolio:
                    foreach ((double units, Claim holding) in portfolio.Holdings)
                    {
                        Deliver(quantity * units, route, price, holding);
                    }

                    break;
                case Branch branch:
                    Deliver(quantity, route, price, branch.At(price));
                    break;
                case Period period when period.FiredAt(price) is { } trigger:
                    Deliver(quantity, route, price, trigger.Delivers);
                    break;
                case Period period:
                    Wait(quantity, route, period);
                    break;
                default:
                    Outcomes.Add(new(quantity * Amount(claim, price), route, default, null));
                    break;
            }
        }

        private static double Amount(Claim claim, double price) => claim switch
        {
            Payment payment => payment.At(price),
            Choice { First: Payment first, Second: Payment second } => Math.Max(first.At(price), second.At(price)),
            _ => throw new NoFormulaException("a choice made at a barrier"),
        };
    }
}

internal static class Triggers
{
    /// <summary>The trigger that a price has reached, if any.</summary>
    public static ContinuousBarrier? FiredAt(this Period period, double price) => price <= period.Lower?.Level ? period.Lower : price >= period.Upper?.Level ? period.Upper : null;
}
