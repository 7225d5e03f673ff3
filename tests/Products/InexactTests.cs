using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

namespace PdeBinaries.Tests.Products;

/// <summary>An inexact result names the cause that it really has.</summary>
public class InexactTests
{
    private static readonly Market Market = new(spot: 100, rate: 0.05, volatility: 0.2);

    [Theory]
    [InlineData(PricingMethod.Pde)]
    [InlineData(PricingMethod.Analytic)]
    public void A_tolerance_beyond_double_precision_is_blamed_on_rounding(PricingMethod method)
    {
        PriceResult result = Pricer.Price(
            Vanilla.Call(100, 1).UpAndOut(130),
            Market,
            new() { Method = method, Tolerance = 1e-17 }
        );
        Assert.Equal(PriceStatus.Inexact, result.Status);
        Assert.StartsWith("rounding", result.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_scheme_that_would_need_finer_grids_is_blamed_on_the_work_limit()
    {
        Option put = Vanilla.Put(100, 1).American();
        PriceResult result = Pricer.Price(
            put,
            Market,
            new() { Scheme = Scheme.UndampedCrankNicolson, Tolerance = 1e-11 }
        );
        Assert.Equal(PriceStatus.Inexact, result.Status);
        Assert.StartsWith("the work limit", result.Message, StringComparison.Ordinal);
    }
}
