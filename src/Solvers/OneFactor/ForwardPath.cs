using System.Runtime.CompilerServices;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Values a claim along the one path that the price takes without volatility. All values are discounted to today.</summary>
internal sealed class ForwardPath
{
    private readonly Claim root;
    private readonly Dynamics dynamics;
    private readonly double start;
    private readonly double[] afterJumps;
    private readonly Dictionary<(Claim, double), double> known = [];

    public ForwardPath(ClaimProblem problem, double x)
    {
        (root, dynamics) = (problem.Claim, problem.Dynamics);
        start = CashShifted.Shift(x, -dynamics.Escrow(0));
        afterJumps = new double[dynamics.IsEscrowed ? 0 : dynamics.JumpDates.Length];
        for (int i = 0; i < afterJumps.Length; i++)
        {
            double date = dynamics.JumpDates[i];
            afterJumps[i] = dynamics.Jump(Risky(date, beforeJump: true), date);
        }
    }

    public double Value() => Value(root, 0, Price(0));

    /// <summary>Whether the claim is better held than settled today.</summary>
    public bool Waits() => root.SettledAt(Price(0)) is var now && now.Horizon > 0 && !(now is Period { Exercise: { } exercise } && Value(exercise, 0, Price(0)) >= Value());

    private static IEnumerable<double> Levels(Claim claim) => claim switch
    {
        Branch branch => [branch.Level, .. Levels(branch.Below), .. Levels(branch.Above)],
        Choice choice => [.. Levels(choice.First), .. Levels(choice.Second)],
        Portfolio portfolio => portfolio.Holdings.SelectMany(holding => Levels(holding.Claim)),
        _ => [],
    };

    private double Risky(double time, bool beforeJump)
    {
        int found = afterJumps.Length == 0 ? -1 : Array.BinarySearch(dynamics.JumpDates, time), passed = found < 0 ? ~found : beforeJump ? found : found + 1;
        (double since, double x) = passed == 0 ? (0, start) : (dynamics.JumpDates[passed - 1], afterJumps[passed - 1]);
        return x + dynamics.Market.Rate.Integral(since, time) - dynamics.Market.Yield.Integral(since, time);
    }

    private double Price(double time, bool beforeJump = false) =>
        dynamics.Market.Spot * (Math.Exp(Risky(time, beforeJump)) + dynamics.Escrow(time) + (beforeJump && dynamics.IsEscrowed ? dynamics.DividendOn(time) : 0));

    private double Value(Claim claim, double time, double price)
    {
        if (claim.Horizon > 0 && known.TryGetValue((claim, time), out double value))
        {
            return value;
        }

        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return DeepRecursion.OnFreshStack((Path: this, claim, time, price), static rest => rest.Path.Value(rest.claim, rest.time, rest.price));
        }

        double discount = Math.Exp(-dynamics.Market.Rate.Integral(0, time));
        value = claim.SettledAt(price) switch
        {
            Payment payment => discount * payment.At(price),
            SmoothPayment smooth => discount * smooth.Amount(price),
            Choice choice => Math.Max(Value(choice.First, time, price), Value(choice.Second, time, price)),
            Portfolio portfolio => portfolio.Holdings.Sum(holding => holding.Quantity * Value(holding.Claim, time, price)),
            PowerUnits units => Math.Pow(price, units.Power) * Value(units.Unit, time, price),
            var period => Follow((Period)period, time, price),
        };
        return claim.Horizon > 0 ? known[(claim, time)] = value : value;
    }

    /// <summary>Follows a hold to its next knot or jump, between which the price is monotone.</summary>
    private double Follow(Period period, double from, double price)
    {
        if (from >= period.Until)
        {
            return Math.Max(Value(period.Then, from, price), period.Exercise is null || dynamics.JumpsOn(from) ? double.NegativeInfinity : Value(period.Exercise, from, price));
        }

        double to = period.IsFree ? period.Until : dynamics.NextKnot(from, dynamics.NextJump(from, period.Until)), last = Price(to, beforeJump: true);
        ContinuousBarrier? fired = last <= period.Lower?.Level ? period.Lower : last >= period.Upper?.Level ? period.Upper : null;
        (to, last) = fired is null ? (to, last) : (Reaching(fired.Level, from, to), fired.Level);
        double held = fired is null ? Value(period, to, Price(to)) : Value(fired.Delivers, to, last);
        if (period.Exercise is not { } exercise)
        {
            return held;
        }

        // The holder gets as near to a barrier as need be, but not onto it.
        last = fired is null ? last : last > price ? Math.BitDecrement(last) : Math.BitIncrement(last);
        List<(double Time, double Price)> stops = [(from, price), (to, last)];
        stops.AddRange(Levels(exercise).Where(level => (level - price) * (level - last) < 0).Select(level => (Reaching(level, from, to), level)));
        stops.Sort();
        double atStops = stops.Max(stop => Value(exercise, stop.Time, stop.Price));
        return Math.Max(Math.Max(held, atStops), stops.Zip(stops.Skip(1), (early, late) => Peak(exercise, early.Time, late.Time)).Max());
    }

    private double Reaching(double level, double from, double to)
    {
        bool rises = Price(from) < level;
        for (int halving = 0; halving < 60; halving++)
        {
            double middle = (from + to) / 2;
            (from, to) = Price(middle, beforeJump: true) < level == rises ? (middle, to) : (from, middle);
        }

        return to;
    }

    /// <summary>The best value of exercise strictly between two times, by closing in on the best of a few samples.</summary>
    private double Peak(Claim exercise, double from, double to)
    {
        const int Samples = 8;
        double best = double.NegativeInfinity, when = from;
        for (double step = (to - from) / Samples, low = from; step > 1e-8 * to; step *= 2.0 / Samples)
        {
            for (int i = 1; i < Samples; i++)
            {
                double time = low + (i * step), value = Value(exercise, time, Price(time));
                (best, when) = value > best ? (value, time) : (best, when);
            }

            low = when - step;
        }

        return best;
    }
}
