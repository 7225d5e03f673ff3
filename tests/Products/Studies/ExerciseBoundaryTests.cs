using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.Studies;

public class ExerciseBoundaryTests
{
    private static readonly Market Flat = new(100, 0.05, 0.2);
    private static readonly Option Put = Vanilla.Put(100, 1);
    private static readonly Option Call = Vanilla.Call(100, 1);

    [Theory]
    [InlineData(100)]
    [InlineData(300)]
    public void A_puts_boundary_is_that_of_the_integral_equation_whatever_the_spot(double spot)
    {
        var trade = new Trade(Put.American(), Flat.WithSpot(spot));
        IReadOnlyList<ExerciseRange> ranges = ExerciseBoundary.Of(trade, [0.75, 0]).Ranges;

        // Kim's integral equation, solved by quadrature. A cell is about a hundred times wider than this tolerance.
        Assert.Equal([0, 0.75], ranges.Select(range => range.Time));
        Assert.All(ranges, range => Assert.Null(range.Lower));
        Assert.Equal(80.8751, ranges[0].Upper!.Value, 2e-3);
        Assert.Equal(86.8052, ranges[1].Upper!.Value, 2e-3);
    }

    [Fact]
    public void A_calls_boundary_ends_where_yield_and_interest_cancel()
    {
        ExerciseRange last = ExerciseBoundary.Of(new(Call.American(), new Market(100, 0.05, 0.2, 0.01))).Ranges[^1];

        // The short-time expansion of Evans, Kuske and Keller (2002).
        const double StrikeTimesRateOverYield = 500;
        double expected = StrikeTimesRateOverYield * (1 + (0.4517 * 0.2 * Math.Sqrt(2 * (1 - last.Time))));
        Assert.Null(last.Upper);
        Assert.Equal(expected, last.Lower!.Value, last.Error!.Value + 0.05);
        Assert.InRange(last.Error.Value, 0, 5);
    }

    [Fact]
    public void Negative_rates_give_two_boundaries_between_which_the_put_is_worth_its_payoff()
    {
        var market = new Market(100, -0.012, 0.1, -0.02);
        ExerciseRange range = Assert.Single(ExerciseBoundary.Of(new(Put.American(), market), [0]).Ranges);
        double Excess(double spot) =>
            Pricer.Price(Put.American(), market.WithSpot(spot), new() { Tolerance = 1e-7 }).Value - (100 - spot);

        double[] justInside = [range.Lower!.Value + 0.5, range.Upper!.Value - 0.5];
        double[] justOutside = [range.Lower.Value - 0.5, range.Upper.Value + 0.5];
        Assert.All(justInside, spot => Assert.Equal(0, Excess(spot), 1e-5));
        Assert.All(justOutside, spot => Assert.InRange(Excess(spot), 2e-5, 1e-2));
    }

    [Fact]
    public void A_call_is_exercised_only_just_before_a_dividend()
    {
        Assert.Empty(ExerciseBoundary.Of(new(Call.American(), Flat)).Ranges);
        var withDividend = new Trade(Call.American(), Flat.WithDividends([0.5], [4]));
        ExerciseRange only = Assert.Single(ExerciseBoundary.Of(withDividend).Ranges);

        Assert.Equal((0.5, null), (only.Time, only.Upper));
        Assert.Equal(only.Lower!.Value - 100, Formula(Vanilla.Call(100, 0.5), only.Lower.Value - 4), 1e-3);
    }

    [Fact]
    public void A_bermudan_holder_is_indifferent_on_the_boundary()
    {
        var trade = new Trade(Put.Bermudan([0.5]).DownAndOut(60), Flat);
        IReadOnlyList<ExerciseRange> ranges = ExerciseBoundary.Of(trade).Ranges;
        double boundary = ranges[0].Upper!.Value;

        Assert.Equal([(0.5, 60.0), (1, 60)], ranges.Select(range => (range.Time, range.Lower!.Value)));
        Assert.Equal(100 - boundary, Formula(Vanilla.Put(100, 0.5).DownAndOut(60), boundary), 1e-3);
        Assert.Equal(100, ranges[1].Upper);
    }

    [Theory]
    [InlineData(0.05, null)]
    [InlineData(-0.02, 10.0)]
    public void A_binary_is_exercised_in_the_money_or_at_a_negative_rate_on_the_strike_alone(double rate, double? lower)
    {
        var trade = new Trade(Binary.CashOrNothing(OptionType.Put, 10, 1).American(), new Market(9, rate, 0.2));
        var boundary = ExerciseBoundary.Of(trade, [0, 0.5]);

        Assert.Equal(
            [(lower, 10.0), (lower, 10.0)],
            boundary.Ranges.Select(range => (range.Lower, range.Upper!.Value))
        );
    }

    [Fact]
    public void A_call_without_a_yield_is_exercised_only_an_instant_before_its_knock_out()
    {
        var trade = new Trade(Call.American().UpAndOut(130), Flat);
        ExerciseRange range = Assert.Single(ExerciseBoundary.Of(trade, [0.5]).Ranges);

        Assert.Equal((130, 130), (range.Lower, range.Upper));
    }

    [Fact]
    public void A_knock_in_has_the_boundary_of_what_it_delivers_and_a_european_has_none()
    {
        var knockIn = ExerciseBoundary.Of(new(Put.American().UpAndIn(120), Flat), [0]);

        Assert.Equal(80.8751, knockIn.Ranges[0].Upper!.Value, 2e-3);
        Assert.Equal(PriceStatus.Unsupported, ExerciseBoundary.Of(new(Put, Flat)).Status);
    }

    private static double Formula(Option option, double spot) =>
        Pricer.Price(option, Flat.WithSpot(spot), new() { Method = PricingMethod.Analytic }).Value;
}
