using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace PdeBinaries.Analytic.American;

/// <summary>
/// Gauss-Legendre pieces for an integral over the wait s from a life of Z^2 down to one of z^2. The variable is
/// v = sqrt(Z - z). That makes both the boundary and sqrt(s) = v sqrt(Z + z) smooth, and ds cancels the 1 / sqrt(s)
/// of a density.
/// </summary>
/// <param name="Sharpest">The first piece ends at about this root of the wait. Later ones grow geometrically.</param>
/// <param name="Widest">No piece spans much more than this in the root of the wait.</param>
/// <param name="Parts">Each piece is divided into this many.</param>
internal readonly record struct TimeQuadrature(double Sharpest, double Widest, int Parts)
{
    private const double Growth = 2.5;

    /// <summary>A piece stretches by up to this factor, rather than leave a sliver for the last.</summary>
    private const double MostStretch = 1.25;

    /// <summary>The pieces that cover a range of z.</summary>
    /// <param name="roots">The range; the part of it above Z is left out.</param>
    /// <param name="root">Z, which each lane has of its own.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Pieces Over(Interval roots, Lanes root) => new(this, roots, root);

    /// <summary>A point of an integral in each lane.</summary>
    /// <param name="RootOfLife">z.</param>
    /// <param name="RootOfWait">sqrt(s).</param>
    /// <param name="Weight">Its weight in an integral over s.</param>
    internal readonly record struct Points(Lanes RootOfLife, Lanes RootOfWait, Lanes Weight);

    /// <summary>A range of v in each lane. A lane that needs fewer pieces than the others gets empty ones.</summary>
    internal readonly struct Piece(Lanes root, Lanes start, Lanes width)
    {
        public const int Order = 8;

        private static readonly double[] Abscissas = Array.ConvertAll(GaussRule.Eight.Nodes, node => (node + 1) / 2);
        private static readonly double[] Weights = Array.ConvertAll(GaussRule.Eight.Weights, weight => weight / 2);

        /// <summary>One point of each lane's integral.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Points Point(int index) => At(Vector512.Create(Abscissas[index]), Vector512.Create(Weights[index]));

        /// <summary>All the points of an integral that the lanes share.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Points AllPoints() => At(Vector512.Create<double>(Abscissas), Vector512.Create<double>(Weights));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Points At(Lanes abscissa, Lanes weight)
        {
            Lanes v = start + (width * abscissa);
            Lanes z = root - (v * v);
            return new(z, v * Vector512.Sqrt(root + z), 4 * width * weight * z * v);
        }
    }

    /// <summary>An enumerator that allocates nothing.</summary>
    internal struct Pieces
    {
        private readonly TimeQuadrature rule;
        private readonly Lanes root;
        private readonly Lanes perRootOfWait;
        private readonly Lanes end;
        private Lanes reached;
        private Lanes width;
        private int partsLeft;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Pieces(TimeQuadrature rule, Interval roots, Lanes root)
        {
            this.rule = rule;
            this.root = root;
            perRootOfWait = Lanes.One / Vector512.Sqrt(2 * root);
            reached = Vector512.Sqrt(Vector512.MaxNative(root - Vector512.Create(roots.Upper), Lanes.Zero));
            end = Vector512.Sqrt(root - Vector512.Create(roots.Lower));
        }

        public readonly Piece Current => new(root, reached - ((partsLeft + 1) * width), width);

        public readonly Pieces GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (partsLeft == 0)
            {
                Lanes start = reached;
                if (!Vector512.LessThanAny(start, end))
                {
                    return false;
                }

                Lanes grown = Vector512.MaxNative(rule.Sharpest * perRootOfWait, (Growth - 1) * start);
                Lanes length = Vector512.MinNative(grown, rule.Widest * perRootOfWait);
                Lanes leavesRoom = Vector512.LessThan(start + (MostStretch * length), end);
                reached = Vector512.ConditionalSelect(leavesRoom, start + length, end);
                width = (1.0 / rule.Parts) * (reached - start);
                partsLeft = rule.Parts;
            }

            partsLeft--;
            return true;
        }
    }
}
