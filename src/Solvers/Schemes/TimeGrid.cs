namespace PdeBinaries.Solvers.Schemes;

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
internal readonly struct TimeGrid
{
    /// <summary>The share of a TR-BDF2 step taken by the trapezoid, at which both parts have one matrix (Bank and others, 1985).</summary>
    public const double Gamma = 0.5857864376269049;

    /// <summary>After this many graded steps each is under an eighth of the time gone, so whatever it could set ringing has died.</summary>
    public const int StepsToDampJump = 24;

    private readonly double length;
    private readonly double stepShare;
    private readonly bool isTrBdf2;

    // The first steps, each taken as two implicit halves.
    private readonly int dampedSteps;

    /// <param name="length">The stage's length in years.</param>
    /// <param name="steps">The number of whole steps.</param>
    /// <param name="scheme">The stepper.</param>
    /// <param name="hasFreeBoundary">Whether there is an obstacle, here or in a claim solved alongside.</param>
    /// <param name="mayJump">Whether the starting values may jump.</param>
    public TimeGrid(double length, int steps, Scheme scheme, bool hasFreeBoundary, bool mayJump)
    {
        (this.length, Steps, stepShare, isTrBdf2) = (length, steps, 1.0 / steps, scheme is Scheme.Auto or Scheme.TrBdf2);
        IsGraded = isTrBdf2 || (scheme == Scheme.CrankNicolson && hasFreeBoundary);

        // Crank-Nicolson takes Rannacher's two; on a graded grid they are so short that it needs more. An obstacle clips
        // any ringing off a jump and keeps the rebound, which even the first trapezoid of TR-BDF2 would feed.
        dampedSteps = Math.Min(steps, scheme switch
        {
            Scheme.CrankNicolson => !IsGraded ? 2 : mayJump ? Math.Clamp(steps / 3, 6, StepsToDampJump) : 6,
            Scheme.UndampedCrankNicolson => 0,
            _ => hasFreeBoundary && mayJump ? 1 : 0,
        });
    }

    public int Steps { get; }

    /// <summary>Whether steps start tiny and grow, to follow a boundary that at first moves faster than the root of time.</summary>
    public bool IsGraded { get; }

    public int Substeps => isTrBdf2 ? 2 * Steps : Steps + dampedSteps;

    public Substep this[int index]
    {
        get
        {
            bool damped = index < 2 * dampedSteps, paired = isTrBdf2 || damped, ends = !paired || (index & 1) == 1;
            int step = paired ? index >> 1 : index - dampedSteps;
            double theta = Theta(step);
            Move move = damped ? Move.Implicit : paired && ends ? Move.Backward : Move.Trapezoid;
            return new(move, step, theta, ends ? Time(step + 1) : Time(step) + (damped ? theta : 2 * theta));
        }
    }

    /// <summary>The weight on the operator in every solve of a step.</summary>
    public double Theta(int step) => (isTrBdf2 && step >= dampedSteps ? Gamma : 1) * (IsGraded ? Time(step + 1) - Time(step) : length * stepShare) / 2;

    private double Time(int step)
    {
        double share = step < Steps ? step * stepShare : 1;
        return length * (IsGraded ? share * share * share * (2 - share) : share);
    }
}
