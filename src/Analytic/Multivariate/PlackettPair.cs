namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// The variable that <see cref="Plackett"/> rotates and one partner. Their plane has two orthogonal directions: the
/// partner's, and the one across it. Every other variable is split into its parts along those two and a residual.
/// </summary>
internal sealed class PlackettPair
{
    private readonly double[] across;
    private readonly List<OtherVariable> others = [];

    public PlackettPair(LinearConstraint rotated, List<LinearConstraint> rest, int partnerIndex)
    {
        LinearConstraint partner = rest[partnerIndex];
        double[] residual = rotated.ResidualGiven(partner);
        Rho = rotated.Correlation(partner);
        Sine = Vectors.Norm(residual);
        across = Vectors.Scaled(residual, 1 / Sine);
        for (int k = 0; k < rest.Count; k++)
        {
            if (k != partnerIndex)
            {
                others.Add(Split(rest[k], partner));
            }
        }

        Corners =
        [
            (rotated.Upper, partner.Upper, 1),
            (rotated.Lower, partner.Lower, 1),
            (rotated.Upper, partner.Lower, -1),
            (rotated.Lower, partner.Upper, -1),
        ];
        Corners.RemoveAll(corner => double.IsInfinity(corner.X) || double.IsInfinity(corner.Y));
    }

    /// <summary>The pair's true correlation.</summary>
    public double Rho { get; }

    /// <summary><c>sqrt(1 - Rho^2)</c>, accurate as Rho nears 1.</summary>
    public double Sine { get; }

    /// <summary>The finite corners of the pair's rectangle, with their signs in its probability.</summary>
    public List<(double X, double Y, double Sign)> Corners { get; }

    public bool HasOneOther => others.Count == 1;

    /// <summary>The constraints on the other variables, given the pair.</summary>
    public List<LinearConstraint> Others(Given given) =>
        LinearConstraint.Merged(others.ConvertAll(other => Conditioned(other, given)));

    /// <summary>
    /// The probability of <see cref="Others"/> if there is one. This innermost loop allocates nothing.
    /// </summary>
    public double ProbabilityOfOnlyOther(in Given given)
    {
        OtherVariable other = others[0];
        double mean = other.Mean(given);
        double acrossVariance = other.OnAcross * other.OnAcross * given.AcrossDeviation * given.AcrossDeviation;
        double deviation = Math.Sqrt(Vectors.Dot(other.Residual, other.Residual) + acrossVariance);
        return Normal.Between((other.Lower - mean) / deviation, (other.Upper - mean) / deviation);
    }

    private OtherVariable Split(LinearConstraint other, LinearConstraint partner)
    {
        double[] residual = other.ResidualGiven(partner);
        double onAcross = Vectors.RemoveComponent(residual, across);
        bool leavesPlane = Vectors.Norm(residual) > Vectors.Noise;
        if (!leavesPlane)
        {
            Array.Clear(residual);
        }

        return new(other.Correlation(partner), onAcross, residual, other.Lower, other.Upper);
    }

    private LinearConstraint Conditioned(OtherVariable other, Given given)
    {
        double mean = other.Mean(given);
        double[] loadings = Vectors.Plus(other.Residual, other.OnAcross * given.AcrossDeviation, across);
        return LinearConstraint.Of(loadings, other.Lower - mean, other.Upper - mean);
    }

    /// <summary>What is known at a corner: the partner's value, and the law of the factor across it.</summary>
    public readonly record struct Given(double Partner, double AcrossMean, double AcrossDeviation);

    private readonly record struct OtherVariable(
        double OnPartner,
        double OnAcross,
        double[] Residual,
        double Lower,
        double Upper
    )
    {
        public double Mean(in Given given) => (OnPartner * given.Partner) + (OnAcross * given.AcrossMean);
    }
}
