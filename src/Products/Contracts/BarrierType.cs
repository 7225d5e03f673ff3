namespace PdeBinaries.Products;

/// <summary>Where a barrier lies, and what a touch does.</summary>
public enum BarrierType
{
    /// <summary>Dies at or above the level.</summary>
    UpOut,

    /// <summary>Comes alive at or above the level.</summary>
    UpIn,

    /// <summary>Dies at or below the level.</summary>
    DownOut,

    /// <summary>Comes alive at or below the level.</summary>
    DownIn,

    /// <summary>Dies at either of two levels.</summary>
    DoubleOut,

    /// <summary>Comes alive at either of two levels.</summary>
    DoubleIn,

    /// <summary>Dies on a touch from either side, whichever the price is on when the window opens.</summary>
    CrossOut,

    /// <summary>Comes alive at the upper of two levels, and dies at the lower.</summary>
    UpInDownOut,

    /// <summary>Comes alive at the lower of two levels, and dies at the upper.</summary>
    DownInUpOut,
}
