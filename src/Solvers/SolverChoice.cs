namespace PdeBinaries.Solvers;

/// <summary>The methods that a caller has named. What is left open, the solver chooses.</summary>
/// <param name="Scheme">The time scheme; null leaves it open.</param>
/// <param name="Complementarity">The complementarity solver; null takes the operator's own direct one.</param>
/// <param name="NamesObstacleSolver">
/// Whether a complementarity solver was asked for, if only as "direct". Early exercise is then posed as a
/// complementarity problem, even where there is a quicker way.
/// </param>
internal readonly record struct SolverChoice(
    TimeScheme? Scheme = null,
    ComplementaritySolver? Complementarity = null,
    bool NamesObstacleSolver = false
)
{
    /// <summary>The scheme that takes time steps where none is named.</summary>
    public static readonly TimeScheme DefaultScheme = new TrBdf2();

    private static readonly TimeScheme Damped = new CrankNicolson();
    private static readonly TimeScheme Undamped = new CrankNicolson(damped: false);

    public TimeScheme SteppingScheme => Scheme ?? DefaultScheme;

    public static SolverChoice Of(Scheme scheme, ObstacleSolver obstacle)
    {
        TimeScheme? named = scheme switch
        {
            Solvers.Scheme.CrankNicolson => Damped,
            Solvers.Scheme.UndampedCrankNicolson => Undamped,
            Solvers.Scheme.TrBdf2 => DefaultScheme,
            _ => null,
        };
        ComplementaritySolver? solver = obstacle == ObstacleSolver.Psor ? Psor.Instance : null;
        return new(named, solver, NamesObstacleSolver: obstacle != ObstacleSolver.Auto);
    }
}
