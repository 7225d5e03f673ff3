namespace PdeBinaries.Products;

/// <summary>A price's sensitivities, each per unit of its input. Curves and surfaces shift in parallel.</summary>
public sealed class Greeks
{
    internal Greeks(double delta, double gamma, double theta, double vega, double rho)
        : this([delta], [gamma], theta, [vega], rho) { }

    internal Greeks(double[] deltas, double[] gammas, double theta, double[] vegas, double rho)
    {
        Deltas = Array.AsReadOnly(deltas);
        Gammas = Array.AsReadOnly(gammas);
        Theta = theta;
        Vegas = Array.AsReadOnly(vegas);
        Rho = rho;
    }

    /// <summary>The change with the (first) asset's spot.</summary>
    public double Delta => Deltas[0];

    /// <summary>The change of <see cref="Delta"/> with that spot.</summary>
    public double Gamma => Gammas[0];

    /// <summary>The change per calendar year that passes.</summary>
    public double Theta { get; }

    /// <summary>The change per 1.00 of the (first) asset's volatility.</summary>
    public double Vega => Vegas[0];

    /// <summary>The change per 1.00 of the rate, with the yield held.</summary>
    public double Rho { get; }

    /// <summary>The delta to each asset.</summary>
    public IReadOnlyList<double> Deltas { get; }

    /// <summary>The gamma to each asset's own spot.</summary>
    public IReadOnlyList<double> Gammas { get; }

    /// <summary>The vega to each asset's volatility.</summary>
    public IReadOnlyList<double> Vegas { get; }

    internal bool IsFinite => double.IsFinite(Theta + Rho + Deltas.Sum() + Gammas.Sum() + Vegas.Sum());
}
