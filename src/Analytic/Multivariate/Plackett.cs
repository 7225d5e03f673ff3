namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// The normal probability of a few slabs by Plackett's (1954) identity: its derivative in a correlation is a
/// bivariate density times a probability in two dimensions fewer. One variable is turned, by an angle from pi/2 down
/// to 0, from independence of the rest to its true direction. Nothing is inverted, so the matrix may be singular.
/// </summary>
internal sealed class Plackett
{
    /// <summary>The work of setting up one conditional probability, for each of its slabs.</summary>
    private const double SlabWork = 4;

    /// <summary>Even in two dimensions the work grows with the fourth power of the number of slabs.</summary>
    private const int MostSlabs = 24;

    private double work;

    private Plackett(double work) => this.work = work;

    /// <summary>The probability, or null if it would take more than the work allowed.</summary>
    public static Estimate? Probability(List<Slab> slabs, double tolerance, double work)
    {
        double[][] directions = Vectors.Triangular(slabs.Select(slab => slab.Direction));
        int rank = Enumerable.Range(0, slabs.Count).Count(k => directions[k][k] != 0);
        if (slabs.Count > MostSlabs || LeastWork(slabs.Count, rank) > work)
        {
            return null;
        }

        var plackett = new Plackett(work);
        Estimate result = plackett.Integrate(Slab.Merged(slabs.Select((slab, k) => slab with { Direction = directions[k] })), tolerance);
        return plackett.work >= 0 ? result : null;
    }

    /// <summary>Each level takes two slabs and at least one dimension away.</summary>
    private static double LeastWork(int count, int rank) => count <= 2 || rank <= 1
        ? SlabWork * count
        : (ChebyshevPanel.Degree / 2 * (count - 1) * LeastWork(count - 2, Math.Min(rank - 1, count - 2))) + LeastWork(count - 1, Math.Min(rank, count - 1));

    /// <summary>The variable whose largest correlation is least, and so has the smoothest turn.</summary>
    private static int Loosest(List<Slab> slabs)
    {
        Span<double> largest = stackalloc double[slabs.Count];
        int loosest = 0;
        for (int i = 0; i < slabs.Count; i++)
        {
            for (int k = 0; k < slabs.Count; k++)
            {
                largest[i] = k == i ? largest[i] : Math.Max(largest[i], Math.Abs(slabs[i].Correlation(slabs[k])));
            }

            loosest = largest[i] < largest[loosest] ? i : loosest;
        }

        return loosest;
    }

    private static Estimate Bivariate(Slab first, Slab second, double rho)
    {
        // A variable with only a lower limit is turned round, so that it takes one corner rather than two.
        static (double Lower, double Upper, double Sign) Facing(Slab slab) => slab.Upper > Slab.Far ? (double.NegativeInfinity, -slab.Lower, -1)
            : (slab.Lower < -Slab.Far ? double.NegativeInfinity : slab.Lower, slab.Upper, 1);
        var (x, y) = (Facing(first), Facing(second));
        double Corner(double a, double b) => double.IsNegativeInfinity(a + b) ? 0 : BivariateNormal.Cdf(a, b, x.Sign * y.Sign * rho);
        return new(Corner(x.Upper, y.Upper) - Corner(x.Upper, y.Lower) - Corner(x.Lower, y.Upper) + Corner(x.Lower, y.Lower), 2e-15 + (Estimate.Rounding / Math.Sqrt(1 - (rho * rho))));
    }

    private Estimate Integrate(List<Slab> slabs, double tolerance)
    {
        work -= SlabWork * slabs.Count;

        // Both tails beyond this reach hold less than the negligible probability.
        double negligible = tolerance / 100, reach = Math.Sqrt(-2 * Math.Log(negligible * 3));
        var dropped = new Estimate(0, negligible * slabs.RemoveAll(slab => slab.Lower < -reach && slab.Upper > reach));
        if (work < 0 || slabs.Exists(slab => slab.Lower >= slab.Upper || slab.Lower > reach || slab.Upper < -reach))
        {
            return new(0, negligible);
        }

        return dropped.Plus(slabs switch
        {
            [] => new(1, 0),
            [var only] => new(only.Probability, 2 * Estimate.Rounding),

            // Nearer to 1, the correlation as a number has lost the digits that matter.
            [var first, var second] when first.Correlation(second) is > -0.999_999 and < 0.999_999 and double rho => Bivariate(first, second, rho),
            _ => Reduce(slabs, tolerance),
        });
    }

    private Estimate Reduce(List<Slab> slabs, double tolerance)
    {
        int loosest = Loosest(slabs);
        Slab turned = slabs[loosest];
        List<Slab> rest = [.. slabs];
        rest.RemoveAt(loosest);
        PlackettPair[] pairs = [.. Enumerable.Range(0, rest.Count).Select(k => new PlackettPair(turned, rest, k))];
        work -= SlabWork * slabs.Count * slabs.Count;

        // The integrand changes over an angle as small as the matrix is near to singular, so panels shrink towards 0
        // until they resolve that angle or are too small to matter.
        double[][] triangle = Vectors.Triangular([.. rest.Select(slab => slab.Direction), turned.Direction]);
        double nearest = pairs.Min(pair => pair.Sine), thinnest = Enumerable.Range(0, slabs.Count).Min(k => triangle[k][k]);
        double finest = Math.Max(thinnest, Math.Max(Math.Sqrt(tolerance * nearest), tolerance) / 4);
        List<double> ends = [Math.PI / 2];
        while (ends[^1] > 2 * finest)
        {
            ends.Add(ends[^1] / 4);
        }

        ends.Add(0);
        if (slabs.Count > 6)
        {
            // One node shows what the rest will cost, so that a hopeless integral leaves its work to the lattice.
            double before = work;
            Slope(pairs, ends[0] / 2, tolerance / 2);
            work = (before - work) * (ends.Count + 1) * ChebyshevPanel.Degree / 2 > work ? -1 : work;
        }

        Estimate sum = Integrate(rest, tolerance / 4).Times(new Estimate(turned.Probability, 2 * Estimate.Rounding));
        for (int i = 1; i < ends.Count; i++)
        {
            sum = sum.Plus(Turn(pairs, ends[i], ends[i - 1], tolerance / (2 * ends.Count), tolerance / 2));
        }

        return sum;
    }

    /// <summary>The change in probability between two angles, by adaptive quadrature.</summary>
    private Estimate Turn(PlackettPair[] pairs, double from, double to, double tolerance, double innerTolerance)
    {
        double inherited = 0;
        var panel = new ChebyshevPanel(
            angle =>
            {
                Estimate slope = Slope(pairs, angle, innerTolerance);
                inherited = Math.Max(inherited, slope.Error);
                return slope.Value;
            },
            from,
            to,
            tolerance / (to - from));
        double width = to - from, error = panel.Tail * width;
        if (!(error > Math.Max(tolerance, Estimate.Rounding) + (inherited * width / 4)) || work < 0)
        {
            return new(panel.Integral(), error + (inherited * width));
        }

        double middle = (from + to) / 2;
        return Turn(pairs, from, middle, tolerance * 0.6, innerTolerance).Plus(Turn(pairs, middle, to, tolerance * 0.6, innerTolerance));
    }

    /// <summary>Plackett's identity, summed over the turned variable's partners and the corners of each pair.</summary>
    private Estimate Slope(PlackettPair[] pairs, double angle, double tolerance)
    {
        (double sin, double cos) = Math.SinCos(angle);
        Estimate sum = default;
        foreach (PlackettPair pair in pairs)
        {
            double spread = Math.Sqrt((cos * cos * pair.Sine * pair.Sine) + (sin * sin));
            foreach ((double x, double y, double sign) in pair.Corners)
            {
                double surprise = (x - (cos * pair.Rho * y)) / spread;
                double weight = sign * pair.Rho * sin / spread * Math.Exp(-((y * y) + (surprise * surprise)) / 2) / Math.Tau;
                double share = tolerance / (pairs.Length * pair.Corners.Count * Math.Abs(weight));
                double mean = cos * pair.Sine / spread * surprise, deviation = sin / spread;
                work -= 2;
                Estimate others = share > 100 ? new(0.5, 0.5)
                    : pairs.Length == 2 ? new(pair.OnlyOther(y, mean, deviation), 2 * Estimate.Rounding)
                    : Integrate(pair.Others(y, mean, deviation), Math.Min(share, 1e-3));
                sum = sum.Plus(new Estimate(others.Value, others.Error + (4 * Estimate.Rounding)).Times(weight));
            }
        }

        return sum;
    }
}
