namespace PdeBinaries.Solvers.Operators;

/// <summary>The coefficients of <c>V_t + Diffusion V_xx + Drift V_x - Rate V = 0</c> at one point and time.</summary>
internal readonly record struct Coefficients(double Diffusion, double Drift, double Rate)
{
    /// <summary>How fast the value of exp(power x) grows, going back in time.</summary>
    public double Growth(double power) => (power * ((Diffusion * power) + Drift)) - Rate;

    /// <summary>The standard deviation of x after some time.</summary>
    public double Deviation(double length) => Math.Sqrt(2 * Diffusion * length);

    /// <summary>V_t, as the equation gives it.</summary>
    public double Theta(double value, double slope, double curvature) =>
        (Rate * value) - (Drift * slope) - (Diffusion * curvature);
}
