using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Studies;

/// <summary>
/// The two integrals of the early-exercise premium (Gao and Wei, Theorems 1 and 2, with a yield and the killed
/// density).
/// </summary>
/// <param name="option">
/// An American option with at most one continuous knock-out, which the spot has not touched.
/// </param>
/// <param name="market">A flat market.</param>
/// <param name="allowed">The error allowed in each part.</param>
internal sealed class PremiumIntegrals(Option option, Market market, double allowed)
{
    /// <summary>The share of the allowed error that the quadrature may take.</summary>
    private const double QuadratureShare = 0.01;

    /// <summary>A computed boundary bends at every time step, so a panel spans no more steps than this.</summary>
    private const int StepsInPanel = 8;

    private readonly KilledLaw killed = new(market, option.Barrier?.Lower ?? option.Barrier?.Upper);
    private readonly double logStrike = Math.Log(option.Strike / market.Spot);
    private readonly Payment payoff = option.BinaryPayoff?.Payment ?? Payment.Gap(option.Type.Sign(), option.Strike);

    /// <summary>A binary's carry: it is exercised wherever it is in the money.</summary>
    public Estimate BinaryCarry()
    {
        LogRange[] inTheMoney = [LogRange.Beyond(option.Type.Sign(), logStrike)];
        return Carry(_ => inTheMoney, killed.BreakTimes(option.Expiry, logStrike));
    }

    /// <summary>The carry over a computed region; the error is that of the quadrature alone.</summary>
    public Estimate CarryOver(ExerciseHistory history)
    {
        IEnumerable<double> endsToday = history.At(0).SelectMany(range => new[] { range.Low, range.High });
        double[] levels = [logStrike, .. endsToday.Where(double.IsFinite)];
        IEnumerable<double> gridTimes = history.Times.Where((_, step) => step % StepsInPanel == 0);
        return Carry(history.At, killed.BreakTimes(option.Expiry, levels).Concat(gridTimes));
    }

    /// <summary>
    /// The jump in slope at the strike against the expected local time there, (4.33). The density grows like an inverse
    /// square root at the start, and the slope at expiry; substituting time = expiry * sin^2(angle) cancels both.
    /// </summary>
    public Estimate LocalTime(StrikeSlope slope, LocalTimeDensity density)
    {
        KilledLaw law = density == LocalTimeDensity.Killed ? killed : new(market, barrier: null);
        double rootOfExpiry = Math.Sqrt(option.Expiry);

        // The payoff's own slope: 0 for cash, and 1 for a share.
        PowerTerm paid = payoff.Terms[0];
        double exercisedSlope = paid.Power * paid.Coefficient;

        Estimate Integrand(double angle)
        {
            (double sine, double cosine) = Math.SinCos(angle);
            double time = option.Expiry * sine * sine;
            double weight = law.Volatility * option.Strike * law.ScaledDensity(logStrike, time);

            // Both slopes are scaled by the square root of the remaining life.
            Estimate waitingSlope = slope.Scaled(rootOfExpiry * cosine);
            double jump = waitingSlope.Value - (exercisedSlope * rootOfExpiry * cosine);
            return new(weight * option.Type.Sign() * jump, Math.Abs(weight) * waitingSlope.Error);
        }

        double[] breaks =
        [
            0,
            Math.PI / 2,
            .. law.BreakTimes(option.Expiry, logStrike).Select(time => Math.Asin(Math.Sqrt(time) / rootOfExpiry)),
            .. slope.PanelJoints.Select(rootOfLife => Math.Acos(rootOfLife / rootOfExpiry)),
        ];
        return Integrate(Integrand, breaks);
    }

    /// <summary>Integrates <see cref="CarryRate"/> over the option's life, in the square root of time.</summary>
    private Estimate Carry(Func<double, LogRange[]> regionAt, IEnumerable<double> breakTimes)
    {
        Estimate Integrand(double rootOfTime)
        {
            double time = rootOfTime * rootOfTime;
            return new(2 * rootOfTime * CarryRate(regionAt(time), time), 0);
        }

        return Integrate(Integrand, breakTimes.Append(0).Append(option.Expiry).Select(Math.Sqrt));
    }

    /// <summary>
    /// The value today of what the exercised holder earns in unit time: interest on cash, and the yield on shares.
    /// </summary>
    private double CarryRate(LogRange[] region, double time)
    {
        double total = 0;
        foreach (LogRange range in region)
        {
            foreach ((double coefficient, double power) in payoff.Terms)
            {
                double earned = (power == 0 ? market.Rate : market.Yield).Forward(0);
                if (earned != 0)
                {
                    total += coefficient * earned * killed.PowerBinary(power, range, time);
                }
            }
        }

        return total;
    }

    private Estimate Integrate(Func<double, Estimate> integrand, IEnumerable<double> breaks) =>
        Quadrature.Integrate(integrand, [.. breaks.Distinct().Order()], QuadratureShare * allowed);
}
