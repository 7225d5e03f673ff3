namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// The logarithm by which a condition is met: a normal variable that is positive when the condition holds, in the
/// measure that has an M-binary's payoff as numeraire.
/// </summary>
internal readonly record struct ConditionMargin(
    PowerCondition Condition,
    Estimate Mean,
    double[] Loadings,
    double Deviation
)
{
    /// <summary>The condition as a constraint on the factors. It needs some deviation.</summary>
    public LinearConstraint ToConstraint() => LinearConstraint.Of(Loadings, -Mean.Value, double.PositiveInfinity);

    /// <summary>A bound on the probability that is misplaced by the rounding of the mean.</summary>
    public double ProbabilityRounding()
    {
        double displacement = Mean.Error / Deviation;
        double distance = Math.Abs(Mean.Value) / Deviation;
        return Math.Min(1, displacement * Normal.Pdf(Math.Max(distance - displacement, 0)));
    }
}
