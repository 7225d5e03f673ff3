using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Images;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>
/// Follows a claim forward through its dates, and makes a leg of each payment with the conditions met on the way. The
/// image of a later value is the image of the whole binary with its earlier conditions reflected (Buchen, section 3.3).
/// </summary>
internal sealed class Replicator(ClaimValuation valuation)
{
    /// <summary>The limit on work, in which looking at one part of a claim counts as 1.</summary>
    private const int MostWork = 400_000;

    /// <summary>The work of integrating one condition.</summary>
    private const int IntegralWork = 8;

    /// <summary>The limit on the conditions of all legs together, which grow with the square of the dates.</summary>
    private const long MostConditions = 10_000_000;

    private const string TooManyLegs = "the portfolio has too many legs to list; price the contract instead";

    private readonly Underlying underlying = valuation.Underlying;

    /// <summary>The market of the price net of escrowed dividends, on which the legs are written.</summary>
    private readonly Market market = valuation
        .Underlying.Market.WithDividends([], [])
        .WithSpot(valuation.Underlying.NetSpot);

    private readonly Queue<Acquisition> acquisitions = [];
    private readonly List<(PowerTerm Term, Position Position, ConditionPath Path)> payments = [];
    private int work;
    private long conditions;

    public List<ReplicationLeg> LegsOf(Claim root)
    {
        // Each choice has legs with a condition for every earlier one. Its critical prices are slow to find, so the
        // limit is tested before any is sought.
        long choices = root.AllParts().Count(part => part is Choice);
        RequireListable(choices * choices / 2);
        var today = new Position(Quantity: 1, Path: null, IsReflected: false, Start: 0);
        acquisitions.Enqueue(new(root, Time: 0, Interval.Line, today));
        while (acquisitions.TryDequeue(out Acquisition acquisition))
        {
            Acquire(acquisition);
        }

        return [.. payments.Select(payment => LegOf(payment.Term, payment.Position, payment.Path))];
    }

    /// <summary>
    /// The power of the price that keeps its value through time and is 1 at a level. Its knock-in is worth as much as
    /// one unit of cash at the touch.
    /// </summary>
    private static Payment StationaryPower(double level, GaussianStep step)
    {
        double root = Math.Sqrt((step.Mean * step.Mean) + (2 * step.Interest * step.Variance));
        double power = step.Interest == 0 ? 0 : 2 * step.Interest / (step.Mean + Math.CopySign(root, step.Mean));
        double coefficient = Math.Pow(level, -power);
        if (!double.IsNormal(coefficient))
        {
            throw new NotSupportedException(
                "a payment at a touch needs a power of the price that is imaginary or too large "
                    + "at this rate and volatility"
            );
        }

        return new(new PowerTerm(coefficient, power));
    }

    /// <summary>The images in a single barrier are the same from any start on its live side.</summary>
    private static double AnyStartInside(Interval corridor) =>
        double.IsFinite(corridor.Lower) ? corridor.Lower + 1 : corridor.Upper - 1;

    private static void RequireListable(long conditionCount)
    {
        if (conditionCount > MostConditions)
        {
            throw new NotSupportedException(TooManyLegs);
        }
    }

    private void Spend(int amount)
    {
        work += amount;
        if (work > MostWork)
        {
            throw new NotSupportedException(TooManyLegs);
        }
    }

    /// <summary>Records what a claim pays on acquisition, and follows the periods that it begins.</summary>
    private void Acquire(Acquisition acquisition)
    {
        (Claim claim, double time, Interval range, Position position) = acquisition;
        var settlement = new Settlement(valuation, claim, time, range, onPart: () => Spend(1));
        foreach ((PowerTerm term, List<Interval> ranges) in settlement.Payments)
        {
            foreach (Interval[] condition in Settlement.AsConditions(ranges))
            {
                ConditionPath path = PathThrough(condition);
                payments.Add((term, position, path));
                conditions += path.Count;
                RequireListable(conditions);
            }
        }

        foreach (((Period period, double quantity), List<Interval> ranges) in settlement.Periods)
        {
            foreach (Interval[] condition in Settlement.AsConditions(ranges))
            {
                bool alwaysHolds = condition is [var only] && only == Interval.Line;
                ConditionPath? path = alwaysHolds ? position.Path : PathThrough(condition);
                Follow(period, time, position.Times(quantity) with { Path = path });
            }
        }

        ConditionPath PathThrough(Interval[] condition) => new(position.Path, time, condition, market.Spot);
    }

    /// <summary>Queues what is acquired at the end of a period.</summary>
    private void Follow(Period period, double time, Position position)
    {
        underlying.RequireFormula(period, time);
        if (period.IsFree)
        {
            acquisitions.Enqueue(new(period.Then, period.Until, Interval.Line, position));
            return;
        }

        var step = GaussianStep.Between(market, time, period.Until);
        Interval corridor = underlying.Corridor(period, time);
        RequireImages(period, time, step, corridor);
        double start = time == 0 ? 0 : AnyStartInside(corridor);
        foreach (StepOutcome outcome in StepOutcomes.Of(period, underlying, time, period.Until))
        {
            Claim claim = outcome.Next
                ?? StationaryPower(ConditionPath.PriceAt(outcome.Touches!.Level, market.Spot), step);
            if (outcome.Quantity == 0 || claim == Payment.Nothing)
            {
                continue;
            }

            // The paths that stay inside are those that end inside, less those that first leave by either end.
            Interval range = outcome.Next is null ? Interval.Line : outcome.Corridor;
            var atEnd = new Acquisition(claim, period.Until, range, position.Times(outcome.Quantity));
            if (outcome.Touches is null)
            {
                acquisitions.Enqueue(atEnd);
            }

            QueueImages(atEnd, sign: 1, outcome.Touches, start, step);
            QueueImages(atEnd, sign: -1, TouchSequence.ToLower(outcome.Touches, range), start, step);
            QueueImages(atEnd, sign: -1, TouchSequence.ToUpper(outcome.Touches, range), start, step);
        }
    }

    private void RequireImages(Period period, double time, GaussianStep step, Interval corridor)
    {
        bool hasCurves = GaussianStep.NextCoefficientChange(market, 0) < period.Horizon;
        bool isLaterDoubleBarrier = time > 0 && double.IsFinite(corridor.Width);
        if (step.Variance == 0 || hasCurves || underlying.Escrow(0) > 0 || isLaterDoubleBarrier)
        {
            throw new NotSupportedException(
                "images need flat curves, some volatility and no cash dividends, "
                    + "and those of a double barrier a window that opens today"
            );
        }
    }

    /// <summary>
    /// Queues an acquisition by the paths that make some touches, as images on each side of the last.
    /// </summary>
    private void QueueImages(
        Acquisition acquisition,
        double sign,
        TouchSequence? touches,
        double start,
        GaussianStep step
    )
    {
        if (touches is null)
        {
            return;
        }

        foreach (Passage passage in touches.Passages(start, step))
        {
            Acquisition weighted = acquisition with { Position = acquisition.Position.Times(sign * passage.Weight) };
            QueueImage(
                weighted,
                Interval.Above(touches.Level),
                TransitionDensity.After(step, start, passage, above: true)
            );
            QueueImage(
                weighted,
                Interval.Below(touches.Level),
                TransitionDensity.After(step, start, passage, above: false)
            );
        }
    }

    private void QueueImage(Acquisition acquisition, Interval side, TransitionDensity image)
    {
        Interval range = acquisition.Range.Intersect(side);
        if (range.IsEmpty)
        {
            return;
        }

        Spend(acquisition.Position.Path?.Count ?? 1);
        Position moved = acquisition.Position.Moved(image.SourceDirection, image.SourceOffset);
        acquisitions.Enqueue(acquisition with { Range = range, Position = moved });
    }

    private ReplicationLeg LegOf(PowerTerm term, Position position, ConditionPath path)
    {
        double quantity = position.Quantity * term.Coefficient;
        double? barrier = null;
        if (position.IsReflected)
        {
            barrier = ConditionPath.PriceAt(position.Start / 2, market.Spot);
        }
        else if (position.Start != 0)
        {
            // Two reflections only move the start, which gives the plain binary with its levels moved back.
            var life = GaussianStep.Between(market, 0, path.LastCondition.Date);
            quantity *= Math.Exp(position.Start * (term.Power + (life.Mean / life.Variance)));
            path = path.Moved(direction: 1, -position.Start);
        }

        Estimate unitValue = path.Value(market, term.Power, barrier, onIntegral: () => Spend(IntegralWork));
        var leg = new ReplicationLeg(quantity, term.Power, path, barrier, unitValue);
        if (!double.IsFinite(leg.Value + leg.Error))
        {
            throw new NotSupportedException("a leg overflows double precision; price the contract instead");
        }

        return leg;
    }

    /// <summary>A claim that is acquired at a time if the log-price is then in a range.</summary>
    private readonly record struct Acquisition(Claim Claim, double Time, Interval Range, Position Position);

    /// <summary>How a claim comes to be held.</summary>
    /// <param name="Quantity">How many are held.</param>
    /// <param name="Path">The conditions met so far, if any.</param>
    /// <param name="IsReflected">Whether it has been reflected an odd number of times.</param>
    /// <param name="Start">The log-price to which images have moved today's.</param>
    private readonly record struct Position(double Quantity, ConditionPath? Path, bool IsReflected, double Start)
    {
        public Position Times(double factor) => this with { Quantity = Quantity * factor };

        /// <summary>The position with each log-price y so far replaced by <c>direction * y + offset</c>.</summary>
        public Position Moved(double direction, double offset)
        {
            bool reflects = direction < 0;
            bool isIdentity = !reflects && offset == 0;
            ConditionPath? path = isIdentity ? Path : Path?.Moved(direction, offset);
            return new(Quantity, path, IsReflected != reflects, (direction * Start) + offset);
        }
    }
}
