using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Products.Contract;
using static PdeBinaries.Tests.Formulas.Formula;

namespace PdeBinaries.Tests.Formulas;

/// <summary>
/// Legs are integrated forwards, each under its own numeraire, and the price backwards, all at once: each checks the
/// other.
/// </summary>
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
        ["monitored"] = Vanilla
            .Call(100, 1)
            .WithBarrier(BarrierTerms.Between(BarrierType.DoubleIn, 85, 120, 1).MonitoredAt([0, 0.25, 0.5, 1])),
        ["Bermudan knock-out"] = Vanilla.Put(100, 1).Bermudan([0, 0.3, 0.6]).UpAndOut(115),
        ["reset"] = MultiExpiry.Reset(OptionType.Call, 100, [0.2, 0.4], [95, 85], [95, 85], 1),
        ["two windows"] = Watch(90, null, 0.5, Nothing, At(0.6, Watch(null, 120, 1, Pay(1), Vanilla.Put(110, 1.5)))),
        ["autocallable"] = At(
            1,
            If(
                Side.Above,
                100,
                Pay(106),
                At(2, If(Side.Above, 100, Pay(112), If(Side.Above, 70, Pay(100), Pay(Payoff.Asset))))
            )
        ),
    };

    public static TheoryData<string> Names => [.. Contracts.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_legs_are_library_binaries_that_add_up_to_the_price(string name)
    {
        var replication = Replication.Of(Contracts[name], Flat);
        double sum = replication.Legs.Sum(leg => leg.Quantity * UnitValue(leg).Value);
        Assert.Equal(Price(Contracts[name], Flat), sum, 1e-10);
        Assert.Equal(sum, replication.Value, 1e-12);

        static Estimate UnitValue(ReplicationLeg leg) =>
            leg.ImageBarrier is { } barrier
                ? Binaries.Image(Flat, barrier, leg.Power, leg.Conditions)
                : Binaries.Power(Flat, leg.Power, leg.Conditions);
    }

    [Fact]
    public void A_call_is_an_asset_binary_less_bond_binaries()
    {
        IReadOnlyList<ReplicationLeg> legs = Replication.Of(Vanilla.Call(90, 1), Flat).Legs;
        Assert.Equal(
            [(1, 1, "X(1) > 90"), (-90, 0, "X(1) > 90")],
            legs.Select(leg => (leg.Quantity, leg.Power, string.Join(",", leg.Conditions)))
        );
    }

    [Theory]
    [InlineData(OptionType.Put, 0)]
    [InlineData(OptionType.Put, -0.01)]
    [InlineData(OptionType.Call, 0.05)]
    public void Where_exercise_never_gains_there_is_no_critical_price(OptionType type, double rate)
    {
        Option bermudan = Vanilla.Create(type, 100, 1).Bermudan(Evenly(50, 1));
        Assert.Equal(2, Replication.Of(bermudan, new(spot: 100, rate, volatility: 0.25)).Legs.Count);
    }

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
        for (int i = 0; i < 200; i++)
        {
            (Contract contract, Market market) = RandomTrade(random, i);
            PriceResult price = Result(contract, market);
            var legs = Replication.Of(contract, market);
            Assert.Equal(PriceStatus.Ok, price.Status);
            Assert.Equal(legs.Value, price.Value, legs.Error + price.Error);
            Assert.InRange(legs.Error, 0, 1e-9 * market.Spot);
        }
    }

    [Fact]
    public void What_no_portfolio_can_hold_is_refused_with_the_reason()
    {
        static string Reason(Contract contract, Market market) =>
            Assert.ThrowsAny<NotSupportedException>(() => Replication.Of(contract, market)).Message;
        Assert.Contains("early exercise", Reason(Vanilla.Put(100, 1).American(), Flat));
        Assert.Contains("local volatility", Reason(Vanilla.Put(100, 1), Flat.WithCev(0.5)));
        Assert.Contains(
            "flat curves",
            Reason(Vanilla.Put(100, 1).UpAndOut(120), Flat.WithRateCurve([0.5, 1], [0.01, 0.03]))
        );
        Assert.Contains("imaginary", Reason(Touch.OneTouch(Payoff.Cash(), 1, upper: 110), new(100, -0.02, 0.1, -0.02)));

        Contract doubledFortyTimes = Pay(1);
        for (int i = 0; i < 40; i++)
        {
            doubledFortyTimes += doubledFortyTimes;
        }

        Assert.Contains("too many legs", Reason(doubledFortyTimes, Flat));
    }

    /// <summary>A trade on four dates, two of which may nearly coincide. The index picks its kind.</summary>
    private static (Contract Contract, Market Market) RandomTrade(Random random, int index)
    {
        double spot = LogUniform(0.01, 50_000);
        double volatility = LogUniform(0.01, 1.5);
        double expiry = LogUniform(1 / 365.0, 30);
        double rate = LogUniform(0.01, 0.18) - 0.03;
        double yield = LogUniform(0.01, 0.18) - 0.03;
        var market = new Market(spot, rate, volatility, yield);
        if (index % 5 == 0)
        {
            market = market.WithDividends([0.4 * expiry], [0.02 * spot], DividendModel.Escrowed);
        }

        if (index % 7 == 0)
        {
            // The second half of the life has no variance.
            market = market.WithVolatilityCurve([0.5 * expiry, expiry], [volatility, volatility * Math.Sqrt(0.5)]);
        }

        double early = expiry * LogUniform(1e-6, 0.3);
        double middle = 0.6 * expiry;
        double[] dates = [early, middle, middle * (1 + LogUniform(1e-7, 0.5)), expiry];
        OptionType type = random.Next(2) == 0 ? OptionType.Call : OptionType.Put;

        // These are drawn only when a contract reads them.
        IEnumerable<double> levels = dates.Select(_ => Level());
        IEnumerable<double> fees = dates[1..].Select(_ => spot * LogUniform(1e-4, 0.05));
        IEnumerable<Side> sides = dates.Select(_ => (Side)random.Next(2));
        Contract contract = (index % 4) switch
        {
            0 => Vanilla.Create(type, Level(), expiry).Bermudan(dates),
            1 => MultiExpiry.Extendable(type, dates, levels, fees),
            2 => Binary.HigherOrder(dates, levels, sides, Payoff.Gap(type, Level())),
            _ => Vanilla.Create(type, Level(), expiry).WithBarrier(Barrier().MonitoredAt(dates)),
        };
        return (contract, market);

        double LogUniform(double least, double most) => least * Math.Pow(most / least, random.NextDouble());

        double Level()
        {
            double position = random.NextDouble() - 0.5;
            double logRange = Math.Min(5, LogUniform(1e-3, 6) * volatility * Math.Sqrt(expiry));
            return spot * Math.Exp(position * logRange);
        }

        BarrierTerms Barrier() => BarrierTerms.At((BarrierType)random.Next(4), Level(), rebate: 0.1 * spot);
    }
}
