using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Carries values, discounted to today, back through one stage in equal steps.</summary>
internal interface IStepper
{
    /// <summary>Rolls back from one date to an earlier one, in place. The outermost nodes keep their values.</summary>
    void RollBack(double from, double to, int steps);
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

    public void RollBack(double from, double to, int steps)
    {
        laterDate = from;
        TimeGrid.Equal(scheme, from - to, steps).March(this);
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
