using PdeBinaries.Markets;

namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// Skipper and Buchen's Theorem 1, equation (17), with yields and with conditions that may be dependent: a product
/// of prices, paid if other such products are on their sides of levels, is worth its discounted mean times a normal
/// probability in the measure that has it as numeraire.
/// </summary>
public sealed class MBinaryFormula
{
    private readonly Observation[] payoff;
    private readonly PowerCondition[] conditions;
    private readonly double expiry;

    /// <summary>Today, and then the date of every observation in order.</summary>
    private readonly double[] dates;

    /// <summary>Checks and copies the terms.</summary>
    /// <param name="payoff">The product of prices that is paid; with no factors, one unit of cash.</param>
    /// <param name="conditions">The conditions, all of which must hold.</param>
    /// <param name="expiry">The payment date.</param>
    /// <exception cref="InvalidInputException">A number is not finite, a level is not positive, or a date is after expiry.</exception>
    public MBinaryFormula(IEnumerable<Observation> payoff, IEnumerable<PowerCondition> conditions, double expiry)
    {
        ArgumentNullException.ThrowIfNull(conditions);
        this.expiry = Require.Date(expiry, nameof(expiry));
        this.payoff = Checked(payoff, nameof(payoff));
        this.conditions = [.. conditions.Select(condition => condition with
        {
            Product = Checked(condition.Product, nameof(conditions)),
            Level = Require.Positive(condition.Level, nameof(conditions)),
        })];
        dates = [.. Observations.Select(factor => factor.Date).Append(0).Distinct().Order()];
    }

    internal IEnumerable<Observation> Observations => payoff.Concat(conditions.SelectMany(condition => condition.Product));

    /// <summary>The value today. Its error exceeds the tolerance only if the work limit or rounding came first.</summary>
    /// <param name="market">The assets.</param>
    /// <param name="tolerance">The absolute error allowed.</param>
    /// <exception cref="InvalidInputException">The market lacks an asset, or the problem or its value is too large.</exception>
    public Estimate Value(MultiAssetMarket market, double tolerance = 1e-6)
    {
        ArgumentNullException.ThrowIfNull(market);
        if (Observations.Any(factor => factor.Asset < 0 || factor.Asset >= market.Spots.Count))
        {
            throw new InvalidInputException("assets", FormattableString.Invariant($"must be indexes from 0 to {market.Spots.Count - 1}"));
        }

        Estimate value = IsTooLarge(conditions.Length, dates.Length * market.Spots.Count, 1)
            ? throw new InvalidInputException(nameof(conditions), "are too many, for this number of dates and assets")
            : Value(new Lognormals(market), new Budget(Require.Positive(tolerance, nameof(tolerance))));
        return double.IsFinite(value.Value + value.Error) ? value : throw new InvalidInputException(nameof(payoff), "its value overflows double precision");
    }

    /// <summary>Whether the loadings of the conditions would take too much memory, or their algebra too long.</summary>
    internal static bool IsTooLarge(double conditions, double factors, int legs) => conditions * factors > 1e7 || legs * conditions * conditions * factors > 3e10;

    internal Estimate Value(Lognormals model, Budget budget)
    {
        double[] numeraire = model.Loadings(payoff, dates);
        Estimate mean = model.LogMean(payoff);
        double convexity = Vectors.Dot(numeraire, numeraire) / 2, discount = model.LogDiscount(expiry);
        double amount = Math.Exp(mean.Value + convexity + discount), rounding = 0;
        List<Margin> open = [];
        foreach (Margin margin in Margins(model, numeraire))
        {
            if (margin.Deviation > 0)
            {
                open.Add(margin);
                double blur = margin.Mean.Error / margin.Deviation, distance = Math.Abs(margin.Mean.Value) / margin.Deviation;
                rounding += Math.Min(1, blur * Normal.Pdf(Math.Max(distance - blur, 0)));
            }
            else if (!Holds(margin.Condition, model.Unbumped ?? model))
            {
                return default;
            }
        }

        if (!double.IsFinite(amount + rounding))
        {
            return new(double.PositiveInfinity, double.PositiveInfinity);
        }

        budget = budget.Per(amount);
        Estimate probability = AssetWalk.Probability(model, open, budget)
            ?? MultivariateNormal.Probability(open.Select(margin => Slab.Of(margin.Loadings, -margin.Mean.Value, double.PositiveInfinity)), budget);
        double amountError = amount * (mean.Error + (4 * Estimate.Rounding * (1 + convexity + Math.Abs(discount))));
        return probability.Plus(new(0, rounding)).Times(new Estimate(amount, amountError));
    }

    internal IEnumerable<Margin> Margins(Lognormals model) => Margins(model, model.Loadings(payoff, dates));

    /// <summary>The mean of the logarithm by which a condition is met.</summary>
    private static Estimate Excess(PowerCondition condition, Lognormals model)
    {
        double level = Math.Log(condition.Level);
        return model.LogMean(condition.Product).Plus(new(-level, Estimate.Rounding * (1 + Math.Abs(level)))).Times(condition.Sign);
    }

    /// <summary>Settles a condition on a certain product. One that is within rounding of its level is at it.</summary>
    private static bool Holds(PowerCondition condition, Lognormals model)
    {
        Estimate excess = Excess(condition, model);
        return condition.Strict ? excess.Value > excess.Error : excess.Value >= -excess.Error;
    }

    private IEnumerable<Margin> Margins(Lognormals model, double[] numeraire) => conditions.Select(condition =>
    {
        double[] loadings = Vectors.Scaled(model.Loadings(condition.Product, dates), condition.Sign);
        double deviation = Vectors.Norm(loadings);
        var shift = new Estimate(Vectors.Dot(loadings, numeraire), 4 * Estimate.Rounding * deviation * Vectors.Norm(numeraire));
        return new Margin(condition, Excess(condition, model).Plus(shift), loadings, deviation);
    });

    private Observation[] Checked(IEnumerable<Observation> product, string field) => Array.FindAll(
        Require.Each(product, field, (factor, _) => new(factor.Asset, Require.NotAfter(factor.Date, field, expiry, nameof(expiry)), Require.Finite(factor.Power, field))),
        factor => factor.Power != 0);
}
