namespace PdeBinaries.Solvers.Refinement;

/// <summary>Every constant that scales an error bar of the PDE, each with its derivation or its experiment.</summary>
internal static class ErrorConstants
{
    public const double TruncationShare = 0.03;
    public const double NegligibleShare = 0.02;
    public const double NegligiblePartsOfStage = 200;
    public const double ContourOnAxis = 3e-13;
    public const double ContourOffAxis = 8e-12;
    public const double NextTerm = 5;
    public const double NextTermOfDrift = 2;
    public const double MostPecletOfNextTerm = 3;
    public const double CheckedDeviations = 2.2;
    public const double MostCheckedDistance = 1.5;
    public const double QuinticSlopeGain = 0.2;
    public const double QuinticCurvatureGain = 0.02;
    public const double CellsOfSlopeChange = 3;
    public const double MostSliverRatio = 30;
    public const double UnsettledRatio = 2;
    public const int CellsBesideBoundary = 3;
    public const double ShareOfRise = 0.06;
    public const double ShareOfRiseBetweenNodes = 0.25;
    public const double SmallDeviation = 2e-4;
    public const double PathDeviations = 7;
    public const double PathRounding = 1e-13;
    public const double VanishingContraction = 0.6;
    public const double VanishingChange = 1.5;
    public const double TwoAssetRounding = 2e-14;
    public const double SemigroupTailDensity = 0.6;
    public const double SemigroupTailOrder = 12;
    public const double WidenedGapSpread = 2;
    public const double SlopeTolerances = 10;
    public const double SlopeOfRise = 2;
    public const double CellShareOfSmoothFit = 0.1;
    public const double SplittingSafety = 5;
    public const int LevelsOfBoundaryScatter = 3;

    public static readonly LadderErrorModel SmoothLadder = new(new([3, 1], [2, 3]))
    {
        Simpler = Extrapolation.SecondOrder(rungsDown: 2),
        LastChange = 1,
        EarlierChange = 0.25,
        LastCorrection = 0.5,
        WholeCorrection = 0.004,
    };

    public static readonly LadderErrorModel FreeBoundaryLadder = SmoothLadder with { Best = new([3, 1], [2, 2.5]) };

    public static readonly LadderErrorModel JumpingObstacleLadder = FreeBoundaryLadder with
    {
        LastChange = 2,
        EarlierChange = 1,
    };

    public static readonly LadderErrorModel OwnProblemLadder = SmoothLadder with
    {
        LastChange = 2.5,
        EarlierChange = 1,
    };

    public static readonly LadderErrorModel SemigroupLadder = new(Extrapolation.None)
    {
        LastChange = 1,
        EarlierChange = 0.25,
        TakesLargestTerm = true,
    };

    public static readonly LadderErrorModel RegularTwoAssetLadder = new(Extrapolation.SecondOrder(rungsDown: 1))
    {
        LastChange = 1.5,
        EarlierChange = 0.5,
        TakesLargestTerm = true,
    };

    public static readonly LadderErrorModel IrregularTwoAssetLadder = RegularTwoAssetLadder with
    {
        LastChange = 2.5,
        EarlierChange = 1,
        WholeCorrection = 0.25,
    };
}
