using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>
/// Greeks by second-order differences of a formula. Each bump is a small fraction of the change that would move the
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

    private readonly LognormalFormula formula;
    private readonly BumpedModels models;
    private readonly IntegrationBudget budget;
    private readonly double price;
    private readonly PayoffEdge[] edges;

    /// <summary>A bump as a fraction of the change over which the price bends.</summary>
    private readonly double fraction;

    public BumpedGreeks(
        LognormalFormula formula,
        BumpedModels models,
        IntegrationBudget budget,
        Estimate price,
        double size
    )
    {
        this.formula = formula;
        this.models = models;
        this.budget = budget;
        this.price = price.Value;
        edges = [.. formula.Edges(models.Unbumped)];

        // The fourth root of the price's error, over the time value of its sharpest edge, balances the noise in gamma
        // against the difference's own error.
        double sharpest = edges.Where(IsVisible).Select(edge => edge.Deviation).Append(1).Min();
        double timeValue = Math.Max(size, price.Value) * sharpest;
        fraction = Math.Clamp(Math.Pow(price.Error / timeValue, 0.25) / 2, SmallestFraction, LargestFraction);
    }

    private double Life => models.Expiry;

    /// <summary>The amount paid moves this many times faster than a price does.</summary>
    private double Power => Math.Max(1, formula.Power);

    public Greeks All()
    {
        int assets = models.Unbumped.Spots.Length;
        double[] deltas = new double[assets];
        double[] gammas = new double[assets];
        double[] vegas = new double[assets];
        for (int asset = 0; asset < assets; asset++)
        {
            (deltas[asset], gammas[asset]) = DeltaAndGamma(asset);
            vegas[asset] = Life > 0 ? Vega(asset) : 0;
        }

        double theta = Life > 0 ? Theta() : 0;
        double rho = Life > 0 ? Rho() : 0;
        return new(deltas, gammas, theta, vegas, rho);
    }

    private static bool IsVisible(PayoffEdge edge) => Math.Abs(edge.Mean) < VisibleDeviations * edge.Deviation;

    private (double Delta, double Gamma) DeltaAndGamma(int asset)
    {
        double bump = BumpSize(amount => models.ShiftSpot(asset, amount), scale: models.Unbumped.Spots[asset] / Power);
        return Bump.BothWays(size => Change(models.ShiftSpot(asset, size)), bump);
    }

    private double Vega(int asset)
    {
        double volatility = Math.Sqrt(models.Unbumped.Variance(asset, 0, Life) / Life);
        double scale = Math.Max(volatility, LeastVolatilityScale) / (1 + PayoffVariance(asset));
        return OneSidedSlope(amount => models.ShiftVolatility(asset, amount), scale);
    }

    private double Theta()
    {
        double fastestRate = 1;
        for (int asset = 0; asset < models.Unbumped.Spots.Length; asset++)
        {
            fastestRate = Math.Max(fastestRate, PayoffVariance(asset) / Life);
        }

        return -OneSidedSlope(models.Earlier, scale: Math.Min(Life, 1 / fastestRate));
    }

    private double Rho() => OneSidedSlope(models.ShiftRate, scale: 1 / (Power * Math.Max(Life, 1)));

    /// <summary>The most variance that one asset gives to the logarithm of the amount paid.</summary>
    private double PayoffVariance(int asset) => Power * Power * models.Unbumped.Variance(asset, 0, Life);

    private double Change(LognormalModel model) => formula.Value(model, budget).Value - price;

    /// <summary>One-sided, since neither volatility nor time can always go the other way.</summary>
    private double OneSidedSlope(Func<double, LognormalModel> shift, double scale)
    {
        double bump = BumpSize(shift, scale) / 2;
        return Bump.ForwardTwice(size => Change(shift(size)), bump);
    }

    /// <summary>
    /// A fraction of the input's own scale, or less if that would move an edge by more than about the same fraction of
    /// its deviation.
    /// </summary>
    private double BumpSize(Func<double, LognormalModel> shift, double scale)
    {
        // A power of two is added to the input without rounding.
        double bump = Math.ScaleB(1, Math.ILogB(fraction * scale));
        while (bump > SmallestRelativeBump * scale && MovesAnEdgeTooFar(shift(bump)))
        {
            bump /= 2;
        }

        return bump;
    }

    private bool MovesAnEdgeTooFar(LognormalModel bumped) =>
        edges.Zip(formula.Edges(bumped)).Any(pair => MovesTooFar(pair.First, pair.Second));

    private bool MovesTooFar(PayoffEdge before, PayoffEdge after)
    {
        double move = Math.Abs(after.Mean - before.Mean);
        double widening = Math.Abs(after.Deviation - before.Deviation);
        double nearestDistance = Math.Abs(before.Mean) - move;
        bool canBeSeen = nearestDistance < VisibleDeviations * Math.Max(before.Deviation, after.Deviation);
        return before.Deviation > 0 && canBeSeen && move + widening > 2 * fraction * before.Deviation;
    }
}
