using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>
/// Greeks by second-order differences of a formula. Each bump is a small fraction of the change that would move the
/// payoff's nearest edge by a standard deviation, so they hold at any volatility and on the eve of a date.
/// </summary>
internal sealed class BumpedGreeks(LognormalFormula formula, Bumps bumps, Budget budget, Estimate price, double size)
{
    /// <summary>An edge further than this many deviations leaves no trace in the price.</summary>
    private const double Unseen = 9;

    private readonly (double Mean, double Deviation)[] edges = [.. formula.Edges(bumps.Unbumped)];

    /// <summary>
    /// The fourth root of the price's error, over the time value of its sharpest edge, balances the noise in gamma
    /// against the difference's own error.
    /// </summary>
    private double Fraction => field > 0 ? field : field = Math.Clamp(Math.Pow(price.Error / (Math.Max(size, price.Value) * Sharpest), 0.25) / 2, 1e-3, 0.01);

    private double Sharpest => edges.Where(edge => Math.Abs(edge.Mean) < Unseen * edge.Deviation).Select(edge => edge.Deviation).Append(1).Min();

    public Greeks All()
    {
        Lognormals model = bumps.Unbumped;
        int count = model.Spots.Length;
        double power = Math.Max(1, formula.Power), life = bumps.Expiry, pace = 1;
        double[] deltas = new double[count], gammas = new double[count], vegas = new double[count];
        foreach (int asset in Enumerable.Range(0, count))
        {
            double step = Step(amount => bumps.Spot(asset, amount), model.Spots[asset] / power);
            double up = Change(bumps.Spot(asset, step)), down = Change(bumps.Spot(asset, -step));
            (deltas[asset], gammas[asset]) = ((up - down) / (2 * step), (up + down) / step / step);
            if (life > 0)
            {
                double variance = model.Variance(asset, 0, life), volatility = Math.Sqrt(variance / life);
                vegas[asset] = Slope(amount => bumps.Volatility(asset, amount), Math.Max(volatility, 0.01) / (1 + (power * power * variance)));
                pace = Math.Max(pace, power * power * variance / life);
            }
        }

        return life > 0
            ? new(deltas, gammas, -Slope(bumps.Earlier, Math.Min(life, 1 / pace)), vegas, Slope(bumps.Rate, 1 / (power * Math.Max(life, 1))))
            : new(deltas, gammas, 0, vegas, 0);
    }

    private double Change(Lognormals model) => formula.Value(model, budget).Value - price.Value;

    /// <summary>A one-sided difference, since neither volatility nor time can always go the other way.</summary>
    private double Slope(Func<double, Lognormals> bump, double scale)
    {
        double step = Step(bump, scale);
        return ((4 * Change(bump(step / 2))) - Change(bump(step))) / step;
    }

    /// <summary>A fraction of the input's own scale, or less if that would move an edge by more than the same fraction of its deviation.</summary>
    private double Step(Func<double, Lognormals> bump, double scale)
    {
        // A power of two is added to the input without rounding.
        double step = Math.ScaleB(1, Math.ILogB(Fraction * scale));
        while (step > 1e-12 * scale && edges.Zip(formula.Edges(bump(step))).Any(pair => MovesTooFar(pair.First, pair.Second)))
        {
            step /= 2;
        }

        return step;
    }

    private bool MovesTooFar((double Mean, double Deviation) before, (double Mean, double Deviation) after)
    {
        double move = Math.Abs(after.Mean - before.Mean), deviation = Math.Max(before.Deviation, after.Deviation);
        return before.Deviation > 0 && Math.Abs(before.Mean) - move < Unseen * deviation
            && move + Math.Abs(after.Deviation - before.Deviation) > 2 * Fraction * before.Deviation;
    }
}
