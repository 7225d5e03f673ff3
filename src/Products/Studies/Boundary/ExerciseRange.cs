namespace PdeBinaries.Products;

/// <summary>
/// Prices at which the holder exercises at one time. Equal ends are a single price: a strike, or a barrier about to be
/// hit.
/// </summary>
/// <param name="Time">The time, in years from today.</param>
/// <param name="Lower">The lowest such price; null if the range is open below.</param>
/// <param name="Upper">The highest; null if it is open above.</param>
/// <param name="Error">
/// An estimate of the ends' error: how far they lie from those of two coarser grids. Null if neither had such a range.
/// </param>
public readonly record struct ExerciseRange(double Time, double? Lower, double? Upper, double? Error);
