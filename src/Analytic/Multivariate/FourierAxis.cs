namespace PdeBinaries.Analytic.Multivariate;

/// <summary>One side of the box in which paths survive, and the waves that carry their density.</summary>
/// <param name="Range">The side.</param>
/// <param name="Period">The period of the Fourier series.</param>
/// <param name="Order">The waves run from minus this order to this order.</param>
internal readonly record struct FourierAxis(Interval Range, double Period, int Order)
{
    /// <summary>The number of waves.</summary>
    public int Count => (2 * Order) + 1;

    public double HighestFrequency => Frequency(Count - 1);

    public double Frequency(int index) => Math.Tau * (index - Order) / Period;
}
