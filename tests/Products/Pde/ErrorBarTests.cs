using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers;
using static PdeBinaries.Tests.OneAsset.Cases;

namespace PdeBinaries.Tests.OneAsset;

/// <summary>The error that is reported where no tolerance is met.</summary>
public class ErrorBarTests
{
    private static readonly Trade AtTheMoneyCall = new(Vanilla.Call(100, 1), new Market(100, 0, 0.2));

    [Fact]
    public void A_fixed_grid_gives_its_own_value_with_a_true_error()
    {
        PriceResult coarse = Pricer.Price(AtTheMoneyCall, new() { Scheme = Scheme.CrankNicolson, Grid = new(41, 10) });
        double trueError = Math.Abs(coarse.Value - AtTheMoneyPrice);

        Assert.InRange(trueError, Math.Max(1e-3, coarse.Error - 2e-4), coarse.Error);
    }

    [Fact]
    public void An_unreachable_tolerance_is_inexact_with_an_error_that_holds()
    {
        PriceResult result = Pricer.Price(AtTheMoneyCall, Pde with { Tolerance = 1e-15 });

        Assert.Equal(PriceStatus.Inexact, result.Status);
        Assert.InRange(result.Error, Math.Abs(result.Value - AtTheMoneyPrice), 1e-8);
    }
}
