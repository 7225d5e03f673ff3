namespace PdeBinaries.Plotting;

/// <summary>What is drawn against the spot.</summary>
public enum Measure
{
    /// <summary>The price.</summary>
    Value,

    /// <summary>Its change with the spot.</summary>
    Delta,

    /// <summary>The change of delta with the spot.</summary>
    Gamma,

    /// <summary>Its change with calendar time.</summary>
    Theta,

    /// <summary>Its change with volatility.</summary>
    Vega,

    /// <summary>Its change with the rate.</summary>
    Rho,

    /// <summary>Its change with the yield.</summary>
    YieldRho,
}
