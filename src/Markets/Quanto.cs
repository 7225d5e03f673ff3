namespace PdeBinaries.Markets;

/// <summary>An asset whose price is paid out, at a fixed exchange rate, in a currency other than its own.</summary>
/// <param name="Rate">The rate of the asset's own currency.</param>
/// <param name="Loading">The exchange rate's volatility times its correlation with the asset.</param>
internal sealed record Quanto(double Rate, double Loading)
{
    /// <summary>
    /// The yield at which the asset drifts as it does for a holder in the currency of payment: at its own rate, less
    /// its yield and its covariance with the exchange rate (Reiner, Risk 5, 1992).
    /// </summary>
    public TermStructure YieldIn(TermStructure rate, TermStructure yield, TermStructure variance) =>
        yield
            .With(rate, (own, paymentRate) => own + (paymentRate - Rate))
            .With(variance, (carried, forward) => carried + (Loading * Math.Sqrt(forward)));
}
