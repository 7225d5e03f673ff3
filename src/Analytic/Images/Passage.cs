namespace PdeBinaries.Analytic.Images;

/// <summary>
/// One term of the law of the time at which a <see cref="TouchSequence"/> is completed: that of a first passage over
/// the distance <c>Up + Down</c>, which ends <c>Up - Down</c> from the start.
/// </summary>
/// <param name="Weight">The term's signed weight in the series of images.</param>
/// <param name="Up">The distance covered upwards.</param>
/// <param name="Down">The distance covered downwards.</param>
/// <param name="Slope">The derivative of the whole distance in the start: 1 or -1.</param>
internal readonly record struct Passage(double Weight, double Up, double Down, double Slope)
{
    public double Distance => Up + Down;
}

/// <summary>What is earned by completing a passage.</summary>
internal interface IPassageValue
{
    Jet Of(in Passage passage);
}
