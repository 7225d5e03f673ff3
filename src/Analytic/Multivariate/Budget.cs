namespace PdeBinaries.Analytic.Multivariate;

/// <summary>What an integral should reach and may spend. Work is counted, never timed, so results repeat exactly.</summary>
/// <param name="Tolerance">The absolute error allowed.</param>
/// <param name="Work">The limit, in units of about one evaluation of the normal distribution.</param>
internal readonly record struct Budget(double Tolerance, double Work = 2e8)
{
    /// <summary>The aim of the quadratures, whose further digits cost little.</summary>
    public double Tight => Math.Clamp(Tolerance / 100, 1e-15, 1e-7);

    /// <summary>Their aim where each digit is dear.</summary>
    public double Loose => Math.Clamp(Tolerance / 2, 1e-15, 1e-4);

    /// <summary>One of several equal parts.</summary>
    public Budget Share(int parts) => new(Tolerance / parts, Work / parts);

    /// <summary>The budget of a number that will be multiplied by an amount.</summary>
    public Budget Per(double amount) => this with { Tolerance = Tolerance / Math.Abs(amount) };
}
