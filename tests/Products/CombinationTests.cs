using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.Products;

/// <summary>A multiple or a sum of options keeps what each of them has.</summary>
public class CombinationTests
{
    private static readonly Market Market = new(spot: 10.5, rate: 0.05, volatility: 0.1);
    private static readonly Option KnockOut = Binary.CashOrNothing(OptionType.Put, 10, 1).American().UpAndOut(15);
    private static readonly Option Call = Vanilla.Call(10, 1).American();

    [Theory]
    [InlineData(1, PricingMethod.Auto)]
    [InlineData(-2.5, PricingMethod.Analytic)]
    [InlineData(1, PricingMethod.Pde)]
    [InlineData(4, PricingMethod.Pde)]
    public void A_multiple_is_priced_just_as_one_unit_is(double quantity, PricingMethod method)
    {
        foreach (Option option in (Option[])[KnockOut, Call])
        {
            PriceResult unit = Pricer.Price(option, Market, new() { Method = method, Greeks = true });
            PriceResult multiple = Pricer.Price(quantity * option, Market, new() { Method = method, Greeks = true });
            Assert.Equal((PriceStatus.Ok, unit.Method), (multiple.Status, multiple.Method));

            // Any other grid or formula would differ by far more.
            Assert.Equal(quantity * unit.Value, multiple.Value, 1e-12);
            Assert.Equal(quantity * unit.Greeks!.Vega, multiple.Greeks!.Vega, 1e-6);
        }
    }

    [Fact]
    public void A_multiple_has_the_boundary_and_the_levels_of_one_unit()
    {
        Option put = Vanilla.Put(10, 1).American();
        var options = new PricingOptions { Tolerance = 1e-4 };
        var unit = ExerciseBoundary.Of(new Trade(put, Market), [0.5], options);
        var multiple = ExerciseBoundary.Of(new Trade(3 * (-1 * put), Market), [0.5], options);
        Assert.Equal(Assert.Single(unit.Ranges), Assert.Single(multiple.Ranges));
        Assert.Equal([new("strike", 10)], multiple.Levels);
    }

    [Fact]
    public void A_long_sum_with_shared_parts_keeps_its_formulas()
    {
        const int Terms = 20_000;
        const int Doublings = 40;
        Contract sum = Contract.Nothing;
        for (int i = 0; i < Terms; i++)
        {
            sum += KnockOut;
        }

        for (int i = 0; i < Doublings; i++)
        {
            sum = 0.5 * (sum + sum);
        }

        PriceResult result = Pricer.Price(sum, Market, new() { Tolerance = 1e-3 });
        Assert.Equal(PricingMethod.Analytic, result.Method);
        Assert.Equal(Pricer.Price(KnockOut, Market).Value, result.Value / Terms, 1e-11);
    }
}
