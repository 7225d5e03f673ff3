namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// The ways in which early exercise adds to a value. Each part solves the linear PDE of the claim without exercise,
/// with a source, a boundary value or a connecting condition of its own.
/// </summary>
internal enum PremiumPart
{
    /// <summary>Its source is what holds the value up on the obstacle, where that is smooth.</summary>
    Carry,

    /// <summary>Its source is what holds the value up on a jump or a kink of the obstacle.</summary>
    LocalTime,

    /// <summary>The gain from exercising an instant before a barrier.</summary>
    AtBarrier,

    /// <summary>The gain from exercising on a date, or before a dividend.</summary>
    AtDates,
}

internal static class PremiumParts
{
    public static readonly PremiumPart[] All = Enum.GetValues<PremiumPart>();
}
