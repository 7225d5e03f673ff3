namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// The condition that a standard normal variable lies between two limits. The variable is given by its unit vector of
/// loadings on independent factors.
/// </summary>
internal readonly record struct LinearConstraint(double[] Direction, double Lower, double Upper)
{
    /// <summary>Beyond this many standard deviations lies only <see cref="FarProbability"/>.</summary>
    public const double Far = 8.5;

    public const double FarProbability = 1e-17;

    /// <summary>A cheap test on the correlation, which spares most pairs the exact test of being parallel.</summary>
    private const double NearlyParallel = 1 - 1e-12;

    public double Probability => Normal.Between(Lower, Upper);

    /// <summary>The condition on a variable of any positive variance.</summary>
    public static LinearConstraint Of(double[] loadings, double lower, double upper)
    {
        double deviation = Vectors.Norm(loadings);
        return new(Vectors.Scaled(loadings, 1 / deviation), lower / deviation, upper / deviation);
    }

    /// <summary>The same region with one constraint for each direction.</summary>
    public static List<LinearConstraint> Merged(IEnumerable<LinearConstraint> constraints)
    {
        List<LinearConstraint> merged = [];
        foreach (LinearConstraint constraint in constraints)
        {
            int parallel = constraint.IndexOfParallel(merged);
            if (parallel < 0)
            {
                merged.Add(constraint);
            }
            else
            {
                merged[parallel] = merged[parallel].NarrowedBy(constraint);
            }
        }

        return merged;
    }

    public double Correlation(LinearConstraint other) => Vectors.Dot(Direction, other.Direction);

    /// <summary>Whether every value within some standard deviations of the mean meets the condition.</summary>
    public bool AllowsAllWithin(double reach) => Lower < -reach && Upper > reach;

    /// <summary>Whether no value within some standard deviations of the mean meets the condition.</summary>
    public bool AllowsNoneWithin(double reach) => Lower >= Upper || Lower > reach || Upper < -reach;

    /// <summary>The same condition, on the variable's negative.</summary>
    public LinearConstraint Reversed() => new(Vectors.Scaled(Direction, -1), -Upper, -Lower);

    /// <summary>
    /// What is left of this variable once the other is known. Projecting twice keeps its length, sqrt(1 - rho^2),
    /// accurate as rho nears 1.
    /// </summary>
    public double[] ResidualGiven(LinearConstraint other)
    {
        double[] residual = [.. Direction];
        Vectors.RemoveComponent(residual, other.Direction);
        Vectors.RemoveComponent(residual, other.Direction);
        return residual;
    }

    private int IndexOfParallel(List<LinearConstraint> others)
    {
        for (int i = 0; i < others.Count; i++)
        {
            if (IsParallel(others[i]))
            {
                return i;
            }
        }

        return -1;
    }

    private bool IsParallel(LinearConstraint other) =>
        Math.Abs(Correlation(other)) > NearlyParallel && Vectors.Norm(ResidualGiven(other)) <= Vectors.Noise;

    private LinearConstraint NarrowedBy(LinearConstraint parallel)
    {
        LinearConstraint aligned = parallel.Correlation(this) > 0 ? parallel : parallel.Reversed();
        return new(Direction, Math.Max(Lower, aligned.Lower), Math.Min(Upper, aligned.Upper));
    }
}
