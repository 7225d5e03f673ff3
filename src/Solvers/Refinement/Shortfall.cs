namespace PdeBinaries.Solvers.Refinement;

/// <summary>Why a refinement stopped with more error than was allowed.</summary>
internal enum Shortfall
{
    None,

    /// <summary>The next grid would have cost too much.</summary>
    WorkLimit,

    /// <summary>Finer grids no longer lowered the error.</summary>
    Stalled,

    /// <summary>What is left is rounding.</summary>
    Rounding,
}
