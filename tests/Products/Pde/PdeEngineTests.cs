using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers;
using static PdeBinaries.Products.OptionType;

namespace PdeBinaries.Tests.OneAsset;

public class PdeEngineTests
{
    private static readonly Market Usual = new(100, 0.05, 0.25, 0.01);
    private static readonly PricingOptions Pde = new() { Method = PricingMethod.Pde };
    private static readonly PricingOptions Classical = Pde with { Scheme = Scheme.CrankNicolson, Obstacle = ObstacleSolver.Psor, Tolerance = 1e-5 };

    private static readonly Dictionary<string, Contract> Products = new()
    {
        ["American knock-out"] = Binary.CashOrNothing(Put, 90, 1).American().UpAndOut(120),
        ["American knock-in"] = Binary.AssetOrNothing(Call, 110, 1).American().DownAndIn(92, 1),
        ["touch"] = Touch.OneTouch(Payoff.Asset, 1, 80, 130, PaymentTime.AtExpiry),
        ["Bermudan"] = Vanilla.Put(105, 1).Bermudan([0.3, 0.6]),
        ["cross-out"] = Vanilla.Call(95, 1).WithBarrier(BarrierTerms.At(BarrierType.CrossOut, 105, 1).During(0.4)),
        ["chooser"] = MultiExpiry.Chooser(0.3, 105, 1, 98, 0.8),
        ["reset"] = MultiExpiry.Reset(Call, 100, [0.2, 0.5], [95, 90], [95, 90], 1),
        ["Asian"] = Asian.Geometric(Put, null, [0.3, 0.6, 1], 1),
        ["lookback"] = Lookback.Discrete(Call, 105, [0.3, 0.6, 1], 1),
        ["smooth binary"] = Binary.Smooth(1, 105, 0.05, 1),
        ["M-binary"] = MBinary.Create([1, 1], [0.5, 1], [1, 0], [[0, 2]], [9000], [Side.Above], 1),
    };

    public static TheoryData<string> Names => [.. Products.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Crank_Nicolson_with_Psor_prices_every_product(string name) =>
        Agree(Pricer.Price(Products[name], Usual, new() { Method = PricingMethod.Analytic }), Pricer.Price(Products[name], Usual, Classical));

    [Theory]
    [MemberData(nameof(Names))]
    public void The_grids_Greeks_are_the_formulas(string name)
    {
        Greeks grid = Pricer.Price(Products[name], Usual, Pde with { Greeks = true }).Greeks!;
        Greeks formula = Pricer.Price(Products[name], Usual, new() { Method = PricingMethod.Analytic, Greeks = true }).Greeks!;
        foreach (Func<Greeks, double> greek in new Func<Greeks, double>[] { g => g.Delta, g => g.Gamma, g => g.Theta, g => g.Vega, g => g.Rho })
        {
            Assert.Equal(greek(formula), greek(grid), (1e-3 * Math.Abs(greek(formula))) + 1e-12);
        }
    }

    [Fact]
    public void A_fixed_grid_gives_its_own_value_with_a_true_error()
    {
        PriceResult coarse = Pricer.Price(Vanilla.Call(100, 1), new Market(100, 0, 0.2), new() { Scheme = Scheme.CrankNicolson, Grid = new(41, 10) });
        Assert.InRange(Math.Abs(coarse.Value - 7.965567455405804), Math.Max(1e-3, coarse.Error - 2e-4), coarse.Error);
    }

    [Fact]
    public void An_unreachable_tolerance_is_inexact_with_an_error_that_holds()
    {
        PriceResult result = Pricer.Price(Vanilla.Call(100, 1), new Market(100, 0, 0.2), Pde with { Tolerance = 1e-15 });
        Assert.Equal(PriceStatus.Inexact, result.Status);
        Assert.InRange(result.Error, Math.Abs(result.Value - 7.965567455405804), 1e-8);
    }

    /// <summary>At a negative rate the holder waits in the money, and exercises only at the strike or an instant before the barrier.</summary>
    [Theory]
    [InlineData(88)]
    [InlineData(90)]
    [InlineData(99)]
    public void A_binary_that_gains_by_waiting_is_worth_a_touch_of_either_end(double spot)
    {
        var market = new Market(spot, -0.02, 0.25);
        Contract eitherEnd = Contract.Watch(80, 100, 1, Contract.Pay(1), Contract.Pay(1));
        Agree(Pricer.Price(eitherEnd, market, new() { Method = PricingMethod.Analytic }), Pricer.Price(Binary.CashOrNothing(Put, 100, 1).American().DownAndOut(80), market, Pde));
    }

    [Fact]
    public void Exercise_may_come_an_instant_before_either_of_two_barriers()
    {
        Option put = Vanilla.Put(43, 5).American().DoubleOut(2.5, 11.5);
        var market = new Market(10.7, 0.017, 0.42, 0.13);
        Agree(Pricer.Price(put, market, Classical), Pricer.Price(put, market, Pde));
    }

    [Fact]
    public void A_jump_beside_a_sliver_of_a_cell_does_not_pump_value_through_the_obstacle()
    {
        Option put = Vanilla.Put(100, 1).American().WithBarrier(BarrierTerms.At(BarrierType.DownOut, 99.998).MonitoredAt([0.4, 0.6]));
        PriceResult sliver = Pricer.Price(put, Usual, Pde), shared = Pricer.Price(put.WithBarrier(BarrierTerms.At(BarrierType.DownOut, 100).MonitoredAt([0.4, 0.6])), Usual, Pde);
        Assert.Equal(PriceStatus.Ok, sliver.Status);
        Assert.InRange(sliver.Value - shared.Value, 0, 1e-3);
    }

    [Fact]
    public void Error_bars_hold_and_gamma_is_not_negative_across_the_exercise_boundary()
    {
        Option put = Vanilla.Put(100, 0.0965).American();
        for (double spot = 72.5; spot < 74.5; spot += 0.1)
        {
            var market = new Market(spot, 0.069, 0.529);
            PriceResult usual = Pricer.Price(put, market, Pde with { Greeks = true });
            Agree(Pricer.Price(put, market, Pde with { Tolerance = 5e-8 }), usual);
            Assert.InRange(usual.Greeks!.Gamma, 0, 0.0105);
        }
    }

    [Fact]
    public void Escrowed_dividends_keep_in_out_parity_over_a_long_volatile_life()
    {
        Market market = new Market(1367, 0.021, 1.05, 0.078).WithDividends([7.35], [114], DividendModel.Escrowed);
        Option call = Vanilla.Call(73.3, 13.5);
        PriceResult knockIn = Pricer.Price(call.UpAndIn(25_000), market, Pde), knockOut = Pricer.Price(call.UpAndOut(25_000), market, Pde with { Tolerance = 1e-7 });
        Assert.Equal(Pricer.Price(call, market, new() { Method = PricingMethod.Analytic }).Value, knockIn.Value + knockOut.Value, knockIn.Error + knockOut.Error);
    }

    [Fact]
    public void A_local_volatility_function_gives_the_chi_square_price()
    {
        Market local = Usual.WithLocalVolatility(LocalVolatility.FromFunction((spot, _) => 0.25 * Math.Pow(spot / 100, -0.5)));
        Agree(Pricer.Price(Vanilla.Put(95, 2), Usual.WithCev(0.5), new() { Method = PricingMethod.Analytic }), Pricer.Price(Vanilla.Put(95, 2), local));
    }

    [Fact]
    public void A_bad_local_volatility_fails_the_trade_by_name()
    {
        PriceResult result = Pricer.Price(Vanilla.Put(95, 1), Usual.WithLocalVolatility(LocalVolatility.FromFunction((spot, _) => Math.Sqrt(spot - 80) / 20)));
        Assert.Equal(PriceStatus.Failed, result.Status);
        Assert.StartsWith("local_vol", result.Message, StringComparison.Ordinal);
        Assert.Throws<InvalidOperationException>(() => result.Value);
    }

    [Fact]
    public void A_dividend_above_the_price_leaves_a_put_its_strike()
    {
        PriceResult put = Pricer.Price(Vanilla.Put(100, 1), Usual.WithDividends([0.5], [1000]));
        Assert.Equal(100 * Math.Exp(-0.05), put.Value, put.Error);
    }

    [Fact]
    public void At_a_zero_rate_a_call_is_exercised_just_before_a_last_dividend()
    {
        PriceResult call = Pricer.Price(Vanilla.Call(100, 1).American(), new Market(100, 0, 0.2).WithDividends([1], [5]));
        Assert.Equal(7.965567455405804, call.Value, call.Error);
    }

    [Fact]
    public void Delta_and_gamma_match_bumped_prices_under_large_dividends()
    {
        Market market = Usual.WithDividends([0.3, 0.8], [12, 15]);
        Option call = Vanilla.Call(90, 1).American();
        double At(double spot) => Pricer.Price(call, market.WithSpot(spot), Pde with { Tolerance = 1e-8 }).Value;
        Greeks greeks = Pricer.Price(call, market, Pde with { Greeks = true }).Greeks!;
        Assert.Equal((At(100.5) - At(99.5)) / 1, greeks.Delta, 1e-4);
        Assert.Equal((At(100.5) - (2 * At(100)) + At(99.5)) / 0.25, greeks.Gamma, 3e-5);
    }

    [Theory]
    [InlineData(PricingMethod.Pde)]
    [InlineData(PricingMethod.Analytic)]
    public void A_barrier_that_opens_on_an_exercise_date_is_read_first(PricingMethod method)
    {
        PriceResult Price(Option option, double spot) => Pricer.Price(option, new Market(spot, 0.05, 0.2), new() { Method = method });
        Option put = Vanilla.Put(110, 1).Bermudan([0, 0.5]);
        Assert.Equal(0, Price(put.UpAndOut(95), 100).Value);
        Assert.Equal(50, Price(put.DownAndIn(95), 60).Value, 1e-12);

        // From a plain finite-difference solver written apart from this one, good to 0.005.
        Option Late(BarrierType type) => Vanilla.Put(110, 1).Bermudan([0.5]).WithBarrier(BarrierTerms.At(type, 95).During(0.5));
        Assert.Equal(3.218, Price(Late(BarrierType.DownOut), 100).Value, 0.005);
        Assert.Equal(10.831, Price(Late(BarrierType.DownIn), 100).Value, 0.005);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.005)]
    public void Nobody_exercises_between_a_dividend_and_the_barrier_of_its_date(double volatility)
    {
        Market market = new Market(100, 0, volatility).WithDividends([0.5], [20]);
        var barrier = BarrierTerms.At(BarrierType.DownOut, 90);
        foreach (Option put in new[] { Vanilla.Put(95, 1).American(), Binary.CashOrNothing(Put, 95, 1).American() })
        {
            Assert.Equal(0, Pricer.Price(put.WithBarrier(barrier.MonitoredAt([0.5])), market, Pde).Value, 1e-6);
            Assert.Equal(0, Pricer.Price(put.WithBarrier(barrier.During(0.5)), market, Pde).Value, 1e-6);
        }

        Assert.Equal(15, Pricer.Price(Contract.Anytime(0.5, Contract.Pay(Payoff.Gap(Put, 95))), market, Pde).Value, 1e-4);
    }

    /// <summary>With no drift, a period without variance changes nothing, so the price is that of a flat market with the same total.</summary>
    [Theory]
    [InlineData(0.4, 0.2)]
    [InlineData(0, 0.2)]
    public void A_period_may_have_no_forward_variance(double early, double late)
    {
        Option call = Vanilla.Call(100, 1).American().UpAndOut(130, 30);
        PriceResult curved = Pricer.Price(call, new Market(100, 0, 0).WithVolatilityCurve([0.25, 1], [early, late]), Pde with { Tolerance = 1e-5 });
        Agree(Pricer.Price(call.European(), new Market(100, 0, late), new() { Method = PricingMethod.Analytic }), curved);
    }

    [Fact]
    public void Rho_survives_a_bump_that_opens_an_exercise_region()
    {
        Option put = Vanilla.Put(100, 1).American().WithBarrier(BarrierTerms.At(BarrierType.UpOut, 120).MonitoredAt([0.25, 0.75]));
        double At(double rate) => Pricer.Price(put, new Market(82, rate, 0.15), Pde with { Tolerance = 1e-7 }).Value;
        Assert.InRange(Pricer.Price(put, new Market(82, 0, 0.15), Pde with { Greeks = true }).Greeks!.Rho, (At(0) - At(-1e-3)) / 1e-3, (At(1e-3) - At(0)) / 1e-3);
    }

    /// <summary>The expected value integrates the Black-Scholes put over the price on the ex-date, by SciPy's quadrature.</summary>
    [Fact]
    public void A_grid_that_follows_the_drift_still_reaches_down_to_zero()
    {
        Market market = new Market(5598.875260811753, -0.0188027295278398, 1.297550051662737, 0.10065387796641041).WithDividends([14.059217390555993], [19.508070155660153]);
        PriceResult put = Pricer.Price(Vanilla.Put(327.9562144375431, 18.47884655626172), market, Pde);
        Assert.Equal(461.450984636, put.Value, put.Error);
    }

    [Fact]
    public void A_narrow_range_of_waiting_beside_a_barrier_survives_the_opening_of_its_window()
    {
        Option call = Vanilla.Call(9401, 7.3).WithBarrier(BarrierTerms.Between(BarrierType.DoubleOut, 12_017, 49_748, 917).During(2.345));
        var market = new Market(13_350, 0.088, 0.3368, 0.0537);
        Agree(Pricer.Price(call.American(), market, Pde with { Tolerance = 2e-8 }), Pricer.Price(call.American(), market, Pde));
    }

    [Fact]
    public void Crank_Nicolson_does_not_ring_against_the_obstacle()
    {
        Option call = Binary.AssetOrNothing(Call, 3.0444, 12.887).American().DownAndOut(0.15);
        var market = new Market(3.0242, 0.0619, 0.5405, -0.0031);
        Agree(Pricer.Price(call, market, Pde with { Tolerance = 1e-7 }), Pricer.Price(call, market, Pde with { Scheme = Scheme.CrankNicolson }));
    }

    [Fact]
    public void A_far_edge_leaves_no_layer_for_the_next_slice_to_magnify()
    {
        Market market = new Market(69.42, 0.0228, 0.0124, 0.1215).WithDividends([2.6, 2.9, 4.69], [1.26, 1.64, 0.48], DividendModel.Escrowed);
        Option put = Binary.AssetOrNothing(Put, 62.13, 4.94).American();
        Agree(Pricer.Price(put, market, Pde with { Tolerance = 1e-8 }), Pricer.Price(put, market, Pde));
    }

    [Fact]
    public void Thousands_of_dates_fit_any_stack()
    {
        double[] dates = [.. Enumerable.Range(1, 3000).Select(i => i / 3000.0)];
        PriceResult bermudan = Pricer.Price(Vanilla.Put(105, 1).Bermudan(dates), Usual, Pde with { Tolerance = 1e-5 });
        Assert.Equal(PriceStatus.Ok, bermudan.Status);
        Assert.Equal(Pricer.Price(Vanilla.Put(105, 1).American(), Usual).Value, bermudan.Value, 1e-3);
    }

    [Fact]
    public void A_book_reports_progress_and_can_be_cancelled()
    {
        Trade[] book = [.. Enumerable.Range(0, 2000).Select(i => new Trade(Vanilla.Call(50 + i, 1), Usual))];
        using var cancel = new CancellationTokenSource();
        var progress = new Listener(done => Assert.InRange(done, 1, 2000));
        Pricer.PriceBook(book, progress: progress, threads: 1);
        Assert.Equal(2000, progress.Last);
        Assert.Throws<OperationCanceledException>(() => Pricer.PriceBook(book, progress: new Listener(_ => cancel.Cancel()), cancellationToken: cancel.Token));
    }

    private static void Agree(PriceResult expected, PriceResult actual)
    {
        Assert.Equal((PriceStatus.Ok, PriceStatus.Ok), (expected.Status, actual.Status));
        Assert.Equal(expected.Value, actual.Value, expected.Error + actual.Error);
    }

    private sealed class Listener(Action<int> told) : IProgress<int>
    {
        public int Last { get; private set; }

        public void Report(int value) => told(Last = value);
    }
}
