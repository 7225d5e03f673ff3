using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers;
using static PdeBinaries.Products.OptionType;
using static PdeBinaries.Tests.OneAsset.Cases;

namespace PdeBinaries.Tests.OneAsset;

/// <summary>American and Bermudan exercise, alone and beside barriers.</summary>
public class EarlyExerciseTests
{
    /// <summary>
    /// At a negative rate the holder waits in the money, and exercises only at the strike or an instant before the
    /// barrier.
    /// </summary>
    [Theory]
    [InlineData(88)]
    [InlineData(90)]
    [InlineData(99)]
    public void A_binary_that_gains_by_waiting_is_worth_a_touch_of_either_end(double spot)
    {
        var market = new Market(spot, -0.02, 0.25);
        Contract eitherEnd = Contract.Watch(80, 100, 1, Contract.Pay(1), Contract.Pay(1));
        Option binary = Binary.CashOrNothing(Put, 100, 1).American().DownAndOut(80);

        AssertAgree(ByFormula(eitherEnd, market), ByPde(binary, market));
    }

    [Fact]
    public void Exercise_may_come_an_instant_before_either_of_two_barriers()
    {
        Option put = Vanilla.Put(43, 5).American().DoubleOut(2.5, 11.5);
        var market = new Market(10.7, 0.017, 0.42, 0.13);

        AssertAgree(Pricer.Price(put, market, CrankNicolsonWithPsor), ByPde(put, market));
    }

    [Fact]
    public void A_jump_beside_a_sliver_of_a_cell_does_not_pump_value_through_the_obstacle()
    {
        static PriceResult WithBarrierAt(double level)
        {
            BarrierTerms barrier = BarrierTerms.At(BarrierType.DownOut, level).MonitoredAt([0.4, 0.6]);
            return ByPde(Vanilla.Put(100, 1).American().WithBarrier(barrier), Usual);
        }

        PriceResult besideStrike = WithBarrierAt(99.998);
        PriceResult onStrike = WithBarrierAt(100);

        Assert.Equal(PriceStatus.Ok, besideStrike.Status);
        Assert.InRange(besideStrike.Value - onStrike.Value, 0, 1e-3);
    }

    [Fact]
    public void Error_bars_hold_and_gamma_is_not_negative_across_the_exercise_boundary()
    {
        Option put = Vanilla.Put(100, 0.0965).American();
        for (double spot = 72.5; spot < 74.5; spot += 0.1)
        {
            var market = new Market(spot, 0.069, 0.529);
            PriceResult result = Pricer.Price(put, market, Pde with { Greeks = true });

            AssertAgree(ByPde(put, market, tolerance: 5e-8), result);
            Assert.InRange(result.Greeks!.Gamma, 0, 0.0105);
        }
    }

    [Theory]
    [InlineData(PricingMethod.Pde)]
    [InlineData(PricingMethod.Analytic)]
    public void A_barrier_that_opens_on_an_exercise_date_is_read_first(PricingMethod method)
    {
        double Price(Option option, double spot) =>
            Pricer.Price(option, new Market(spot, 0.05, 0.2), new() { Method = method }).Value;
        static Option OpeningLate(BarrierType type) =>
            Vanilla.Put(110, 1).Bermudan([0.5]).WithBarrier(BarrierTerms.At(type, 95).During(0.5));

        Option exercisableToday = Vanilla.Put(110, 1).Bermudan([0, 0.5]);
        Assert.Equal(0, Price(exercisableToday.UpAndOut(95), spot: 100));
        Assert.Equal(50, Price(exercisableToday.DownAndIn(95), spot: 60), 1e-12);

        // From a plain finite-difference solver written apart from this one, good to 0.005.
        Assert.Equal(3.218, Price(OpeningLate(BarrierType.DownOut), spot: 100), 0.005);
        Assert.Equal(10.831, Price(OpeningLate(BarrierType.DownIn), spot: 100), 0.005);
    }

    [Fact]
    public void Rho_survives_a_bump_that_opens_an_exercise_region()
    {
        const double Bump = 1e-3;
        BarrierTerms barrier = BarrierTerms.At(BarrierType.UpOut, 120).MonitoredAt([0.25, 0.75]);
        Option put = Vanilla.Put(100, 1).American().WithBarrier(barrier);
        double PriceAt(double rate) => ByPde(put, new Market(82, rate, 0.15), tolerance: 1e-7).Value;

        double rho = Pricer.Price(put, new Market(82, 0, 0.15), Pde with { Greeks = true }).Greeks!.Rho;
        double slopeBelow = (PriceAt(0) - PriceAt(-Bump)) / Bump;
        double slopeAbove = (PriceAt(Bump) - PriceAt(0)) / Bump;
        Assert.InRange(rho, slopeBelow, slopeAbove);
    }

    [Fact]
    public void A_narrow_range_of_waiting_beside_a_barrier_survives_the_opening_of_its_window()
    {
        BarrierTerms barrier = BarrierTerms.Between(BarrierType.DoubleOut, 12_017, 49_748, 917).During(2.345);
        Option call = Vanilla.Call(9401, 7.3).WithBarrier(barrier).American();
        var market = new Market(13_350, 0.088, 0.3368, 0.0537);

        AssertAgree(ByPde(call, market, tolerance: 2e-8), ByPde(call, market));
    }

    [Fact]
    public void Crank_Nicolson_does_not_ring_against_the_obstacle()
    {
        Option call = Binary.AssetOrNothing(Call, 3.0444, 12.887).American().DownAndOut(0.15);
        var market = new Market(3.0242, 0.0619, 0.5405, -0.0031);
        PriceResult crankNicolson = Pricer.Price(call, market, Pde with { Scheme = Scheme.CrankNicolson });

        AssertAgree(ByPde(call, market, tolerance: 1e-7), crankNicolson);
    }

    [Fact]
    public void Thousands_of_dates_fit_any_stack()
    {
        Option put = Vanilla.Put(105, 1);
        double[] dates = [.. Enumerable.Range(1, 3000).Select(i => i / 3000.0)];
        PriceResult bermudan = ByPde(put.Bermudan(dates), Usual, tolerance: 1e-5);

        Assert.Equal(PriceStatus.Ok, bermudan.Status);
        Assert.Equal(Pricer.Price(put.American(), Usual).Value, bermudan.Value, 1e-3);
    }
}
