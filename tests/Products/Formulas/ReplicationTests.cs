using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Products.Contract;
using static PdeBinaries.Tests.Formulas.Formula;

namespace PdeBinaries.Tests.Formulas;

/// <summary>Legs are integrated forwards, each under its own numeraire, and the price backwards, all at once: each checks the other.</summary>
public class ReplicationTests
{
    private static readonly Market Flat = new(100, 0.05, 0.25, 0.02);

    private static readonly Dictionary<string, Contract> Contracts = new()
    {
        ["touched"] = Vanilla.Call(100, 1).UpAndOut(95, 3),
        ["knock-out with rebate"] = Vanilla.Call(100, 1).UpAndOut(130, 3),
        ["knock-in with rebate"] = Vanilla.Put(100, 1).DownAndIn(85, 3),
        ["double knock-out"] = Vanilla.Call(95, 1).DoubleOut(80, 125, 2),
        ["American knock-out"] = Binary.CashOrNothing(OptionType.Put, 90, 1).American().UpAndOut(115),
        ["American knock-in"] = Binary.AssetOrNothing(OptionType.Call, 105, 1).American().DoubleIn(90, 115),
        ["middle window"] = Vanilla.Put(100, 1).WithBarrier(BarrierTerms.At(BarrierType.UpIn, 110, 1).During(0.3, 0.7)),
        ["monitored"] = Vanilla.Call(100, 1).WithBarrier(BarrierTerms.Between(BarrierType.DoubleIn, 85, 120, 1).MonitoredAt([0, 0.25, 0.5, 1])),
        ["Bermudan knock-out"] = Vanilla.Put(100, 1).Bermudan([0, 0.3, 0.6]).UpAndOut(115),
        ["reset"] = MultiExpiry.Reset(OptionType.Call, 100, [0.2, 0.4], [95, 85], [95, 85], 1),
        ["two windows"] = Watch(90, null, 0.5, Nothing, At(0.6, Watch(null, 120, 1, Pay(1), Vanilla.Put(110, 1.5)))),
        ["autocallable"] = At(1, If(Side.Above, 100, Pay(106), At(2, If(Side.Above, 100, Pay(112), If(Side.Above, 70, Pay(100), Pay(Payoff.Asset)))))),
    };

    public static TheoryData<string> Names => [.. Contracts.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_legs_are_library_binaries_that_add_up_to_the_price(string name)
    {
        var replication = Replication.Of(Contracts[name], Flat);
        double sum = replication.Legs.Sum(leg => leg.Quantity
            * (leg.ImageBarrier is { } barrier ? Binaries.Image(Flat, barrier, leg.Power, leg.Conditions) : Binaries.Power(Flat, leg.Power, leg.Conditions)).Value);
        Assert.Equal(Price(Contracts[name], Flat), sum, 1e-10);
        Assert.Equal(sum, replication.Value, 1e-12);
    }

    [Fact]
    public void A_call_is_an_asset_binary_less_bond_binaries() => Assert.Equal(
        [(1, 1, "X(1) > 90"), (-90, 0, "X(1) > 90")],
        Replication.Of(Vanilla.Call(90, 1), Flat).Legs.Select(leg => (leg.Quantity, leg.Power, string.Join(",", leg.Conditions))));

    [Theory]
    [InlineData(OptionType.Put, 0)]
    [InlineData(OptionType.Put, -0.01)]
    [InlineData(OptionType.Call, 0.05)]
    public void Where_exercise_never_gains_there_is_no_critical_price(OptionType type, double rate) =>
        Assert.Equal(2, Replication.Of(Vanilla.Create(type, 100, 1).Bermudan(Evenly(50, 1)), new(100, rate, 0.25)).Legs.Count);

    [Fact]
    public void Legs_grow_linearly_with_the_dates_even_with_two_boundaries()
    {
        var market = new Market(100, -0.02, 0.1, -0.04);
        Option put = Vanilla.Put(130, 2).Bermudan(Evenly(50, 2));
        var replication = Replication.Of(put, market);
        Assert.InRange(replication.Legs.Count, 50, 100);
        Assert.Contains(replication.Legs[^1].Conditions, condition => condition.Intervals.Count == 2);
        Assert.Equal(Price(put, market), replication.Value, 1e-9);
    }

    [Fact]
    public void Legs_and_price_agree_within_their_errors_over_wide_ranges()
    {
        var random = new Random(4);
        double Draw(double least, double most) => least * Math.Pow(most / least, random.NextDouble());
        for (int i = 0; i < 200; i++)
        {
            double spot = Draw(0.01, 50_000), volatility = Draw(0.01, 1.5), expiry = Draw(1 / 365.0, 30);
            var market = new Market(spot, Draw(0.01, 0.18) - 0.03, volatility, Draw(0.01, 0.18) - 0.03);
            market = i % 5 == 0 ? market.WithDividends([0.4 * expiry], [0.02 * spot], DividendModel.Escrowed) : market;
            market = i % 7 == 0 ? market.WithVolatilityCurve([0.5 * expiry, expiry], [volatility, volatility * Math.Sqrt(0.5)]) : market;
            double Level() => spot * Math.Exp((random.NextDouble() - 0.5) * Math.Min(5, Draw(1e-3, 6) * volatility * Math.Sqrt(expiry)));
            double[] dates = [expiry * Draw(1e-6, 0.3), 0.6 * expiry, 0.6 * expiry * (1 + Draw(1e-7, 0.5)), expiry];
            OptionType type = random.Next(2) == 0 ? OptionType.Call : OptionType.Put;
            Contract contract = (i % 4) switch
            {
                0 => Vanilla.Create(type, Level(), expiry).Bermudan(dates),
                1 => MultiExpiry.Extendable(type, dates, dates.Select(_ => Level()), dates[1..].Select(_ => spot * Draw(1e-4, 0.05))),
                2 => Binary.HigherOrder(dates, dates.Select(_ => Level()), dates.Select(_ => (Side)random.Next(2)), Payoff.Gap(type, Level())),
                _ => Vanilla.Create(type, Level(), expiry).WithBarrier(BarrierTerms.At((BarrierType)random.Next(4), Level(), 0.1 * spot).MonitoredAt(dates)),
            };
            (PriceResult price, Replication legs) = (Result(contract, market), Replication.Of(contract, market));
            Assert.Equal(PriceStatus.Ok, price.Status);
            Assert.Equal(legs.Value, price.Value, legs.Error + price.Error);
            Assert.InRange(legs.Error, 0, 1e-9 * spot);
        }
    }

    [Fact]
    public void What_no_portfolio_can_hold_is_refused_with_the_reason()
    {
        static string Reason(Contract contract, Market market) => Assert.ThrowsAny<NotSupportedException>(() => Replication.Of(contract, market)).Message;
        Assert.Contains("early exercise", Reason(Vanilla.Put(100, 1).American(), Flat));
        Assert.Contains("local volatility", Reason(Vanilla.Put(100, 1), Flat.WithCev(0.5)));
        Assert.Contains("flat curves", Reason(Vanilla.Put(100, 1).UpAndOut(120), Flat.WithRateCurve([0.5, 1], [0.01, 0.03])));
        Assert.Contains("imaginary", Reason(Touch.OneTouch(Payoff.Cash(), 1, upper: 110), new(100, -0.02, 0.1, -0.02)));
        Assert.Contains("too many legs", Reason(Enumerable.Range(0, 40).Aggregate(Pay(1), (contract, _) => contract + contract), Flat));
    }
}
