namespace PdeBinaries.Analytic.American;

/// <summary>The constant coefficients of a lognormal price.</summary>
internal readonly record struct FlatMarket(double Rate, double Yield, double Volatility)
{
    public double Variance => Volatility * Volatility;

    /// <summary>The drift of the log-price.</summary>
    public double Drift => Rate - Yield - (Variance / 2);

    /// <summary>The drift over the variance, which sets the weight of an image in a barrier.</summary>
    public double Tilt => Drift / Variance;

    /// <summary>
    /// The root of the time in which a drift or a discount overtakes the noise, under the measure of cash or of the
    /// share. Within it densities are near those of a plain random walk.
    /// </summary>
    public double RootOfMemory
    {
        get
        {
            double fastestDrift = Math.Abs(Rate - Yield) + (Variance / 2);
            double fastestDiscount = Math.Max(Math.Abs(Rate), Math.Abs(Yield));
            return Math.Min(Volatility / fastestDrift, 1 / Math.Sqrt(fastestDiscount));
        }
    }

    public GaussianStep Over(double years) => new(Drift * years, Variance * years, Rate * years);
}
