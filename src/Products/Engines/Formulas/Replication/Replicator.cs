using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Images;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>
/// Follows a claim forward through its dates, and makes a leg of each payment with the conditions met on the way. The image
/// of a later value is the image of the whole binary with its earlier conditions reflected (Buchen, section 3.3).
/// </summary>
internal sealed class Replicator(Valuation valuation)
{
    private const int MostSteps = 400_000;

    /// <summary>The work of integrating one condition, in steps.</summary>
    private const int StepsInAnIntegral = 8;

    private readonly Underlying underlying = valuation.Underlying;
    private readonly Market market = valuation.Underlying.Market.WithDividends([], []).WithSpot(valuation.Underlying.Origin);
    private readonly Queue<(Claim Claim, double Time, Interval Range, Holding Holding)> waiting = [];
    private int steps;

    public List<ReplicationLeg> LegsOf(Claim root)
    {
        List<(PowerTerm Term, Holding Holding, Trail Trail)> legs = [];
        waiting.Enqueue((root, 0, Interval.Line, new(1, null, false, 0)));
        while (waiting.TryDequeue(out var next))
        {
            var settlement = new Settlement(valuation, next.Claim, next.Time, next.Range, () => Count(1));
            foreach ((PowerTerm term, List<Interval> ranges) in settlement.Payments)
            {
                legs.AddRange(Settlement.Conditions(ranges).Select(condition => (term, next.Holding, new Trail(next.Holding.Trail, next.Time, condition, market.Spot))));
            }

            foreach (((Period period, double quantity), List<Interval> ranges) in settlement.Waits)
            {
                foreach (Interval[] condition in Settlement.Conditions(ranges))
                {
                    Trail? trail = condition is [var only] && only == Interval.Line ? next.Holding.Trail : new(next.Holding.Trail, next.Time, condition, market.Spot);
                    Wait(period, next.Time, next.Holding with { Quantity = quantity * next.Holding.Quantity, Trail = trail });
                }
            }
        }

        return [.. legs.Select(leg => LegOf(leg.Term, leg.Holding, leg.Trail))];
    }

    private void Count(int more) => steps = steps + more <= MostSteps
        ? steps + more
        : throw new NotSupportedException("the portfolio has too many legs to list; price the contract instead");

    private void Wait(Period period, double time, Holding holding)
    {
        underlying.StageEnd(period, time);
        var step = Step.Between(market, time, period.Until);
        if (period.IsFree)
        {
            waiting.Enqueue((period.Then, period.Until, Interval.Line, holding));
            return;
        }

        Interval own = underlying.Corridor(period, time);
        if (step.Variance == 0 || Step.NextChange(market, 0) < period.Horizon || underlying.Escrow(0) > 0 || (time > 0 && double.IsFinite(own.Width)))
        {
            throw new NotSupportedException("images need flat curves, some volatility and no cash dividends, and those of a double barrier a window that opens today");
        }

        // The images in a single barrier are the same from any start.
        double start = time == 0 ? 0 : double.IsFinite(own.Lower) ? own.Lower + 1 : own.Upper - 1;
        foreach ((double quantity, Route? route, Interval corridor, Claim? next) in Outcome.Of(period, underlying, time, period.Until))
        {
            Claim claim = next ?? Perpetual(Trail.Price(market.Spot, route!.Level), step);
            Interval range = next is null ? Interval.Line : corridor;
            Holding held = holding with { Quantity = holding.Quantity * quantity };
            if (quantity == 0 || claim == Payment.Nothing)
            {
                continue;
            }

            if (route is null)
            {
                waiting.Enqueue((claim, period.Until, range, held));
            }

            foreach ((double sign, Route? way) in new[] { (1, route), (-1, Route.ToLower(route, range)), (-1.0, Route.ToUpper(route, range)) })
            {
                foreach (Passage passage in way?.Passages(start, step) ?? [])
                {
                    Holding passed = held with { Quantity = held.Quantity * sign * passage.Weight };
                    Arrive(claim, period.Until, range.Intersect(new(way!.Level, double.PositiveInfinity)), passed, Kernel.After(step, start, passage, above: true));
                    Arrive(claim, period.Until, range.Intersect(new(double.NegativeInfinity, way.Level)), passed, Kernel.After(step, start, passage, above: false));
                }
            }
        }
    }

    private void Arrive(Claim claim, double time, Interval range, Holding holding, Kernel image)
    {
        if (!range.IsEmpty)
        {
            (double direction, double offset) = image.Source;
            Count(holding.Trail?.Steps().Count ?? 1);
            Trail? trail = direction > 0 && offset == 0 ? holding.Trail : holding.Trail?.Moved(direction, offset);
            waiting.Enqueue((claim, time, range, new(holding.Quantity, trail, holding.IsReflected != direction < 0, (direction * holding.Start) + offset)));
        }
    }

    /// <summary>One unit of cash at a touch is a knock-in of the power of the price that keeps its value through time and is 1 at the level.</summary>
    private static Payment Perpetual(double level, Step step)
    {
        double root = Math.Sqrt((step.Mean * step.Mean) + (2 * step.Interest * step.Variance));
        double power = step.Interest == 0 ? 0 : 2 * step.Interest / (step.Mean + Math.CopySign(root, step.Mean));
        return double.IsNormal(Math.Pow(level, -power))
            ? new(new PowerTerm(Math.Pow(level, -power), power))
            : throw new NotSupportedException("a payment at a touch needs a power of the price that is imaginary or too large at this rate and volatility");
    }

    /// <summary>A start that two reflections have only moved is the plain binary with its levels moved back.</summary>
    private ReplicationLeg LegOf(PowerTerm term, Holding holding, Trail trail)
    {
        double quantity = holding.Quantity * term.Coefficient;
        double? barrier = holding.IsReflected ? Trail.Price(market.Spot, holding.Start / 2) : null;
        if (!holding.IsReflected && holding.Start != 0)
        {
            var life = Step.Between(market, 0, trail.Condition.Date);
            (quantity, trail) = (quantity * Math.Exp(holding.Start * (term.Power + (life.Mean / life.Variance))), trail.Moved(1, -holding.Start));
        }

        var leg = new ReplicationLeg(quantity, term.Power, trail, barrier, trail.Value(market, term.Power, barrier, () => Count(StepsInAnIntegral)));
        return double.IsFinite(leg.Value + leg.Error) ? leg : throw new NotSupportedException("a leg overflows double precision; price the contract instead");
    }

    /// <summary>A quantity, the conditions so far, and the log-price to which images have moved today's.</summary>
    private readonly record struct Holding(double Quantity, Trail? Trail, bool IsReflected, double Start);
}
