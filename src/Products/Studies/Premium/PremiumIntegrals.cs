using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Studies;

/// <summary>
/// The two integrals of the early-exercise premium (Gao and Wei, Theorems 1 and 2, with a yield and the killed
/// density).
/// </summary>
/// <param name="option">
/// An American binary with at most one continuous knock-out, which the spot has not touched.
/// </param>
/// <param name="market">A flat market.</param>
/// <param name="allowed">The error allowed in each part.</param>
internal sealed class PremiumIntegrals(Option option, Market market, double allowed)
{
    /// <summary>The share of the allowed error that the quadrature may take.</summary>
    private const double QuadratureShare = 0.01;

    private const double RoundingOfGap = 4 * Estimate.Rounding;

    private readonly KilledLaw killed = new(market, option.Barrier?.Lower ?? option.Barrier?.Upper);
    private readonly double logStrike = Math.Log(option.Strike / market.Spot);
    private readonly PowerTerm paid = option.BinaryPayoff!.Payment.Terms[0];

    /// <summary>The carry, in the square root of time. A binary is exercised wherever it is in the money.</summary>
    public Estimate Carry()
    {
        var inTheMoney = LogRange.Beyond(option.Type.Sign(), logStrike);
        double earned = (paid.Power == 0 ? market.Rate : market.Yield).Forward(0) * paid.Coefficient;
        Estimate Integrand(double rootOfTime) =>
            new(2 * rootOfTime * earned * killed.PowerBinary(paid.Power, inTheMoney, rootOfTime * rootOfTime), 0);

        IEnumerable<double> breakTimes = killed.BreakTimes(option.Expiry, logStrike).Append(0).Append(option.Expiry);
        return earned == 0 ? default : Integrate(Integrand, breakTimes.Select(Math.Sqrt));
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
        Estimate integral = Integrate(Integrand, breaks);

        // The slope goes as 1 / gap and the density as the gap, but each has it from logarithms that were rounded.
        double gap = Math.Abs(Math.Log((option.Barrier?.Lower ?? option.Barrier?.Upper ?? 0) / option.Strike));
        return integral with { Error = integral.Error + (Math.Abs(integral.Value) * RoundingOfGap / gap) };
    }

    private Estimate Integrate(Func<double, Estimate> integrand, IEnumerable<double> breaks) =>
        Quadrature.Integrate(integrand, [.. breaks.Distinct().Order()], QuadratureShare * allowed);
}
