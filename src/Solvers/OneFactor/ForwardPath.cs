using System.Runtime.CompilerServices;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Values a claim along the one path that the price takes without volatility, discounted to today.</summary>
internal sealed class ForwardPath : IClaimVisitor<ForwardPath.Point, double>
{
    private const int Halvings = 60;

    // The best time to exercise is found from this many samples at a time, to this share of the date.
    private const int PeakSamples = 8;
    private const double PeakResolution = 1e-8;

    private readonly Claim root;
    private readonly Dynamics dynamics;
    private readonly double start;
    private readonly double[] afterJumps;
    private readonly Dictionary<(Claim, double), double> known = [];

    /// <param name="problem">The claim and its market.</param>
    /// <param name="x">The log-price today.</param>
    public ForwardPath(ClaimProblem problem, double x)
    {
        root = problem.Claim;
        dynamics = problem.Dynamics;
        start = CashShifted.Shift(x, -dynamics.Escrow(0));
        afterJumps = new double[dynamics.RiskyJumpDates.Length];
        for (int i = 0; i < afterJumps.Length; i++)
        {
            double date = dynamics.JumpDates[i];
            afterJumps[i] = dynamics.Jumps!.After(LogRiskyPart(date, beforeJump: true), date);
        }
    }

    public double Value() => Value(root, PointAt(0));

    /// <summary>Whether the claim is better held than settled today.</summary>
    public bool Waits()
    {
        Point today = PointAt(0);
        Claim settled = root.SettledAt(today.Price);
        bool isExercised = settled is Period { Exercise: { } exercise } && Value(exercise, today) >= Value();
        return settled.Horizon > 0 && !isExercised;
    }

    public double Visit(Payment payment, Point at) => Discount(at.Time) * payment.At(at.Price);

    public double Visit(SmoothPayment payment, Point at) => Discount(at.Time) * payment.Amount(at.Price);

    public double Visit(DelayedPayment payment, Point at) => Visit(payment.In(dynamics.Market), at);

    public double Visit(Portfolio portfolio, Point at) =>
        portfolio.Holdings.Sum(holding => holding.Quantity * Value(holding.Claim, at));

    public double Visit(PowerUnits units, Point at) => Math.Pow(at.Price, units.Power) * Value(units.Unit, at);

    public double Visit(Choice choice, Point at) => Math.Max(Value(choice.First, at), Value(choice.Second, at));

    public double Visit(Branch branch, Point at) => Value(branch.At(at.Price), at);

    public double Visit(Period period, Point at)
    {
        if (at.Time < period.Until)
        {
            return Follow(period, at);
        }

        double held = Value(period.Then, at);
        return period.Exercise is null || dynamics.JumpsOn(at.Time) ? held : Math.Max(held, Value(period.Exercise, at));
    }

    private double Discount(double time) => Math.Exp(-dynamics.Market.Rate.Integral(0, time));

    private double LogRiskyPart(double time, bool beforeJump)
    {
        int passed = dynamics.RiskyJumpsPassed(time, beforeJump);
        return passed == 0
            ? start + dynamics.Carry(0, time)
            : afterJumps[passed - 1] + dynamics.Carry(dynamics.JumpDates[passed - 1], time);
    }

    private Point PointAt(double time, bool beforeJump = false)
    {
        double relativePrice = Math.Exp(LogRiskyPart(time, beforeJump)) + dynamics.Escrow(time, beforeJump);
        return new(time, dynamics.Market.Spot * relativePrice);
    }

    private double Value(Claim claim, Point at)
    {
        bool isWorthRemembering = claim.Horizon > 0;
        if (isWorthRemembering && known.TryGetValue((claim, at.Time), out double value))
        {
            return value;
        }

        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return ValueOnFreshStack(claim, at);
        }

        value = claim.SettledAt(at.Price).Accept(this, at);
        if (isWorthRemembering)
        {
            known[(claim, at.Time)] = value;
        }

        return value;
    }

    private double ValueOnFreshStack(Claim claim, Point at) => DeepRecursion.OnFreshStack(() => Value(claim, at));

    /// <summary>Follows a period to the next knot or jump, between which the price is monotone.</summary>
    private double Follow(Period period, Point from)
    {
        double until = period.IsFree ? period.Until : dynamics.NextChange(from.Time, period.Until);
        Point last = PointAt(until, beforeJump: true);
        double held;
        if (period.TouchedAt(last.Price) is { } barrier)
        {
            Point hit = Reaching(barrier.Level, from.Time, until);
            held = Value(barrier.Delivers, hit);

            // The holder gets as near to a barrier as need be, but not onto it.
            bool rises = hit.Price > from.Price;
            last = hit with { Price = rises ? Math.BitDecrement(hit.Price) : Math.BitIncrement(hit.Price) };
        }
        else
        {
            held = Value(period, PointAt(until));
        }

        return period.Exercise is null ? held : Math.Max(held, BestExercise(period.Exercise, from, last));
    }

    /// <summary>Exercise is best at an end, at a level where what it pays changes, or at a peak between.</summary>
    private double BestExercise(Claim exercise, Point from, Point to)
    {
        IEnumerable<Point> crossings = exercise
            .AllParts()
            .OfType<Branch>()
            .Where(branch => (branch.Level - from.Price) * (branch.Level - to.Price) < 0)
            .Select(branch => Reaching(branch.Level, from.Time, to.Time));
        Point[] stops = [.. crossings.Append(from).Append(to).OrderBy(stop => stop.Time)];
        double best = stops.Max(stop => Value(exercise, stop));
        for (int i = 1; i < stops.Length; i++)
        {
            best = Math.Max(best, PeakBetween(exercise, stops[i - 1].Time, stops[i].Time));
        }

        return best;
    }

    /// <summary>Where the path reaches a level that it passes between two times, by bisection.</summary>
    private Point Reaching(double level, double early, double late)
    {
        bool startsBelow = PointAt(early).Price < level;
        for (int halving = 0; halving < Halvings; halving++)
        {
            double middle = (early + late) / 2;
            bool isBelow = PointAt(middle, beforeJump: true).Price < level;
            if (isBelow == startsBelow)
            {
                early = middle;
            }
            else
            {
                late = middle;
            }
        }

        return new(late, level);
    }

    /// <summary>The best value of exercise strictly between two times, by closing in on the best sample.</summary>
    private double PeakBetween(Claim exercise, double from, double to)
    {
        double best = double.NegativeInfinity;
        double bestTime = from;
        double first = from;
        for (double step = (to - from) / PeakSamples; step > PeakResolution * to; step *= 2.0 / PeakSamples)
        {
            for (int i = 1; i < PeakSamples; i++)
            {
                double time = first + (i * step);
                double value = Value(exercise, PointAt(time));
                if (value > best)
                {
                    best = value;
                    bestTime = time;
                }
            }

            first = bestTime - step;
        }

        return best;
    }

    /// <summary>A time and the price then.</summary>
    internal readonly record struct Point(double Time, double Price);
}
