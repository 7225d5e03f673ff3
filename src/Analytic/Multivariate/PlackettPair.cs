namespace PdeBinaries.Analytic.Multivariate;

/// <summary>The variable that <see cref="Plackett"/> turns and one partner, with the other variables split along and across their plane.</summary>
internal sealed class PlackettPair
{
    private readonly double[] across;
    private readonly List<(Slab Left, double OnPartner, double OnAcross)> others = [];

    public PlackettPair(Slab turned, List<Slab> rest, int index)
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

    /// <summary>The probability of <see cref="Others"/> when there is just one: the innermost loop, kept free of allocation.</summary>
    public double OnlyOther(double partner, double mean, double deviation)
    {
        (Slab left, double onPartner, double onAcross) = others[0];
        double shift = (onPartner * partner) + (onAcross * mean);
        double spread = Math.Sqrt(Vectors.Dot(left.Direction, left.Direction) + (onAcross * onAcross * deviation * deviation));
        return Normal.Between((left.Lower - shift) / spread, (left.Upper - shift) / spread);
    }

    /// <summary>The other slabs, given the partner's value and the mean and deviation that are left across it.</summary>
    public List<Slab> Others(double partner, double mean, double deviation) => Slab.Merged(others.ConvertAll(other =>
    {
        double shift = (other.OnPartner * partner) + (other.OnAcross * mean);
        return Slab.Of(Vectors.Plus(other.Left.Direction, other.OnAcross * deviation, across), other.Left.Lower - shift, other.Left.Upper - shift);
    }));
}
