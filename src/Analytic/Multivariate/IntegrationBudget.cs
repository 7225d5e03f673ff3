namespace PdeBinaries.Analytic.Multivariate;

/// <summary>What an integral should reach and may spend. Work is counted, never timed, so results repeat.</summary>
/// <param name="Tolerance">The absolute error allowed.</param>
/// <param name="Work">The limit, in units of about one evaluation of the normal distribution.</param>
internal readonly record struct IntegrationBudget(double Tolerance, double Work = 2e8)
{
    /// <summary>The smallest error in a probability that rounding lets a method aim for.</summary>
    public const double FinestAim = 1e-15;

    private const double CoarsestTightAim = 1e-7;
    private const double CoarsestLooseAim = 1e-4;

    /// <summary>The error to aim for where further digits cost little.</summary>
    public double TightAim => Math.Clamp(Tolerance / 100, FinestAim, CoarsestTightAim);

    /// <summary>The error to aim for where each digit is dear.</summary>
    public double LooseAim => Math.Clamp(Tolerance / 2, FinestAim, CoarsestLooseAim);

    /// <summary>One of several equal parts.</summary>
    public IntegrationBudget Share(int parts) => new(Tolerance / parts, Work / parts);

    /// <summary>The budget of a number that will be multiplied by an amount.</summary>
    public IntegrationBudget Per(double amount) => this with { Tolerance = Tolerance / Math.Abs(amount) };
}
