using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Tests.Accuracy;

namespace PdeBinaries.Tests.Studies;

public class ValueCurveTests
{
    private static readonly Market Flat = new(100, 0.05, 0.25, 0.02);

    [Fact]
    public void The_curve_is_within_its_error_of_the_formula_at_every_spot()
    {
        Contract[] contracts =
        [
            Binary.CashOrNothing(OptionType.Put, 95, 1).American().UpAndOut(120),
            Vanilla.Call(100, 0.5).DoubleIn(80, 125, 1),
            Vanilla.Put(100, 1).Bermudan([0, 0.5]),
            MultiExpiry.Chooser(0.5, 100, 1, 95, 1.5),
            Asian.Geometric(OptionType.Call, 100, [0.5, 1], 1),
            SavingsPlan.Create(100, 1),
        ];
        var tightFormula = new PricingOptions { Method = PricingMethod.Analytic, Tolerance = 1e-9 };
        IEnumerable<double> evenSpots = Enumerable.Range(0, 31).Select(i => 70 + (2.37 * i));
        static double[] OnAndJustBelow(PriceLevel level) => [level.Price, level.Price * (1 - 1e-9)];

        foreach (Contract contract in contracts)
        {
            var curve = ValueCurve.Of(new(contract, Flat), 70, 140, new() { Method = PricingMethod.Pde });
            foreach (double spot in evenSpots.Concat(curve.Levels.SelectMany(OnAndJustBelow)))
            {
                AssertAgrees(curve.At(spot), Pricer.Price(contract, Flat.WithSpot(spot), tightFormula));
            }
        }
    }

    [Fact]
    public void An_american_curve_is_within_its_error_across_the_exercise_boundary()
    {
        for (int i = 0; i < 4; i++)
        {
            var draw = new Draw(seed: 5, i);
            Option put = Vanilla.Put(100, draw.Uniform(0.3, 2)).American();
            var flat = new Market(100, draw.Uniform(0.02, 0.08), draw.Uniform(0.15, 0.4));
            Market market = i % 2 == 0 ? flat : flat.WithDividends([0.25], [2]);
            var curve = ValueCurve.Of(
                new(put, market),
                55,
                130,
                new() { Method = PricingMethod.Pde, Tolerance = 1e-5 }
            );
            for (double spot = 56; spot < 130; spot += 4.3)
            {
                AssertAgrees(curve.At(spot), Pricer.Price(put, market.WithSpot(spot), new() { Tolerance = 3e-7 }));
            }
        }
    }

    [Fact]
    public void The_usual_range_holds_the_spot_and_the_levels()
    {
        var curve = ValueCurve.Of(new(Vanilla.Call(110, 1).DownAndOut(80), Flat));

        Assert.Equal([new("barrier", 80), new("strike", 110)], curve.Levels);
        Assert.InRange(curve.Lowest, 40, 79);
        Assert.InRange(curve.Highest, 111, 220);

        static void WithEmptyRange() => ValueCurve.Of(new(Vanilla.Call(110, 1), Flat), lowest: 100, highest: 90);
        Assert.Equal("to", Assert.Throws<InvalidInputException>(WithEmptyRange).Field);
    }

    private static void AssertAgrees(PriceResult read, PriceResult expected)
    {
        Assert.Equal((PriceStatus.Ok, PricingMethod.Pde), (read.Status, read.Method));
        Assert.Equal(expected.Value, read.Value, read.Error + expected.Error + 1e-12);
    }
}
