namespace PdeBinaries.Analytic.American;

/// <summary>A value and its Greeks, or the error of each.</summary>
internal readonly record struct Sensitivities(
    double Value,
    double Delta,
    double Gamma,
    double Theta,
    double Vega,
    double Rho,
    double YieldRho
)
{
    public static Sensitivities operator +(Sensitivities left, Sensitivities right) =>
        new(
            left.Value + right.Value,
            left.Delta + right.Delta,
            left.Gamma + right.Gamma,
            left.Theta + right.Theta,
            left.Vega + right.Vega,
            left.Rho + right.Rho,
            left.YieldRho + right.YieldRho
        );

    public static Sensitivities operator *(double factor, Sensitivities each) =>
        new(
            factor * each.Value,
            factor * each.Delta,
            factor * each.Gamma,
            factor * each.Theta,
            factor * each.Vega,
            factor * each.Rho,
            factor * each.YieldRho
        );

    public Sensitivities DistanceTo(Sensitivities other) =>
        new(
            Math.Abs(Value - other.Value),
            Math.Abs(Delta - other.Delta),
            Math.Abs(Gamma - other.Gamma),
            Math.Abs(Theta - other.Theta),
            Math.Abs(Vega - other.Vega),
            Math.Abs(Rho - other.Rho),
            Math.Abs(YieldRho - other.YieldRho)
        );
}
