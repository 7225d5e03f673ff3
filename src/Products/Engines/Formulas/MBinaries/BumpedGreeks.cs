using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>
/// Greeks by differences of a formula. Each bump is a small fraction of the change that would move the
/// payoff's nearest edge by a standard deviation, so they hold at any volatility and on the eve of a date.
/// </summary>
internal sealed class BumpedGreeks
{
    /// <summary>An edge further than this many deviations leaves no trace in the price.</summary>
    private const double VisibleDeviations = 9;

    private const double SmallestFraction = 1e-3;
    private const double LargestFraction = 0.01;

    /// <summary>No bump is halved below this fraction of its input's scale.</summary>
    private const double SmallestRelativeBump = 1e-12;

    /// <summary>The scale of a volatility's bump is at least this, so that a volatility of 0 has one.</summary>
    private const double LeastVolatilityScale = 0.01;

    /// <summary>A price this near to a certain edge is on it.</summary>
    private const double TieInLogs = 1e-10;

    private readonly LognormalFormula formula;
    private readonly BumpedModels models;
    private readonly IntegrationBudget budget;
    private readonly double price;
    private readonly PayoffEdge[] edges;
    private readonly GreekAim aim;
    private readonly Bump differences;

    /// <summary>A one-sided bump as a fraction of the change over which the price bends.</summary>
    private readonly double fraction;

    public BumpedGreeks(
        LognormalFormula formula,
        BumpedModels models,
        IntegrationBudget budget,
        Estimate price,
        double size,
        GreekAim aim
    )
    {
        this.formula = formula;
        this.models = models;
        this.budget = budget;
        this.price = price.Value;
        this.aim = aim;
        differences = new(price.Error + (Estimate.Rounding * size), size);
        edges = [.. formula.Edges(models.Unbumped)];

        // The fourth root of the price's error, over the time value of its sharpest edge, balances the noise
        // against the difference's own error.
        double sharpest = edges.Where(IsVisible).Select(edge => edge.Deviation).Append(1).Min();
        double timeValue = Math.Max(size, price.Value) * sharpest;
        fraction = Math.Clamp(Math.Pow(price.Error / timeValue, 0.25) / 2, SmallestFraction, LargestFraction);
    }

    private double Life => models.Expiry;

    /// <summary>The amount paid moves this many times faster than a price does.</summary>
    private double Power => Math.Max(1, formula.Power);

    private double RateScale => 1 / (Power * Math.Max(Life, 1));

    public Greeks All()
    {
        var assets = new AssetGreeks[models.Unbumped.Spots.Length];
        for (int asset = 0; asset < assets.Length; asset++)
        {
            (Greek delta, Greek gamma) = DeltaAndGamma(asset);
            assets[asset] =
                Life > 0 ? new(delta, gamma, Vega(asset), YieldRho(asset)) : new(delta, gamma, default, default);
        }

        return Life > 0
            ? new(assets, Theta(), OneSidedSlope(models.ShiftRate, RateScale))
            : new(assets, default, default);
    }

    private static bool IsVisible(PayoffEdge edge) => Math.Abs(edge.Mean) < VisibleDeviations * edge.Deviation;

    private (Greek Delta, Greek Gamma) DeltaAndGamma(int asset)
    {
        double bump = BumpSize(
            amount => models.ShiftSpot(asset, amount),
            scale: models.Unbumped.Spots[asset] / Power,
            LargestFraction
        );
        return CentralDifferences.Of(size => Change(models.ShiftSpot(asset, size)), bump, differences.Noise);
    }

    private Greek Vega(int asset)
    {
        double volatility = Math.Sqrt(models.Unbumped.Variance(asset, 0, Life) / Life);
        double scale = Math.Max(volatility, LeastVolatilityScale) / (1 + PayoffVariance(asset));
        return OneSidedSlope(amount => models.ShiftVolatility(asset, amount), scale);
    }

    private Greek Theta()
    {
        double fastestRate = 1;
        for (int asset = 0; asset < models.Unbumped.Spots.Length; asset++)
        {
            fastestRate = Math.Max(fastestRate, PayoffVariance(asset) / Life);
        }

        return -1 * OneSidedSlope(models.Earlier, scale: Math.Min(Life, 1 / fastestRate));
    }

    private Greek YieldRho(int asset) => OneSidedSlope(amount => models.ShiftYield(asset, amount), RateScale);

    /// <summary>The most variance that one asset gives to the logarithm of the amount paid.</summary>
    private double PayoffVariance(int asset) => Power * Power * models.Unbumped.Variance(asset, 0, Life);

    private double Change(LognormalModel model) => formula.Value(model, budget).Value - price;

    /// <summary>One-sided, since neither volatility nor time can always go the other way.</summary>
    private Greek OneSidedSlope(Func<double, LognormalModel> shift, double scale)
    {
        double bump = BumpSize(shift, scale, fraction) / 2;
        return differences.Slope(size => Change(shift(size)), bump / fraction, aim, share: fraction);
    }

    /// <summary>
    /// A fraction of the input's own scale, or less if that would move an edge by more than about the same fraction of
    /// its deviation.
    /// </summary>
    private double BumpSize(Func<double, LognormalModel> shift, double scale, double share)
    {
        // A power of two is added to the input without rounding.
        double bump = Math.ScaleB(1, Math.ILogB(share * scale));
        while (bump > SmallestRelativeBump * scale && MovesAnEdgeTooFar(shift(bump), share))
        {
            bump /= 2;
        }

        return bump;
    }

    private bool MovesAnEdgeTooFar(LognormalModel bumped, double share) =>
        edges.Zip(formula.Edges(bumped)).Any(pair => MovesTooFar(pair.First, pair.Second, share));

    private static bool MovesTooFar(PayoffEdge before, PayoffEdge after, double share)
    {
        double move = Math.Abs(after.Mean - before.Mean);
        double widening = Math.Abs(after.Deviation - before.Deviation);
        if (before.Deviation == 0)
        {
            // No bump may reach a certain edge, unless it starts there. The widest is twice this one.
            double distance = Math.Abs(before.Mean);
            return distance > TieInLogs && distance < 2 * (move + (VisibleDeviations * after.Deviation));
        }

        double nearestDistance = Math.Abs(before.Mean) - move;
        bool canBeSeen = nearestDistance < VisibleDeviations * Math.Max(before.Deviation, after.Deviation);
        return canBeSeen && move + widening > 2 * share * before.Deviation;
    }
}
