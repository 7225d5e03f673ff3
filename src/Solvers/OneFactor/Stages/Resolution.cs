namespace PdeBinaries.Solvers.OneFactor;

/// <summary>How finely one sweep back through a chain divides space and time.</summary>
internal readonly record struct Resolution
{
    /// <summary>A coarse cell's width, in local scales.</summary>
    public double Fineness { get; init; }

    /// <summary>The parts into which each coarse cell is divided; 0 to solve each stage at four levels and extrapolate.</summary>
    public int Level { get; init; }

    /// <summary>The parts into which each coarse time step is divided.</summary>
    public int TimeLevel { get; init; }

    /// <summary>If not 0, the coarse cells of every stage, in place of <see cref="Fineness"/>.</summary>
    public int Cells { get; init; }

    /// <summary>If not 0, the coarse time steps of the whole life, in place of the solver's own choice.</summary>
    public int Steps { get; init; }

    /// <summary>Whether to use an even grid that ignores strikes and the spot, to show what that costs.</summary>
    public bool IsUnaligned { get; init; }

    public bool ExtrapolatesStages => Level == 0;
}
