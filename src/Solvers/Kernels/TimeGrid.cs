namespace PdeBinaries.Solvers.Kernels;

/// <summary>How one implicit solve gets its right-hand side.</summary>
internal enum Move
{
    Implicit,
    Trapezoid,

    /// <summary>The second-order backward difference that ends a TR-BDF2 step.</summary>
    Backward,
}

/// <summary>One implicit solve (1 - Theta A) u = f. It belongs to a whole step, and reaches a time elapsed since the march began.</summary>
internal readonly record struct Substep(Move Move, int Step, double Theta, double Elapsed);

/// <summary>A stage's time steps, as the list of implicit solves that its scheme makes of them.</summary>
/// <param name="Length">The stage's length in years.</param>
/// <param name="Steps">The number of whole steps.</param>
/// <param name="Scheme">The stepper.</param>
/// <param name="IsGraded">Whether steps start tiny and grow, to follow a boundary that at first moves faster than the root of time.</param>
internal readonly record struct TimeGrid(double Length, int Steps, Scheme Scheme, bool IsGraded)
{
    /// <summary>The share of a TR-BDF2 step taken by the trapezoid, at which both parts have one matrix (Bank and others, 1985).</summary>
    public const double Gamma = 0.5857864376269049;

    /// <summary>Crank-Nicolson keeps its classical even steps unless there is a free boundary to follow.</summary>
    public static TimeGrid For(double length, int steps, Scheme scheme, bool hasFreeBoundary) =>
        new(length, steps, scheme, scheme is Scheme.Auto or Scheme.TrBdf2 || (scheme == Scheme.CrankNicolson && hasFreeBoundary));

    public int Substeps => IsTrBdf2 ? 2 * Steps : Steps + DampedSteps;

    private bool IsTrBdf2 => Scheme is Scheme.Auto or Scheme.TrBdf2;

    /// <summary>Rannacher's two steps; a graded grid's first steps are so short that it needs, and can afford, more.</summary>
    private int DampedSteps => Scheme != Scheme.CrankNicolson ? 0 : Math.Min(Steps, IsGraded ? 6 : 2);

    public Substep this[int index]
    {
        get
        {
            bool paired = IsTrBdf2 || index < 2 * DampedSteps, ends = !paired || index % 2 == 1;
            int step = paired ? index / 2 : index - DampedSteps;
            double theta = Theta(step);
            Move move = IsTrBdf2 ? (ends ? Move.Backward : Move.Trapezoid) : paired ? Move.Implicit : Move.Trapezoid;
            return new(move, step, theta, ends ? Time(step + 1) : Time(step) + (IsTrBdf2 ? 2 * theta : theta));
        }
    }

    /// <summary>The weight on the operator in every solve of a step.</summary>
    public double Theta(int step) => (IsTrBdf2 ? Gamma : 1) * (IsGraded ? Time(step + 1) - Time(step) : Length / Steps) / 2;

    private double Time(int step)
    {
        double share = (double)Math.Min(step, Steps) / Steps;
        return Length * (IsGraded ? share * share * share * (2 - share) : share);
    }
}
