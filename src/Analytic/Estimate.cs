namespace PdeBinaries.Analytic;

/// <summary>A formula's value.</summary>
/// <param name="Value">The value.</param>
/// <param name="Error">A bound on what rounding and quadrature have left in it.</param>
public readonly record struct Estimate(double Value, double Error);
