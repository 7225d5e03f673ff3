namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// The normal probability of a few slabs by Plackett's (1954) identity: its derivative in a correlation is a
/// bivariate density times a probability in two dimensions fewer. One variable is turned, by an angle from pi/2 down
/// to 0, from independence of the rest to its true direction. Nothing is inverted, so the matrix may be singular.
/// </summary>
internal sealed class Plackett
{
    /// <summary>The work of setting up one conditional probability, for each of its slabs.</summary>
    private const double SlabWork = 5;

    private double work;

    private Plackett(double work) => this.work = work;

    /// <summary>The probability, or null if it would take more than the work allowed.</summary>
    public static Estimate? Probability(List<Slab> slabs, double tolerance, double work)
    {
        double[][] directions = Vectors.Triangular(slabs.Select(slab => slab.Direction));
        int rank = Enumerable.Range(0, slabs.Count).Count(k => directions[k][k] != 0);
        if (LeastWork(slabs.Count, rank) > work)
        {
            return null;
        }

        var plackett = new Plackett(work);
        Estimate result = plackett.Integrate([.. slabs.Select((slab, k) => slab with { Direction = directions[k] })], tolerance);
        return plackett.work >= 0 ? result : null;
    }

    /// <summary>Each level takes two slabs and at least one dimension away.</summary>
    private static double LeastWork(int count, int rank) => count <= 2 || rank <= 1
        ? SlabWork * count
        : (ChebyshevPanel.Degree / 2 * (count - 1) * LeastWork(count - 2, Math.Min(rank - 1, count - 2))) + LeastWork(count - 1, Math.Min(rank, count - 1));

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
        int loosest = Enumerable.Range(0, slabs.Count).MinBy(i => slabs.Where((_, k) => k != i).Max(other => Math.Abs(other.Correlation(slabs[i]))));
        Slab turned = slabs[loosest];
        List<Slab> rest = [.. slabs.Where((_, k) => k != loosest)];
        Pair[] pairs = [.. Enumerable.Range(0, rest.Count).Select(k => new Pair(turned, rest, k))];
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
        Estimate sum = Integrate(rest, tolerance / 4).Times(new Estimate(turned.Probability, 2 * Estimate.Rounding));
        for (int i = 1; i < ends.Count; i++)
        {
            sum = sum.Plus(Turn(pairs, ends[i], ends[i - 1], tolerance / (2 * ends.Count), tolerance / 2));
        }

        return sum;
    }

    /// <summary>The change in probability between two angles, by adaptive quadrature.</summary>
    private Estimate Turn(Pair[] pairs, double from, double to, double tolerance, double innerTolerance)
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
        if (error <= Math.Max(tolerance, Estimate.Rounding) + (inherited * width / 4) || work < 0)
        {
            return new(panel.Integral(), error + (inherited * width));
        }

        double middle = (from + to) / 2;
        return Turn(pairs, from, middle, tolerance * 0.6, innerTolerance).Plus(Turn(pairs, middle, to, tolerance * 0.6, innerTolerance));
    }

    /// <summary>Plackett's identity, summed over the turned variable's partners and the corners of each pair.</summary>
    private Estimate Slope(Pair[] pairs, double angle, double tolerance)
    {
        (double sin, double cos) = Math.SinCos(angle);
        Estimate sum = default;
        foreach (Pair pair in pairs)
        {
            double spread = Math.Sqrt((cos * cos * pair.Sine * pair.Sine) + (sin * sin));
            foreach ((double x, double y, double sign) in pair.Corners)
            {
                double surprise = (x - (cos * pair.Rho * y)) / spread;
                double weight = sign * pair.Rho * sin / spread * Math.Exp(-((y * y) + (surprise * surprise)) / 2) / Math.Tau;
                double share = tolerance / (pairs.Length * pair.Corners.Count * Math.Abs(weight));
                work--;
                Estimate others = share > 100 ? new(0.5, 0.5)
                    : Integrate(pair.Others(y, cos * pair.Sine / spread * surprise, sin / spread), Math.Min(share, 1e-3));
                sum = sum.Plus(new Estimate(others.Value, others.Error + (4 * Estimate.Rounding)).Times(weight));
            }
        }

        return sum;
    }

    /// <summary>The turned variable and one partner, with the other variables split along and across their plane.</summary>
    private sealed class Pair
    {
        private readonly double[] across;
        private readonly List<(Slab Left, double OnPartner, double OnAcross)> others = [];

        public Pair(Slab turned, List<Slab> rest, int index)
        {
            Slab partner = rest[index];
            double[] residual = turned.Given(partner);
            (Rho, Sine) = (turned.Correlation(partner), Vectors.Norm(residual));
            across = Vectors.Scaled(residual, 1 / Sine);
            foreach (Slab other in rest.Where((_, k) => k != index))
            {
                double[] left = other.Given(partner);
                double onAcross = Vectors.Remove(left, across);
                others.Add((other with { Direction = Vectors.Norm(left) > Vectors.Noise ? left : new double[left.Length] }, other.Correlation(partner), onAcross));
            }

            Corners = [(turned.Upper, partner.Upper, 1), (turned.Lower, partner.Lower, 1), (turned.Upper, partner.Lower, -1), (turned.Lower, partner.Upper, -1)];
            Corners.RemoveAll(corner => double.IsInfinity(corner.X) || double.IsInfinity(corner.Y));
        }

        public double Rho { get; }

        public double Sine { get; }

        public List<(double X, double Y, double Sign)> Corners { get; }

        /// <summary>The other slabs, given the partner's value and the mean and deviation that are left across it.</summary>
        public List<Slab> Others(double partner, double mean, double deviation) => Slab.Merged(others.ConvertAll(other =>
        {
            double shift = (other.OnPartner * partner) + (other.OnAcross * mean);
            return Slab.Of(Vectors.Plus(other.Left.Direction, other.OnAcross * deviation, across), other.Left.Lower - shift, other.Left.Upper - shift);
        }));
    }
}
