namespace PdeBinaries.Solvers.Refinement;

/// <summary>
/// The constants that scale the PDE's error bars, each with its derivation or the experiment that justifies it. A
/// "miss" is a true error outside its bar. docs/accuracy.md lists the misses with and without each constant.
/// </summary>
internal static class ErrorConstants
{
    // How the allowed error is shared. These are choices, not estimates: any small shares would give true bars.

    /// <summary>Cutting the domain off may take this share. A tenth of it would only widen a grid by 6%.</summary>
    public const double TruncationShare = 0.03;

    /// <summary>All the stages together may neglect one part in this many, in each of several ways.</summary>
    public const double NegligiblePartsOfStage = 200;

    /// <summary>
    /// PSOR's residuals take two such parts, and the contour step and ignored crossings one each. A ladder cannot see
    /// them, since every level neglects as much, so it adds their sum.
    /// </summary>
    public const double NegligibleShare = 4 / NegligiblePartsOfStage;

    // The contour step's relative error is at most OnAxis (1 + growth)^13 + OffAxis peclet^11 (1 + growth)^4. That is
    // fitted from above to its largest error on the parabola growth - k^2 / 2 + i peclet k, where the spectrum lies,
    // and SchemeTests holds it there.
    public const double ContourOnAxis = 3e-13;
    public const double ContourOffAxis = 8e-12;

    /// <summary>
    /// True errors pass 0.5, 0.7 and 1 of the estimate in about 14, 3 and 0.5 of 10,000 trades. A reported bar is this
    /// many times the estimate, as far as the allowed error leaves room. That costs no finer grid.
    /// </summary>
    public const double Margin = 2;

    // The smooth model.

    /// <summary>
    /// The series' next term is about this times the squared fineness times the check, which for wide cells is more
    /// than the check itself. Without it, misses are a hundred times as common.
    /// </summary>
    public const double NextTerm = 5;

    /// <summary>
    /// The check is about a high derivative of a Gaussian, whose zeros lie about one standard deviation apart. So its
    /// largest value within this many is not near one of them.
    /// </summary>
    public const double CheckedDeviations = 2.2;

    /// <summary>
    /// But no further than this in log-price, since the check grows with the payoff. Without the limit, some long and
    /// volatile trades end inexact.
    /// </summary>
    public const double MostCheckedDistance = 1.5;

    /// <summary>The quintic's basis function for a slope peaks at 16/81 of the cell.</summary>
    public const double QuinticSlopeGain = 0.2;

    /// <summary>That for a curvature peaks at 54/3125 of the cell squared.</summary>
    public const double QuinticCurvatureGain = 0.02;

    // What a ladder on one factor adds to its model.

    /// <summary>
    /// Values can agree by luck at the spot, but not also this many cells away, where they differ by the change in
    /// slope. It halves the misses on American vanillas.
    /// </summary>
    public const double CellsOfSlopeChange = 3;

    /// <summary>
    /// Where two levels nearly meet, slopes are rough and that term falls slowly. So its cell is at most this many
    /// times the segment between them.
    /// </summary>
    public const double MostSliverRatio = 30;

    /// <summary>
    /// A ladder that ends short has not settled if an earlier level had less than this many times its last error. Set
    /// by a trade of the long sweep whose last level was the wrong one.
    /// </summary>
    public const double UnsettledRatio = 2;

    /// <summary>This near the free boundary, the levels may all err alike. One cell is not enough.</summary>
    public const int CellsBesideBoundary = 3;

    /// <summary>
    /// The error there, as a share of the smooth-fit parabola's rise over a cell. A boundary that is off by a quarter
    /// of a cell costs a sixteenth.
    /// </summary>
    public const double ShareOfRise = 0.06;

    // A user's own problem, which is also read between nodes.

    /// <summary>A polynomial through a jump in curvature errs as much as a boundary off by half a cell.</summary>
    public const double ShareOfRiseBetweenNodes = 0.25;

    /// <summary>
    /// Under smooth fit the first free node lies at most two cells from the boundary, and so four rises above the
    /// obstacle. Over this many, with a margin, the solution is leaving a jump or a kink.
    /// </summary>
    public const double MostRisesOfSmoothFit = 10;

    /// <summary>A parabola's slope at the end of a cell is twice its rise over the cell's width.</summary>
    public const double SlopeOfRise = 2;

    /// <summary>A free boundary's error is its distance from those of this many coarser levels.</summary>
    public const int LevelsOfBoundaryScatter = 3;

    /// <summary>To that it adds this share of a cell if it is placed by smooth fit, and else a whole cell.</summary>
    public const double CellShareOfSmoothFit = 0.1;

    /// <summary>
    /// Operator splitting converges below first order beside a jump of the obstacle. Without this factor its true
    /// errors reached 3.9 bars, in 2,700 readings of random options.
    /// </summary>
    public const double SplittingSafety = 5;

    // The limits of little or no volatility.

    /// <summary>
    /// Under this standard deviation, a smooth value differs from that of no noise by its square, 4e-8, so the
    /// characteristic may meet a usual tolerance and is tried first.
    /// </summary>
    public const double SmallDeviation = 2e-4;

    /// <summary>A path gets this many standard deviations away with a chance of exp(-24.5), or 2e-11.</summary>
    public const double PathDeviations = 7;

    /// <summary>The rounding in a value, as a share of its size: a thousand operations at 1e-16 each.</summary>
    public const double Rounding = 1e-13;

    /// <summary>
    /// A quarter of the added variance leaves a quarter of a smooth value's change, and half of a kink's. Values that
    /// contract by less than this are not settling, and get the widest error.
    /// </summary>
    public const double VanishingContraction = 0.6;

    /// <summary>Changes that contract by 0.6 have 0.6 / (1 - 0.6) times the last one still to come.</summary>
    public const double VanishingChange = VanishingContraction / (1 - VanishingContraction);

    // Greeks.

    /// <summary>
    /// The rounding in the difference of two solves on the same grids, as a share of the claim's size.
    /// </summary>
    public const double RoundingOfChange = 2e-15;

    /// <summary>The same for the contour step, whose terms are far larger than their sum.</summary>
    public const double RoundingOfContourChange = 3e-13;

    /// <summary>
    /// A grid's error is like a high derivative of a Gaussian, so each of its own derivatives is up to about this many
    /// times the last, over a standard deviation. At 3, options far in a tail miss.
    /// </summary>
    public const double Sharpness = 5;

    /// <summary>
    /// A joint leaves a term of third order in a derivative, of which the smooth model's check shows a quarter or less.
    /// </summary>
    public const double JointCheck = 8;

    /// <summary>
    /// The share of the domain's truncation, and of what stages neglect, that a Greek inherits. Those are bounds for a
    /// claim that loses all its value at an edge, and no true error in the sweep comes near them.
    /// </summary>
    public const double ShareOfNeglected = 0.03;

    // A ladder stops when its estimate first dips under the aim, which favours estimates that are low by luck. So a
    // share of the aim is added. Without it 2% of the bars miss beside an exercise boundary.
    public const double LuckOfSpotGreek = 0.1;
    public const double LuckOfBump = 0.4;

    /// <summary>A Greek whose ladder ends short of its aim converges more slowly than its model says.</summary>
    public const double UnsettledGreek = 2;

    /// <summary>Within this share of a cell of a free boundary, a point may lie on its other side.</summary>
    public const double CellShareOfDoubt = 0.2;

    /// <summary>
    /// Within a cell of a free boundary, the slope's error as a share of the jump in curvature times the cell. Set by
    /// puts beside their boundaries, against the integral equation.
    /// </summary>
    public const double ShareOfBoundarySlope = 0.03;

    // Two assets.

    /// <summary>The rounding in a value, as a share of its bound: a sum of two hundred taps at 1e-16 each.</summary>
    public const double TwoAssetRounding = 2e-14;

    // Far in a tail the first few semigroup grids err alike, rather than less and less. They do so by less than
    // (TailDensity / density)^TailOrder of a leg, which is 5e-7 on the coarsest grid and 3e-9 on the third. It is a
    // guard: the sweep's rainbows are covered without it.
    public const double SemigroupTailDensity = 0.6;
    public const double SemigroupTailOrder = 12;

    /// <summary>
    /// Leaving one of the seven gaps out changes the interpolant by about its own error. This factor is a margin.
    /// </summary>
    public const double WidenedGapSpread = 2;

    // The ladders. If an error falls by a ratio q from rung to rung, q / (1 - q) times the last change is still to
    // come. Levels rise by about sqrt(2), so that is 1 at second order and 2.5 at first.

    /// <summary>
    /// One factor, with no free boundary: what extrapolation leaves is at least second order. The earlier change
    /// counts as if it fell at fourth order, and half of the last correction is taken as unearned. Nor may
    /// extrapolation claim to gain more than 250 times: without that, American vanillas at negative rates miss more.
    /// </summary>
    public static readonly LadderErrorModel SmoothLadder = new(new(RungsDown: [3, 1], Orders: [2, 3]))
    {
        Simpler = Extrapolation.SecondOrder(rungsDown: 2),
        LastChange = 1,
        EarlierChange = 0.25,
        LastCorrection = 0.5,
        WholeCorrection = 0.004,
    };

    /// <summary>A free boundary that crosses the time steps makes the second term of order 2.5.</summary>
    public static readonly LadderErrorModel FreeBoundaryLadder = SmoothLadder with
    {
        Best = new(RungsDown: [3, 1], Orders: [2, 2.5]),
    };

    /// <summary>
    /// A contact may end between two steps: on a jump of the obstacle, where the two exercise boundaries of negative
    /// rates meet, or where a date moves a boundary at a stroke. That error falls too slowly to discount the past. Set
    /// by trades of each kind on which three levels agreed by luck.
    /// </summary>
    public static readonly LadderErrorModel EndingContactLadder = FreeBoundaryLadder with
    {
        LastChange = 2,
        EarlierChange = 1,
    };

    /// <summary>A derivative in the spot is noisier than the value, so only its second order is cancelled.</summary>
    public static readonly LadderErrorModel GreekLadder = new(Extrapolation.SecondOrder(rungsDown: 2))
    {
        LastChange = 2,
        EarlierChange = 1,
        WholeCorrection = 0.1,
    };

    /// <summary>
    /// Bumps take every other level, so each doubles, and at second order a third of the last change is to come. The
    /// boundary's place in its cell leaves noise of up to a tenth of the correction. Fitted to 6,000 American vanillas.
    /// </summary>
    public static readonly LadderErrorModel BumpLadder = new(Extrapolation.SecondOrder(rungsDown: 1))
    {
        LastChange = 0.3,
        EarlierChange = 0.05,
        WholeCorrection = 0.1,
    };

    /// <summary>
    /// A bump's error is of first order where a contact ends between two steps, and beside the exercise boundary.
    /// </summary>
    public static readonly LadderErrorModel RoughBumpLadder = BumpLadder with { LastChange = 1, EarlierChange = 0.3 };

    /// <summary>Nothing is known of a user's scheme or functions, so the error may be only first order.</summary>
    public static readonly LadderErrorModel OwnProblemLadder = SmoothLadder with
    {
        LastChange = 2.5,
        EarlierChange = 1,
    };

    /// <summary>At order 8 or more and densities a quarter apart, each change is under a fifth of the last.</summary>
    public static readonly LadderErrorModel SemigroupLadder = new(Extrapolation.None)
    {
        LastChange = 1,
        EarlierChange = 0.25,
        TakesLargestTerm = true,
    };

    /// <summary>Densities rise by about 1.3, so a second-order error has 1.5 times the last change to come.</summary>
    public static readonly LadderErrorModel RegularTwoAssetLadder = new(Extrapolation.SecondOrder(rungsDown: 1))
    {
        LastChange = 1.5,
        EarlierChange = 0.5,
        TakesLargestTerm = true,
    };

    /// <summary>
    /// With exercise or ringing the error may be only first order, and a quarter of the correction is taken as noise
    /// that extrapolation cannot remove.
    /// </summary>
    public static readonly LadderErrorModel IrregularTwoAssetLadder = RegularTwoAssetLadder with
    {
        LastChange = 2.5,
        EarlierChange = 1,
        WholeCorrection = 0.25,
    };
}
