using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>A span of time in which nothing is read and no curve changes.</summary>
/// <param name="Start">Its start.</param>
/// <param name="End">Its end.</param>
/// <param name="Motion">How the axes move.</param>
/// <param name="VarianceBefore">The most variance that either axis has by its start.</param>
internal readonly record struct SteppedStage(double Start, double End, AxisMotion Motion, double VarianceBefore)
{
    public double Duration => End - Start;

    /// <summary>The variance of a year on the noisier axis.</summary>
    public double Pace => Math.Max(Motion.Noise.First, Motion.Noise.Second);

    public double VarianceBy(double date) => VarianceBefore + (Pace * (date - Start));
}

/// <summary>Carries values, discounted to today, back through one stage in equal steps.</summary>
internal interface IStepper
{
    /// <summary>Rolls back in place. The outermost nodes keep their values.</summary>
    void RollBack(SteppedStage stage, int steps);
}

/// <summary>A grid of two assets as a time scheme sees it. Equal steps let one factorisation serve a stage.</summary>
internal sealed class TwoAssetSystem : DiscreteSystem, IStepper
{
    private readonly TimeScheme scheme;
    private readonly SevenPointOperator matrix;
    private readonly ExerciseGrid? exercise;
    private readonly Obstacle? obstacle;
    private readonly double[] lastRightSide;
    private double laterDate;

    public TwoAssetSystem(SteppedGrid grid, SevenPointOperator matrix, SolverChoice choice, SolveResources resources)
        : this(grid, matrix, grid.Exercise is null ? null : new(new double[grid.Values.Length]), choice, resources) { }

    private TwoAssetSystem(
        SteppedGrid grid,
        SevenPointOperator matrix,
        Obstacle? obstacle,
        SolverChoice choice,
        SolveResources resources
    )
        : base(grid.Values, matrix, obstacle, choice.Complementarity, resources)
    {
        this.matrix = matrix;
        this.obstacle = obstacle;
        scheme = choice.SteppingScheme;
        exercise = grid.Exercise;
        lastRightSide = new double[grid.Values.Length];
    }

    public void RollBack(SteppedStage stage, int steps)
    {
        laterDate = stage.End;
        (Covariance noise, double drift) = stage.Motion;
        matrix.SetCoefficients(noise.First, noise.Second, noise.Cross, drift);
        TimeGrid.Equal(scheme, stage.Duration, steps).March(this);
    }

    private protected override void WriteExplicitStep(double weight, Span<double> result) =>
        matrix.ExplicitStep(weight, Values, result);

    private protected override ReadOnlySpan<double> Prepare(
        double weight,
        ReadOnlySpan<double> rightSide,
        double elapsed
    )
    {
        if (exercise is not null)
        {
            exercise.MoveTo(laterDate - elapsed);
            exercise.Fill(obstacle!.Values);
        }

        rightSide.CopyTo(lastRightSide);
        return lastRightSide;
    }
}
