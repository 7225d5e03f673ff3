using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Products.OptionType;
using static PdeBinaries.Tests.Formulas.Formula;

namespace PdeBinaries.Tests.Formulas;

public class FormulaGreeksTests
{
    /// <summary>
    /// Expected values are differences of the price in mpmath at 70 digits: a hair from a barrier, days from expiry,
    /// and with an imaginary root.
    /// </summary>
    [Theory]
    [InlineData(
        0.05,
        0.2,
        1,
        100.0001,
        new[] { 0.04086746048, -0.0008281663794, -5.421556469e-06, 4.522454971e-05, 1.169645297e-05 }
    )]
    [InlineData(
        0.05,
        0.2,
        0.008,
        101,
        new[] { -0.5414071414, -0.4459638923, 92.84663115, -7.362780223, -0.1034909555 }
    )]
    [InlineData(
        -0.02,
        0.1,
        10,
        130,
        new[] { 0.001959369301, -0.004340927394, 0.1456036126, -36.57759694, 13.23692219 }
    )]
    [InlineData(0.1, 0.01, 1, 112, new[] { -4.869198169, 0.7559427868, 56.33492398, 28.99079844, -492.0546861 })]
    public void A_knock_outs_Greeks_are_right_where_bumps_fail(
        double rate,
        double volatility,
        double expiry,
        double upper,
        double[] expected
    )
    {
        Option call = Vanilla.Call(95, expiry).DoubleOut(70, upper, rebate: 2);
        AssertGreeks(expected, call, new(spot: 100, rate, volatility, yield: -0.015), 1e-6);
    }

    [Fact]
    public void What_is_paid_at_once_has_only_its_own_slope()
    {
        var market = new Market(100, 0.05, 0.2);
        AssertGreeks([-1, 0, 0, 0, 0], Vanilla.Put(110, 0), market, 1e-12);
        AssertGreeks([0, 0, 0, 0, 0], Vanilla.Put(110, 1).UpAndOut(100, 3), market, 1e-12);
        Market paying = market.WithDividends([0.5], [3], DividendModel.Escrowed);
        AssertGreeks([1, 0, 0, 0, 0], Binary.AssetOrNothing(Call, 90, 1).American(), paying, 1e-12);
    }

    /// <summary>On the forward path a one-touch is worth (spot / level)^(rate / (rate - yield)).</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1e-7)]
    public void Without_volatility_the_Greeks_are_those_of_the_forward_path(double volatility)
    {
        Contract touch = Touch.OneTouch(Payoff.Cash(), 1, upper: 104);
        double value = Math.Pow(1 / 1.04, 2);
        double[] ofTouch = [value / 50, value / 5000, 0, 0, 20 * Math.Log(1.04) * value];
        AssertGreeks(ofTouch, touch, new(spot: 100, rate: 0.1, volatility, yield: 0.05), 1e-5);

        Contract put = Vanilla.Put(120, 1).Bermudan([0.5]);
        double discountedStrike = 120 * Math.Exp(-0.05);
        double[] ofPut = [-1, 0, 0.1 * discountedStrike, 0, -0.5 * discountedStrike];
        AssertGreeks(ofPut, put, new(spot: 100, rate: 0.1, volatility), 1e-5);
    }

    [Theory]
    [InlineData("Bermudan")]
    [InlineData("window")]
    [InlineData("dividend")]
    [InlineData("elasticity")]
    [InlineData("savings")]
    public void Greeks_agree_with_moved_prices(string name)
    {
        double Moved(double spot = 0, double time = 0, double volatility = 0, double rate = 0)
        {
            (Contract contract, Market market) = Case(name, time, volatility, rate);
            return Price(contract, market.WithSpot(100 + spot));
        }

        const double SpotBump = 0.01;
        const double Bump = 1e-5;
        double delta = (Moved(spot: SpotBump) - Moved(spot: -SpotBump)) / (2 * SpotBump);
        double gamma = (Moved(spot: SpotBump) + Moved(spot: -SpotBump) - (2 * Moved())) / (SpotBump * SpotBump);
        double theta = (Moved(time: Bump) - Moved(time: -Bump)) / (2 * Bump);
        double vega = (Moved(volatility: Bump) - Moved(volatility: -Bump)) / (2 * Bump);
        double rho = (Moved(rate: Bump) - Moved(rate: -Bump)) / (2 * Bump);
        double[] expected = [delta, gamma, theta, vega, rho];
        (Contract contract, Market market) = Case(name, time: 0, volatility: 0, rate: 0);
        AssertGreeks(expected, contract, market, 1e-5);
    }

    /// <summary>A trade after some time has passed, and with its volatility and rate shifted.</summary>
    private static (Contract Contract, Market Market) Case(string name, double time, double volatility, double rate)
    {
        var market = new Market(100, 0.05 + rate, 0.25 + volatility);
        return name switch
        {
            "Bermudan" => (Vanilla.Put(105, 1 - time).Bermudan([0.01 - time, 0.5 - time]), market),
            "window" => (
                Vanilla
                    .Call(100, 1 - time)
                    .WithBarrier(BarrierTerms.At(BarrierType.DownOut, 95, 1).During(0, 0.4 - time)),
                market
            ),
            "dividend" => (
                Vanilla.Call(90, 1 - time).American(),
                market.WithDividends([0.6 - time], [20], DividendModel.Escrowed)
            ),
            "elasticity" => (Vanilla.Call(105, 2 - time), market.WithCev(0.4)),
            _ => (SavingsPlan.Create(95, 2 - time, 1 + time), market),
        };
    }

    /// <summary>The expected Greeks are delta, gamma, theta, vega and rho.</summary>
    private static void AssertGreeks(double[] expected, Contract contract, Market market, double tolerance)
    {
        Greeks greeks = Result(contract, market, greeks: true).Greeks!;
        double[] actual = [greeks.Delta, greeks.Gamma, greeks.Theta, greeks.Vega, greeks.Rho];
        foreach ((double wanted, double found) in expected.Zip(actual))
        {
            Assert.Equal(wanted, found, tolerance * (Math.Abs(wanted) + 0.01));
        }
    }
}
