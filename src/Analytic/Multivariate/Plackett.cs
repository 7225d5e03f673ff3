namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// The normal probability of a few constraints by Plackett's (1954) identity: its derivative in a correlation is a
/// bivariate density times a probability in two dimensions fewer. One variable is rotated, by an angle from pi/2 down
/// to 0, from independence of the rest to its true direction. Nothing is inverted, so the matrix may be singular.
/// </summary>
internal sealed class Plackett
{
    /// <summary>Even in two dimensions the work grows with the fourth power of the number of constraints.</summary>
    private const int MostConstraints = 24;

    /// <summary>With more constraints than this, the cost of a rotation is forecast before it is begun.</summary>
    private const int MostWithoutForecast = 6;

    /// <summary>The work of setting up one conditional probability, for each of its constraints.</summary>
    private const double ConstraintWork = 4;

    /// <summary>The work of the bivariate density at one corner.</summary>
    private const double CornerWork = 2;

    /// <summary>Nearer to 1, a correlation as a number has lost the digits that matter.</summary>
    private const double HighestBivariateCorrelation = 0.999_999;

    private const double BivariateError = 2e-15;

    /// <summary>The error of a probability in one dimension.</summary>
    private const double UnivariateError = 2 * Estimate.Rounding;

    /// <summary>Each panel of angles is this many times narrower than the one above it.</summary>
    private const double PanelRatio = 4;

    /// <summary>The share of a panel's tolerance that each of its halves is allowed.</summary>
    private const double HalfShare = 0.6;

    /// <summary>A conditional probability that is allowed a larger error than this is not computed.</summary>
    private const double IndifferentTolerance = 100;

    private const double LoosestConditionalTolerance = 1e-3;

    private double workLeft;

    private Plackett(double work) => workLeft = work;

    private bool IsOutOfWork => workLeft < 0;

    /// <summary>The probability, or null if it would take more than the work allowed.</summary>
    public static Estimate? Probability(List<LinearConstraint> constraints, double tolerance, double work)
    {
        // In a basis of their own span, the directions are no longer than their number.
        double[][] directions = Vectors.Triangular(constraints.Select(constraint => constraint.Direction));
        int rank = Enumerable.Range(0, constraints.Count).Count(k => directions[k][k] != 0);
        if (constraints.Count > MostConstraints || LeastWork(constraints.Count, rank) > work)
        {
            return null;
        }

        IEnumerable<LinearConstraint> shortened = constraints.Select(
            (constraint, k) => constraint with { Direction = directions[k] }
        );
        var plackett = new Plackett(work);
        Estimate result = plackett.Integrate(LinearConstraint.Merged(shortened), tolerance);
        return plackett.IsOutOfWork ? null : result;
    }

    /// <summary>Each level of nesting takes two constraints and at least one dimension away.</summary>
    private static double LeastWork(int count, int rank)
    {
        if (count <= 2 || rank <= 1)
        {
            return ConstraintWork * count;
        }

        double ofConditional = LeastWork(count - 2, Math.Min(rank - 1, count - 2));
        double ofRest = LeastWork(count - 1, Math.Min(rank, count - 1));
        return (NestedInterpolation.CoarseDegree * (count - 1) * ofConditional) + ofRest;
    }

    /// <summary>The variable whose largest correlation is least, and so has the smoothest rotation.</summary>
    private static int LeastCorrelated(List<LinearConstraint> constraints)
    {
        int best = 0;
        double bestCorrelation = double.PositiveInfinity;
        for (int i = 0; i < constraints.Count; i++)
        {
            double largest = 0;
            for (int k = 0; k < constraints.Count; k++)
            {
                if (k != i)
                {
                    largest = Math.Max(largest, Math.Abs(constraints[i].Correlation(constraints[k])));
                }
            }

            if (largest < bestCorrelation)
            {
                best = i;
                bestCorrelation = largest;
            }
        }

        return best;
    }

    /// <summary>The probability of a rectangle, from the distribution function at its corners.</summary>
    private static Estimate Bivariate(LinearConstraint first, LinearConstraint second, double rho)
    {
        (Interval x, double firstSign) = OpenBelowIfPossible(first);
        (Interval y, double secondSign) = OpenBelowIfPossible(second);
        double correlation = firstSign * secondSign * rho;
        double probability =
            Cdf(x.Upper, y.Upper) - Cdf(x.Upper, y.Lower) - Cdf(x.Lower, y.Upper) + Cdf(x.Lower, y.Lower);
        return new(probability, BivariateError + (Estimate.Rounding / Math.Sqrt(1 - (rho * rho))));

        double Cdf(double a, double b) => double.IsNegativeInfinity(a + b) ? 0 : BivariateNormal.Cdf(a, b, correlation);
    }

    /// <summary>A variable with only a lower limit changes sign, so that it takes one corner rather than two.</summary>
    private static (Interval Limits, double Sign) OpenBelowIfPossible(LinearConstraint constraint)
    {
        if (constraint.Upper > LinearConstraint.Far)
        {
            return (Interval.Below(-constraint.Lower), -1);
        }

        double lower = constraint.Lower < -LinearConstraint.Far ? double.NegativeInfinity : constraint.Lower;
        return (new(lower, constraint.Upper), 1);
    }

    /// <summary>
    /// The ends of the panels, from pi/2 down to 0. The integrand changes over an angle as small as the matrix is near
    /// to singular, so panels shrink towards 0 until they resolve that angle or are too small to matter.
    /// </summary>
    private static List<double> PanelEnds(
        LinearConstraint rotated,
        List<LinearConstraint> rest,
        PlackettPair[] pairs,
        double tolerance
    )
    {
        double[][] triangle = Vectors.Triangular([.. rest.Select(other => other.Direction), rotated.Direction]);
        double fromSingular = Enumerable.Range(0, triangle.Length).Min(k => triangle[k][k]);
        double fromParallel = pairs.Min(pair => pair.Sine);
        double negligibleAngle = Math.Max(Math.Sqrt(tolerance * fromParallel), tolerance) / 4;
        double finest = Math.Max(fromSingular, negligibleAngle);
        List<double> ends = [Math.PI / 2];
        while (ends[^1] > 2 * finest)
        {
            ends.Add(ends[^1] / PanelRatio);
        }

        ends.Add(0);
        return ends;
    }

    private Estimate Integrate(List<LinearConstraint> constraints, double tolerance)
    {
        workLeft -= ConstraintWork * constraints.Count;

        // Both tails beyond this reach hold less than the negligible probability.
        double negligible = tolerance / 100;
        double reach = Math.Sqrt(-2 * Math.Log(negligible * 3));
        int dropped = constraints.RemoveAll(constraint => constraint.AllowsAllWithin(reach));
        if (IsOutOfWork || constraints.Exists(constraint => constraint.AllowsNoneWithin(reach)))
        {
            return new(0, negligible);
        }

        Estimate probability = InClosedForm(constraints) ?? ByRotation(constraints, tolerance);
        return probability.Plus(new(0, negligible * dropped));
    }

    private static Estimate? InClosedForm(List<LinearConstraint> constraints)
    {
        switch (constraints)
        {
            case []:
                return new(1, 0);
            case [var only]:
                return new(only.Probability, UnivariateError);
            case [var first, var second]:
                double rho = first.Correlation(second);
                return Math.Abs(rho) < HighestBivariateCorrelation ? Bivariate(first, second, rho) : null;
            default:
                return null;
        }
    }

    /// <summary>The probability with one variable made independent, plus the change as it rotates back.</summary>
    private Estimate ByRotation(List<LinearConstraint> constraints, double tolerance)
    {
        int index = LeastCorrelated(constraints);
        LinearConstraint rotated = constraints[index];
        List<LinearConstraint> rest = [.. constraints];
        rest.RemoveAt(index);
        PlackettPair[] pairs = [.. Enumerable.Range(0, rest.Count).Select(k => new PlackettPair(rotated, rest, k))];
        workLeft -= ConstraintWork * constraints.Count * constraints.Count;

        List<double> ends = PanelEnds(rotated, rest, pairs, tolerance);
        double panelTolerance = tolerance / (2 * ends.Count);
        double slopeTolerance = tolerance / 2;
        if (constraints.Count > MostWithoutForecast)
        {
            GiveUpIfHopeless(pairs, ends, slopeTolerance);
        }

        Estimate sum = Integrate(rest, tolerance / 4).Times(new Estimate(rotated.Probability, UnivariateError));
        for (int i = 1; i < ends.Count; i++)
        {
            sum = sum.Plus(ChangeOver(new(ends[i], ends[i - 1]), pairs, panelTolerance, slopeTolerance));
        }

        return sum;
    }

    /// <summary>
    /// One node shows what the rest will cost, so a hopeless integral leaves its work to the lattice.
    /// </summary>
    private void GiveUpIfHopeless(PlackettPair[] pairs, List<double> ends, double slopeTolerance)
    {
        double workBefore = workLeft;
        Slope(ends[0] / 2, pairs, slopeTolerance);
        double nodeWork = workBefore - workLeft;
        double forecast = nodeWork * (ends.Count + 1) * NestedInterpolation.CoarseDegree;
        if (forecast > workLeft)
        {
            workLeft = -1;
        }
    }

    /// <summary>The change in probability between two angles, by adaptive Clenshaw-Curtis quadrature.</summary>
    private Estimate ChangeOver(Interval angles, PlackettPair[] pairs, double tolerance, double slopeTolerance)
    {
        double slopeError = 0;
        (ChebyshevSeries series, double tail) = NestedInterpolation.Of(SlopeAt, angles, tolerance / angles.Width);
        double ownError = tail * angles.Width;
        double inheritedError = slopeError * angles.Width;
        bool needsHalving = ownError > Math.Max(tolerance, Estimate.Rounding) + (inheritedError / 4);
        if (!needsHalving || IsOutOfWork)
        {
            return new(series.Integral(), ownError + inheritedError);
        }

        Estimate lower = ChangeOver(angles.LowerHalf, pairs, tolerance * HalfShare, slopeTolerance);
        Estimate upper = ChangeOver(angles.UpperHalf, pairs, tolerance * HalfShare, slopeTolerance);
        return lower.Plus(upper);

        double SlopeAt(double angle)
        {
            Estimate slope = Slope(angle, pairs, slopeTolerance);
            slopeError = Math.Max(slopeError, slope.Error);
            return slope.Value;
        }
    }

    /// <summary>Plackett's identity, summed over the rotated variable's partners and each pair's corners.</summary>
    private Estimate Slope(double angle, PlackettPair[] pairs, double tolerance)
    {
        (double sin, double cos) = Math.SinCos(angle);
        Estimate sum = default;
        foreach (PlackettPair pair in pairs)
        {
            // The rotated variable's deviation given its partner.
            double deviation = Math.Sqrt((cos * cos * pair.Sine * pair.Sine) + (sin * sin));
            foreach ((double x, double y, double sign) in pair.Corners)
            {
                // The bivariate density at the corner, times the rate at which the correlation changes.
                double z = (x - (cos * pair.Rho * y)) / deviation;
                double weight = sign * pair.Rho * sin / deviation * Math.Exp(-((y * y) + (z * z)) / 2) / Math.Tau;
                double cornerTolerance = tolerance / (pairs.Length * pair.Corners.Count * Math.Abs(weight));
                var given = new PlackettPair.Given(
                    Partner: y,
                    AcrossMean: cos * pair.Sine / deviation * z,
                    AcrossDeviation: sin / deviation
                );
                workLeft -= CornerWork;
                (double others, double error) = ProbabilityOfOthers(pair, given, cornerTolerance);
                sum = sum.Plus(new Estimate(others, error + (4 * Estimate.Rounding)).Times(weight));
            }
        }

        return sum;
    }

    private Estimate ProbabilityOfOthers(PlackettPair pair, in PlackettPair.Given given, double tolerance)
    {
        if (tolerance > IndifferentTolerance)
        {
            return new(0.5, 0.5);
        }

        return pair.HasOneOther
            ? new(pair.ProbabilityOfOnlyOther(given), UnivariateError)
            : Integrate(pair.Others(given), Math.Min(tolerance, LoosestConditionalTolerance));
    }
}
