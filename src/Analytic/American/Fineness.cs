namespace PdeBinaries.Analytic.American;

/// <summary>How finely one solve of the integral equation divides z, the root of the life left.</summary>
/// <param name="FirstPanel">The longest first panel, as a share of the z over which the boundary is smooth.</param>
/// <param name="PanelRatio">The most by which z grows over a later panel.</param>
/// <param name="LastTerm">The largest last term of a later panel's series, in standard deviations.</param>
/// <param name="PieceLength">A factor on the pieces of a <see cref="TimeQuadrature"/>.</param>
/// <param name="Parts">The parts of each.</param>
/// <param name="LastMove">Newton's method stops after a move of this many standard deviations.</param>
/// <param name="LeastCorrection">Stands for the quadrature's error where a boundary needs no correction.</param>
/// <param name="Bump">The bump for vega and rho, as a share of the change over which the price bends.</param>
internal sealed record Fineness(
    double FirstPanel,
    double PanelRatio,
    double LastTerm,
    double PieceLength,
    int Parts,
    double LastMove,
    double LeastCorrection,
    double Bump
)
{
    /// <summary>Each gains two digits or more. Every setting changes, so that each error shows in the result.</summary>
    // csharpier-ignore
    public static readonly Fineness[] Ladder =
    [
        //  first  ratio term  piece parts move  least bump
        new(1,     4,    1e-3, 1.3,  1,    3e-3, 1,    1e-5),
        new(0.34,  3,    5e-5, 1,    1,    1e-3, 1e-3, 3e-6),
        new(0.08,  2.4,  2e-6, 1.1,  2,    3e-5, 1e-5, 1e-4),
        new(0.02,  1.9,  1e-7, 1,    3,    3e-6, 1e-7, 5e-5),
        new(0.005, 1.6,  1e-8, 0.9,  4,    1e-6, 1e-9, 3e-5),
    ];

    /// <summary>The quick levels bump once, and the fine ones twice, for a difference of second order.</summary>
    public int BumpOrder => Parts == 1 ? 1 : 2;
}
