using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;

namespace PdeBinaries.Analytic.American;

/// <summary>
/// A free boundary's distance from its place at expiry, over a range of z, the root of the life left. It is the
/// polynomial through a known value at the range's start and one at each of eight Radau nodes, the last of which is
/// the range's end. Those nodes keep a panel stable however long it is (Brunner, Collocation Methods, 2004).
/// </summary>
internal sealed class BoundaryPanel
{
    public const int Nodes = 8;

    /// <summary>The roots of the Legendre polynomials' difference P7 - P8.</summary>
    // csharpier-ignore
    private static readonly Lanes RadauNodes = Vector512.Create(
        -0.955041227122575, -0.7706418936781915, -0.4684203544308211, -0.09430725266111077,
        0.2947505657736607, 0.6395186165262153, 0.8874748789261557, 1);

    /// <summary>
    /// With t from -1 to 1, the columns of the inverse of the matrix of (1 + t) t^power at the nodes.
    /// </summary>
    private static readonly double[][] PowersOfEachNode = CreateMatrix
        .Dense(Nodes, Nodes, (node, power) => (1 + RadauNodes[node]) * Math.Pow(RadauNodes[node], power))
        .Inverse()
        .ToColumnArrays();

    private readonly double perHalfWidth;

    /// <summary>The coefficient of each (1 + t) t^power.</summary>
    private InlineArray8<double> coefficients;

    /// <param name="roots">The range of z.</param>
    /// <param name="first">The distance at its start.</param>
    public BoundaryPanel(Interval roots, double first)
    {
        Roots = roots;
        First = first;
        perHalfWidth = 2 / roots.Width;
    }

    public Interval Roots { get; }

    public double First { get; }

    /// <summary>The distance at each node.</summary>
    public Lanes Distances
    {
        get;
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        set
        {
            field = value;
            Lanes sum = default;
            for (int node = 0; node < Nodes; node++)
            {
                sum += (value[node] - First) * Vector512.Create<double>(PowersOfEachNode[node]);
            }

            sum.CopyTo(coefficients);
        }
    }

    public double Last => Distances[Nodes - 1];

    /// <summary>
    /// The size of its last term as a Chebyshev series, which shows how well it follows the boundary.
    /// </summary>
    public double LastTerm => Math.Abs(coefficients[Nodes - 1]) / (1 << (Nodes - 1));

    /// <summary>The z of each node.</summary>
    public Lanes NodeRoots => Vector512.Create(Roots.Upper) - (Roots.Width / 2 * (Lanes.One - RadauNodes));

    /// <summary>The quadrature with which it was solved, which a solve in a nearby market must repeat.</summary>
    public TimeQuadrature Quadrature { get; set; }

    /// <summary>The distance at some z, a little beyond the range too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes At(Lanes roots)
    {
        Lanes t = Position(roots);
        Lanes square = t * t;
        Lanes even = Vector512.Create(coefficients[Nodes - 2]);
        Lanes odd = Vector512.Create(coefficients[Nodes - 1]);
        for (int power = Nodes - 4; power >= 0; power -= 2)
        {
            even = Vector512.MultiplyAddEstimate(even, square, Vector512.Create(coefficients[power]));
            odd = Vector512.MultiplyAddEstimate(odd, square, Vector512.Create(coefficients[power + 1]));
        }

        return Vector512.Create(First) + ((Lanes.One + t) * (even + (t * odd)));
    }

    /// <summary>Adds a weight times the derivative of the distance at some z in each coefficient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddGradient(Lanes roots, Lanes weights, Span<Lanes> byCoefficient)
    {
        Lanes t = Position(roots);
        Lanes term = weights * (Lanes.One + t);
        foreach (ref Lanes derivative in byCoefficient)
        {
            derivative += term;
            term *= t;
        }
    }

    /// <summary>The derivative in one node's distance, from those in the coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes ByNode(int node, ReadOnlySpan<Lanes> byCoefficient)
    {
        ReadOnlySpan<double> powers = PowersOfEachNode[node];
        Lanes derivative = default;
        for (int power = 0; power < Nodes; power++)
        {
            derivative += powers[power] * byCoefficient[power];
        }

        return derivative;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes Position(Lanes roots) => (roots - Vector512.Create(Roots.Middle)) * perHalfWidth;
}
