namespace PdeBinaries.Solvers.Kernels;

/// <summary>How one implicit solve gets its right-hand side.</summary>
internal enum Move
{
    Implicit,
    Trapezoid,

    /// <summary>The second-order backward difference that ends a TR-BDF2 step.</summary>
    Backward,
}

/// <summary>One implicit solve (1 - Theta A) u = f, which reaches <paramref name="Elapsed"/> from the start of the march.</summary>
internal readonly record struct Substep(Move Move, double Theta, double Elapsed);

/// <summary>A stage's time steps, as the list of implicit solves that its scheme makes of them.</summary>
/// <param name="Length">The stage's length in years.</param>
/// <param name="Steps">The number of whole steps.</param>
/// <param name="Scheme">The stepper.</param>
/// <param name="IsGraded">Whether steps start tiny and grow, to follow a boundary that at first moves faster than the root of time.</param>
internal readonly record struct TimeGrid(double Length, int Steps, Scheme Scheme, bool IsGraded)
{
    /// <summary>The share of a TR-BDF2 step taken by the trapezoid, at which both parts have one matrix (Bank and others, 1985).</summary>
    public const double Gamma = 0.5857864376269049;

    public int Substeps => IsTrBdf2 ? 2 * Steps : Steps + DampedSteps;

    private bool IsTrBdf2 => Scheme is Scheme.Auto or Scheme.TrBdf2;

    /// <summary>Rannacher's two steps; a graded grid's first steps are so short that it needs, and can afford, more.</summary>
    private int DampedSteps => Scheme != Scheme.CrankNicolson ? 0 : Math.Min(Steps, IsGraded ? Math.Clamp(Steps / 4, 2, 8) : 2);

    public Substep this[int index]
    {
        get
        {
            bool paired = IsTrBdf2 || index < 2 * DampedSteps, ends = !paired || index % 2 == 1;
            int step = paired ? index / 2 : index - DampedSteps;
            double start = Time(step), end = Time(step + 1), length = IsGraded ? end - start : Length / Steps, share = IsTrBdf2 ? Gamma : 0.5;
            Move move = IsTrBdf2 ? (ends ? Move.Backward : Move.Trapezoid) : paired ? Move.Implicit : Move.Trapezoid;
            return new(move, (IsTrBdf2 ? Gamma : 1) * length / 2, ends ? end : start + (share * length));
        }
    }

    private double Time(int step)
    {
        double share = (double)step / Steps;
        return Length * (IsGraded ? share * share * share * (2 - share) : share);
    }
}
