namespace PdeBinaries.Solvers;

/// <summary>How the PDE is carried through time.</summary>
public enum Scheme
{
    /// <summary>The contour step wherever it applies, and TR-BDF2 elsewhere.</summary>
    Auto,

    /// <summary>Crank-Nicolson, started by four implicit half steps that damp the payoff's jumps and kinks.</summary>
    CrankNicolson,

    /// <summary>TR-BDF2: second order and L-stable, so that nothing rings.</summary>
    TrBdf2,

    /// <summary>Crank-Nicolson without its damped start. It rings at jumps and kinks, as a study can show.</summary>
    UndampedCrankNicolson,
}

/// <summary>How each time step's linear complementarity problem is solved when the holder may exercise.</summary>
public enum ObstacleSolver
{
    /// <summary>The direct solver.</summary>
    Auto,

    /// <summary>Projected successive over-relaxation.</summary>
    Psor,

    /// <summary>
    /// <see cref="BrennanSchwartz"/> on one asset, which is right for any number of exercise boundaries, and
    /// <see cref="OperatorSplitting"/> on two.
    /// </summary>
    Direct,
}
