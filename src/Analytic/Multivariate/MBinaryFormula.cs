using PdeBinaries.Markets;
using static System.FormattableString;

namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// Skipper and Buchen's Theorem 1, equation (17), with yields and with conditions that may be dependent: a product
/// of prices, paid if other such products are on their sides of levels, is worth its discounted mean times a normal
/// probability in the measure that has it as numeraire.
/// </summary>
public sealed class MBinaryFormula
{
    /// <summary>The most loadings that one binary may hold in memory.</summary>
    private const double MostLoadings = 1e7;

    /// <summary>The most multiplications that comparing every pair of conditions may take.</summary>
    private const double MostOperations = 3e10;

    private readonly Observation[] payoff;
    private readonly PowerCondition[] conditions;
    private readonly double expiry;

    /// <summary>Today, and then the date of every observation in order.</summary>
    private readonly double[] dates;

    /// <summary>Checks and copies the terms.</summary>
    /// <param name="payoff">The product of prices that is paid; with no factors, one unit of cash.</param>
    /// <param name="conditions">The conditions, all of which must hold.</param>
    /// <param name="expiry">The payment date.</param>
    /// <exception cref="InvalidInputException">
    /// A number is not finite, a level is not positive, or a date is after expiry.
    /// </exception>
    public MBinaryFormula(IEnumerable<Observation> payoff, IEnumerable<PowerCondition> conditions, double expiry)
    {
        ArgumentNullException.ThrowIfNull(conditions);
        this.expiry = Require.Date(expiry, nameof(expiry));
        this.payoff = CheckedProduct(payoff, nameof(payoff));
        this.conditions = [.. conditions.Select(CheckedCondition)];
        dates = [.. Observations.Select(factor => factor.Date).Append(0).Distinct().Order()];
    }

    internal IEnumerable<Observation> Observations =>
        payoff.Concat(conditions.SelectMany(condition => condition.Product));

    /// <summary>
    /// The value today. Its error exceeds the tolerance only if the work limit or rounding came first.
    /// </summary>
    /// <param name="market">The assets.</param>
    /// <param name="tolerance">The absolute error allowed.</param>
    /// <exception cref="InvalidInputException">
    /// The market lacks an asset, or the problem or its value is too large.
    /// </exception>
    public Estimate Value(MultiAssetMarket market, double tolerance = 1e-6)
    {
        ArgumentNullException.ThrowIfNull(market);
        int assets = market.Spots.Count;
        if (Observations.Any(factor => factor.Asset < 0 || factor.Asset >= assets))
        {
            throw new InvalidInputException("assets", Invariant($"must be indexes from 0 to {assets - 1}"));
        }

        if (IsTooLarge(conditions.Length, factors: dates.Length * assets, binaries: 1))
        {
            throw new InvalidInputException(nameof(conditions), "are too many, for this number of dates and assets");
        }

        var budget = new IntegrationBudget(Require.Positive(tolerance, nameof(tolerance)));
        Estimate value = Value(new LognormalModel(market), budget);
        if (!double.IsFinite(value.Value + value.Error))
        {
            throw new InvalidInputException(nameof(payoff), "its value overflows double precision");
        }

        return value;
    }

    /// <summary>Whether the loadings of the conditions would take too much memory, or their algebra too long.</summary>
    internal static bool IsTooLarge(double conditions, double factors, int binaries) =>
        conditions * factors > MostLoadings || binaries * conditions * conditions * factors > MostOperations;

    internal Estimate Value(LognormalModel model, IntegrationBudget budget)
    {
        double[] numeraire = model.Loadings(payoff, dates);
        List<ConditionMargin> uncertain = [];
        double probabilityRounding = 0;
        foreach (ConditionMargin margin in Margins(model, numeraire))
        {
            if (margin.Deviation > 0)
            {
                uncertain.Add(margin);
                probabilityRounding += margin.ProbabilityRounding();
            }
            else if (!CertainlyHolds(margin.Condition, model.Unbumped))
            {
                return default;
            }
        }

        Estimate amount = DiscountedMean(model, numeraire);
        if (!double.IsFinite(amount.Value + probabilityRounding))
        {
            return new(double.PositiveInfinity, double.PositiveInfinity);
        }

        Estimate probability = Probability(model, uncertain, budget.Per(amount.Value));
        return probability.Plus(new(0, probabilityRounding)).Times(amount);
    }

    internal IEnumerable<ConditionMargin> Margins(LognormalModel model) =>
        Margins(model, model.Loadings(payoff, dates));

    private static Estimate Probability(
        LognormalModel model,
        List<ConditionMargin> margins,
        IntegrationBudget budget
    ) =>
        FourierRecursion.Probability(model, margins, budget)
        ?? MultivariateNormal.Probability(margins.Select(margin => margin.ToConstraint()), budget);

    /// <summary>The mean of the logarithm by which a condition is met, with cash as numeraire.</summary>
    private static Estimate MeanExcess(PowerCondition condition, LognormalModel model)
    {
        double logLevel = Math.Log(condition.Level);
        var minusLogLevel = new Estimate(-logLevel, Estimate.Rounding * (1 + Math.Abs(logLevel)));
        return model.LogMean(condition.Product).Plus(minusLogLevel).Times(condition.Sign);
    }

    /// <summary>Settles a condition on a certain product. One that is within rounding of its level is at it.</summary>
    private static bool CertainlyHolds(PowerCondition condition, LognormalModel model)
    {
        Estimate excess = MeanExcess(condition, model);
        return condition.IsStrict ? excess.Value > excess.Error : excess.Value >= -excess.Error;
    }

    /// <summary>The value of the payoff with no conditions.</summary>
    private Estimate DiscountedMean(LognormalModel model, double[] numeraire)
    {
        Estimate logMean = model.LogMean(payoff);
        double convexity = Vectors.Dot(numeraire, numeraire) / 2;
        double logDiscount = model.LogDiscount(expiry);
        double amount = Math.Exp(logMean.Value + convexity + logDiscount);
        double relativeError = logMean.Error + (4 * Estimate.Rounding * (1 + convexity + Math.Abs(logDiscount)));
        return new(amount, amount * relativeError);
    }

    private IEnumerable<ConditionMargin> Margins(LognormalModel model, double[] numeraire) =>
        conditions.Select(condition => MarginOf(condition, model, numeraire));

    /// <summary>The change of numeraire shifts a margin's mean by its covariance with the payoff's logarithm.</summary>
    private ConditionMargin MarginOf(PowerCondition condition, LognormalModel model, double[] numeraire)
    {
        double[] loadings = Vectors.Scaled(model.Loadings(condition.Product, dates), condition.Sign);
        double deviation = Vectors.Norm(loadings);
        double covarianceError = 4 * Estimate.Rounding * deviation * Vectors.Norm(numeraire);
        var covariance = new Estimate(Vectors.Dot(loadings, numeraire), covarianceError);
        return new(condition, MeanExcess(condition, model).Plus(covariance), loadings, deviation);
    }

    private PowerCondition CheckedCondition(PowerCondition condition) =>
        condition with
        {
            Product = CheckedProduct(condition.Product, nameof(conditions)),
            Level = Require.Positive(condition.Level, nameof(conditions)),
        };

    private Observation[] CheckedProduct(IEnumerable<Observation> product, string field)
    {
        Observation[] factors = Require.Each(product, field, CheckedFactor);
        return Array.FindAll(factors, factor => factor.Power != 0);
    }

    private Observation CheckedFactor(Observation factor, string field)
    {
        Require.NotAfter(factor.Date, field, expiry, nameof(expiry));
        Require.Finite(factor.Power, field);
        return factor;
    }
}
