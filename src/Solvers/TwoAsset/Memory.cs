namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>Keeps a solve's peak memory near what it holds.</summary>
internal static class Memory
{
    private const double Large = 2e7;

    /// <summary>
    /// Collects before a large allocation. With memory to spare the runtime would let dead grids and factors pile up to
    /// several times the live ones; work on this scale takes far longer than the collection.
    /// </summary>
    public static void MakeRoom(double bytes)
    {
        if (bytes > Large)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
        }
    }
}
