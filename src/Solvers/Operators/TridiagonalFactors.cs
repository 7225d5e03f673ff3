using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PdeBinaries.Solvers.Operators;

/// <summary>
/// The Thomas algorithm for <c>(I - weight A) u = f</c>. It eliminates from one end of the grid towards the other,
/// then substitutes back. Finding the pivots is a chain of divisions, so those of eight weights are found at once,
/// one to a vector lane.
/// </summary>
/// <param name="rows">The operator A.</param>
/// <param name="startsLow">Whether substitution starts at the low end.</param>
/// <param name="inversePivots">One over each pivot, <see cref="Lanes"/> to a node.</param>
/// <param name="lane">The lane of this weight's pivots.</param>
/// <param name="weight">The weight.</param>
internal readonly ref struct TridiagonalFactors(
    Tridiagonal rows,
    bool startsLow,
    Span<double> inversePivots,
    int lane,
    double weight
)
{
    public const int Lanes = 8;

    private readonly Span<double> decay = rows.Decay;
    private readonly Span<double> inversePivots = inversePivots;

    private interface IOwnTerm
    {
        static abstract double Of(double value, double inversePivot);
    }

    /// <summary>Each row's coupling to its neighbour on the side where substitution starts.</summary>
    public Span<double> TowardsStart { get; } = startsLow ? rows.Lower : rows.Upper;

    public bool StartsLow => startsLow;

    public double Weight => weight;

    /// <summary>The node at which substitution starts.</summary>
    public int FirstNode => startsLow ? 0 : decay.Length - 1;

    /// <summary>The direction in which it goes.</summary>
    public int Direction => startsLow ? 1 : -1;

    /// <summary>One over the pivot of node 0. Those of the other nodes follow, <see cref="Lanes"/> apart.</summary>
    public ref double InversePivots => ref inversePivots[lane];

    private Span<double> AwayFromStart { get; } = startsLow ? rows.Upper : rows.Lower;

    private int LastNode => decay.Length - 1 - FirstNode;

    /// <summary>Factors for a single weight, in scratch memory.</summary>
    public static TridiagonalFactors Of(Tridiagonal rows, double weight, bool startsLow, Workspace workspace)
    {
        var factors = new TridiagonalFactors(rows, startsLow, workspace.Take(rows.Length * Lanes), lane: 0, weight);
        factors.FindPivots(Vector512.Create(weight));
        return factors;
    }

    /// <summary>Fills every lane, each for its own weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FindPivots(Vector512<double> weights)
    {
        ReadOnlySpan<double> towardsStart = TowardsStart;
        ReadOnlySpan<double> awayFromStart = AwayFromStart;
        ReadOnlySpan<double> decays = decay;
        Span<Vector512<double>> inverse = MemoryMarshal.Cast<double, Vector512<double>>(inversePivots);
        Vector512<double> one = Vector512<double>.One;
        int direction = Direction;

        // An eliminated row reads u[i] = known + (1 - leak) u[neighbour]. Carrying the leak avoids all subtraction.
        Vector512<double> leak = default;
        for (int left = decays.Length, i = LastNode; left > 0; left--, i -= direction)
        {
            Vector512<double> own = Vector512.MultiplyAddEstimate(weights, Vector512.Create(decays[i]), one);
            Vector512<double> toEliminated = weights * awayFromStart[i];
            Vector512<double> ownAndNext = Vector512.MultiplyAddEstimate(
                weights,
                Vector512.Create(towardsStart[i]),
                own
            );
            inverse[i] = one / Vector512.MultiplyAddEstimate(toEliminated, leak, ownAndNext);
            leak = Vector512.MultiplyAddEstimate(toEliminated, leak, own) * inverse[i];
        }
    }

    public void Solve(ReadOnlySpan<double> f, Span<double> u)
    {
        Eliminate(f, u, skipped: 0);
        Substitute(u, done: 0, previous: 0);
    }

    /// <summary>Writes the known part of each eliminated row into u, but for some nodes at the start.</summary>
    public void Eliminate(ReadOnlySpan<double> f, Span<double> u, int skipped) =>
        Recur<OverPivot>(AwayFromStart, f, u, LastNode, -Direction, u.Length - skipped, 0);

    /// <summary>Substitutes back, after some nodes that are done, of which the last has the value given.</summary>
    public void Substitute(Span<double> u, int done, double previous) =>
        Recur<AsItIs>(TowardsStart, u, u, FirstNode + (done * Direction), Direction, u.Length - done, previous);

    /// <summary>
    /// Runs <c>u[i] = own[i] + weight coupling[i] / pivot[i] * u[i - direction]</c>. It takes two nodes at a time,
    /// which halves the chain of operations that wait for each other.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Recur<TOwnTerm>(
        ReadOnlySpan<double> coupling,
        ReadOnlySpan<double> source,
        Span<double> u,
        nint i,
        nint direction,
        int count,
        double previous
    )
        where TOwnTerm : struct, IOwnTerm
    {
        double theta = weight;
        ref double inverses = ref InversePivots;
        ref double couplings = ref MemoryMarshal.GetReference(coupling);
        ref double sources = ref MemoryMarshal.GetReference(source);
        ref double results = ref MemoryMarshal.GetReference(u);
        for (; count >= 2; count -= 2, i += 2 * direction)
        {
            double inverseI = Unsafe.Add(ref inverses, i * Lanes);
            double carryI = theta * Unsafe.Add(ref couplings, i) * inverseI;
            double ownI = TOwnTerm.Of(Unsafe.Add(ref sources, i), inverseI);

            nint j = i + direction;
            double inverseJ = Unsafe.Add(ref inverses, j * Lanes);
            double carryJ = theta * Unsafe.Add(ref couplings, j) * inverseJ;
            double ownJ = TOwnTerm.Of(Unsafe.Add(ref sources, j), inverseJ);

            Unsafe.Add(ref results, i) = double.MultiplyAddEstimate(carryI, previous, ownI);
            double ownOfPair = double.MultiplyAddEstimate(carryJ, ownI, ownJ);
            previous = double.MultiplyAddEstimate(carryI * carryJ, previous, ownOfPair);
            Unsafe.Add(ref results, j) = previous;
        }

        if (count == 1)
        {
            double inverse = Unsafe.Add(ref inverses, i * Lanes);
            double carry = theta * Unsafe.Add(ref couplings, i) * inverse;
            double own = TOwnTerm.Of(Unsafe.Add(ref sources, i), inverse);
            Unsafe.Add(ref results, i) = double.MultiplyAddEstimate(carry, previous, own);
        }
    }

    private readonly struct OverPivot : IOwnTerm
    {
        public static double Of(double value, double inversePivot) => value * inversePivot;
    }

    private readonly struct AsItIs : IOwnTerm
    {
        public static double Of(double value, double inversePivot) => value;
    }
}
