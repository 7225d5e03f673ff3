using MathNet.Numerics;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Induction;

namespace PdeBinaries.Tests.Solvers;

/// <summary>The induction under a model with a second state variable, which has no code for any product.</summary>
public class BackwardInductionTests
{
    private const double Spot = 100;
    private const double Rate = 0.05;

    public static TheoryData<string> Products => ["bermudan", "compound", "knock-in", "american"];

    [Fact]
    public void A_call_is_worth_the_mean_over_the_time_of_the_switch()
    {
        const double Calm = 0.15;
        const double Wild = 0.35;
        const double SwitchRate = 1.5;
        Option call = Vanilla.Call(105, expiry: 1);
        double IfSwitchAt(double time) => Formula(call, Math.Sqrt((Calm * Calm * time) + (Wild * Wild * (1 - time))));

        double ifSwitched = Integrate.GaussLegendre(
            time => SwitchRate * Math.Exp(-SwitchRate * time) * IfSwitchAt(time),
            0,
            1,
            16
        );
        double exact = ifSwitched + (Math.Exp(-SwitchRate) * IfSwitchAt(1));
        Assert.Equal(exact, new TwoRegimes(Calm, Wild, SwitchRate).Price(call), 5e-3);
    }

    [Theory]
    [MemberData(nameof(Products))]
    public void With_equal_volatilities_any_product_has_its_Black_Scholes_price(string product)
    {
        // The barrier lies a hair inside a node, so that rounding cannot miss it.
        double barrier = Spot * Math.Exp((-12 * TwoRegimes.Spacing) + 1e-12);
        Contract contract = product switch
        {
            "bermudan" => Vanilla.Put(105, 1).Bermudan([0.25, 0.5, 0.75]),
            "compound" => MultiExpiry.Compound(OptionType.Call, 5, 0.5, OptionType.Put, 105, 1),
            "knock-in" => Vanilla.Put(105, 1).DownAndIn(barrier),
            _ => Binary.CashOrNothing(OptionType.Put, barrier, 1, cash: 10).American(),
        };
        Assert.Equal(Formula(contract, 0.25), new TwoRegimes(0.25, 0.25, switchRate: 2).Price(contract), 5e-3);
    }

    private static double Formula(Contract contract, double volatility) =>
        Pricer.Price(contract, new Market(Spot, Rate, volatility), new() { Method = PricingMethod.Analytic }).Value;

    /// <summary>
    /// The volatility switches once, at a random time. A value has a number for each log-price in the first regime,
    /// then one for each in the second. Time goes by small explicit steps.
    /// </summary>
    private sealed class TwoRegimes(double first, double second, double switchRate) : InductionModel<double[]>
    {
        public const double Spacing = 0.01;

        private const int Nodes = 301;
        private const int StepsPerYear = 2000;

        public double Price(Contract contract) =>
            new BackwardInduction<double[]>(this).Value(contract.Claim!, 0)[Nodes / 2];

        public override double LogOf(double price) => Math.Log(price / Spot);

        public override Bounds Reach(double time) => new(LogPrice(0), LogPrice(Nodes - 1));

        public override bool JumpsOn(double date) => false;

        public override double[] BeforeJump(double[] after, double date, Claim? exercise) => after;

        public override double[] Pay(Payment payment) => Each(state => payment.At(PriceIn(state)));

        public override double[] Pay(SmoothPayment payment) => Each(state => payment.Amount(PriceIn(state)));

        public override Portfolio Discount(DelayedPayment payment) => throw new NotSupportedException();

        public override double[] Sum((double Weight, double[] Value)[] terms) =>
            Each(state => terms.Sum(term => term.Weight * term.Value[state]));

        public override double[] TimesPower(double power, double[] unit) =>
            Each(state => Math.Pow(PriceIn(state), power) * unit[state]);

        public override double[] Splice(double level, double[] below, double[] above, bool tieGoesAbove) =>
            Each(state =>
                LogPrice(state) > level || (LogPrice(state) == level && tieGoesAbove) ? above[state] : below[state]
            );

        public override double[] Max(double[] first, double[] second, double time, Choice? choice) =>
            Each(state => Math.Max(first[state], second[state]));

        /// <summary>One step. The induction then reads the barriers, and comes back for the next.</summary>
        public override double[] RollBack(Period period, double from, BackwardInduction<double[]> induction)
        {
            double to = Math.Min(period.Until, (Math.Round(from * StepsPerYear) + 1) / StepsPerYear);
            double[] later = induction.ValueBefore(period, to);
            double[] waiting = Each(state => later[state] + ((to - from) * RateOfChange(later, state)));
            return period.Exercise is null ? waiting : Max(induction.Value(period.Exercise, from), waiting, from, null);
        }

        private static double[] Each(Func<int, double> value) => [.. Enumerable.Range(0, 2 * Nodes).Select(value)];

        private static double LogPrice(int state) => ((state % Nodes) - (Nodes / 2)) * Spacing;

        private static double PriceIn(int state) => Spot * Math.Exp(LogPrice(state));

        private double RateOfChange(double[] u, int state)
        {
            if (state % Nodes is 0 or Nodes - 1)
            {
                return 0;
            }

            bool hasSwitched = state >= Nodes;
            double diffusion = Math.Pow(hasSwitched ? second : first, 2) / 2;
            double slope = (u[state + 1] - u[state - 1]) / (2 * Spacing);
            double curvature = (u[state + 1] - (2 * u[state]) + u[state - 1]) / (Spacing * Spacing);
            double switching = hasSwitched ? 0 : switchRate * (u[state + Nodes] - u[state]);
            return (diffusion * curvature) + ((Rate - diffusion) * slope) - (Rate * u[state]) + switching;
        }
    }
}
