using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Studies;

/// <summary>The two integrals of the early-exercise premium (Gao and Wei, Theorems 1 and 2, with a yield and the killed density).</summary>
/// <param name="option">An American option with at most one continuous knock-out, which the spot has not touched.</param>
/// <param name="market">A flat market.</param>
/// <param name="allowed">The error allowed in each part.</param>
internal sealed class PremiumIntegrals(Option option, Market market, double allowed)
{
    private const double QuadratureShare = 0.01;

    private readonly KilledLaw killed = new(market, option.Barrier?.Lower ?? option.Barrier?.Upper);
    private readonly double strike = Math.Log(option.Strike / market.Spot);
    private readonly PowerTerm[] paid = (option.BinaryPayoff?.Payment ?? Payment.Gap(option.Type.Sign(), option.Strike)).Terms;

    /// <summary>A binary's carry: it is exercised wherever it is in the money.</summary>
    public Estimate Carry()
    {
        LogRange[] inTheMoney = [option.Type == OptionType.Call ? new(strike, double.PositiveInfinity) : new(double.NegativeInfinity, strike)];
        return Carry(_ => inTheMoney, killed.Turns(option.Expiry, strike));
    }

    /// <summary>The carry over a computed region; the error is that of the quadrature alone.</summary>
    public Estimate Carry(ExerciseHistory history)
    {
        double[] endsToday = [.. history.At(0).SelectMany(range => new[] { range.Low, range.High }).Where(double.IsFinite)];
        return Carry(history.At, killed.Turns(option.Expiry, [strike, .. endsToday]).Concat(history.Times.Where((_, i) => i % 8 == 0)));
    }

    /// <summary>
    /// The jump in slope at the strike against the expected local time there, (4.33). With time = expiry * sin^2(z), the
    /// roots by which the density grows at the start and the slope at expiry both cancel.
    /// </summary>
    public Estimate LocalTime(StrikeSlope slope, LocalTimeDensity density)
    {
        KilledLaw law = density == LocalTimeDensity.Killed ? killed : new(market, null);
        double root = Math.Sqrt(option.Expiry), exercisedSlope = paid[0].Power * paid[0].Coefficient;
        Estimate Integrand(double z)
        {
            (double sine, double cosine) = Math.SinCos(z);
            Estimate scaled = slope.Scaled(root * cosine);
            double weight = law.Volatility * option.Strike * law.ScaledDensity(strike, option.Expiry * sine * sine);
            return new(weight * option.Type.Sign() * (scaled.Value - (exercisedSlope * root * cosine)), Math.Abs(weight) * scaled.Error);
        }

        double[] cuts = [0, Math.PI / 2, .. law.Turns(option.Expiry, strike).Select(time => Math.Asin(Math.Sqrt(time) / root)), .. slope.Joints.Select(joint => Math.Acos(joint / root))];
        return Quadrature.Integrate(Integrand, [.. cuts.Distinct().Order()], QuadratureShare * allowed);
    }

    /// <summary>What the exercised holder earns, interest on cash and the yield on shares, integrated in the root of time.</summary>
    private Estimate Carry(Func<double, LogRange[]> region, IEnumerable<double> turns)
    {
        Estimate Integrand(double root)
        {
            double flow = 0, time = root * root;
            foreach ((double low, double high) in region(time))
            {
                foreach ((double coefficient, double power) in paid)
                {
                    double earned = (power == 0 ? market.Rate : market.Yield).Forward(0);
                    flow += earned == 0 ? 0 : coefficient * earned * killed.Worth(power, low, high, time);
                }
            }

            return new(2 * root * flow, 0);
        }

        return Quadrature.Integrate(Integrand, [.. turns.Append(0).Append(option.Expiry).Select(Math.Sqrt).Distinct().Order()], QuadratureShare * allowed);
    }
}
