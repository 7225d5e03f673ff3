using PdeBinaries.Markets;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// Coordinates y in which the market is plain diffusion. The log prices are
/// <c>LogSpots + Drifts t + (First . y, Second . y)</c>, and each axis of y has unit variance a year. The axes follow
/// the drift, so a low volatility needs no upwinding.
/// </summary>
/// <param name="LogSpots">The log prices today at y = 0.</param>
/// <param name="Drifts">How fast the log prices move at a fixed y.</param>
/// <param name="First">The first asset's loading on each axis.</param>
/// <param name="Second">The second asset's.</param>
/// <param name="Rate">The risk-free rate.</param>
/// <param name="Correlation">Between the axes.</param>
/// <param name="AxisDrift">The drift that the first axis does not follow.</param>
internal sealed record Coordinates(
    Pair LogSpots,
    Pair Drifts,
    Pair First,
    Pair Second,
    double Rate,
    double Correlation = 0,
    double AxisDrift = 0
)
{
    /// <summary>The ratio of the two prices, as powers.</summary>
    public static Pair Ratio => new(1, -1);

    /// <summary>
    /// Axes with a given correlation, the first along the first asset. The market's own correlation gives log-spot
    /// axes, and zero gives independent ones.
    /// </summary>
    public static Coordinates Of(MultiAssetMarket market, Pair logSpots, double correlation = 0)
    {
        double LogDrift(int asset) =>
            market.Rate - market.Yields[asset] - (market.Volatilities[asset] * market.Volatilities[asset] / 2);

        double rho = market.Correlation(0, 1);
        double onSecondAxis = Math.Sqrt((1 - (rho * rho)) / (1 - (correlation * correlation)));
        var first = new Pair(market.Volatilities[0], 0);
        Pair second = market.Volatilities[1] * new Pair(rho - (onSecondAxis * correlation), onSecondAxis);
        return new(logSpots, new(LogDrift(0), LogDrift(1)), first, second, market.Rate, correlation);
    }

    /// <summary>Turns independent axes until the ratio of the prices lies at an angle to the first.</summary>
    public Coordinates Turned(double angle)
    {
        Pair ratio = Loading(Ratio);
        Pair reference = ratio.Length > 0 ? ratio : First;
        double turn = angle - Math.Atan2(reference.Second, reference.First);
        return this with { First = First.Turned(turn), Second = Second.Turned(turn) };
    }

    /// <summary>Independent axes whose first is the log ratio and stands still: equal prices keep to one row.</summary>
    public Coordinates Pinned()
    {
        Coordinates turned = Turned(0);
        double drift = Ratio.Dot(Drifts) / Loading(Ratio).Length;
        var onFirstAxis = new Pair(turned.First.First, turned.Second.First);
        return turned with { Drifts = Drifts - (drift * onFirstAxis), AxisDrift = drift };
    }

    /// <summary>How the log of a product of powers of the prices changes along each axis.</summary>
    public Pair Loading(Pair powers) => (powers.First * First) + (powers.Second * Second);

    /// <summary>The drift that y gains when a product of powers is the numeraire (Girsanov).</summary>
    public Pair NumeraireDrift(Pair powers)
    {
        Pair loading = Loading(powers);
        return loading + (Correlation * new Pair(loading.Second, loading.First));
    }

    public double Volatility(Pair powers) => Math.Sqrt(Math.Max(0, Loading(powers).Dot(NumeraireDrift(powers))));

    /// <summary>The log prices at y = 0.</summary>
    public Pair Origin(double date) => LogSpots + (date * Drifts);

    /// <summary>The y at which today's log prices are moved by a shift; not finite if no y moves them so.</summary>
    public Pair Locate(Pair shift)
    {
        if (shift == default)
        {
            return default;
        }

        double determinant = (First.First * Second.Second) - (First.Second * Second.First);
        double alongFirst = (Second.Second * shift.First) - (First.Second * shift.Second);
        double alongSecond = (First.First * shift.Second) - (Second.First * shift.First);
        return 1 / determinant * new Pair(alongFirst, alongSecond);
    }

    /// <summary>The y at which a condition holds.</summary>
    public HalfPlane Region(Condition condition)
    {
        Pair normal = Loading(condition.Powers);
        Pair origin = Origin(condition.Date);
        if (normal == default)
        {
            return condition.HoldsAt(origin) ? HalfPlane.Everywhere : HalfPlane.Nowhere;
        }

        return new(normal, condition.LogLevel - condition.Powers.Dot(origin));
    }

    /// <summary>The mean rate of change of the log of a product of powers.</summary>
    public double Drift(Pair powers) => powers.Dot(Drifts) + (AxisDrift * Loading(powers).First);

    /// <summary>
    /// The rate at which a product of powers loses by being paid later: a yield, or the rate for cash.
    /// </summary>
    public double Carry(Pair powers) => Rate - Drift(powers) - (Math.Pow(Volatility(powers), 2) / 2);

    /// <summary>Today's value of a leg without its conditions: the factor that its numeraire takes out.</summary>
    public double Numeraire(Leg leg, double fixingDate, double paymentDate)
    {
        double logToday = leg.Powers.Dot(LogSpots);
        return leg.Amount * Math.Exp(logToday - (Carry(leg.Powers) * fixingDate) - (Rate * (paymentDate - fixingDate)));
    }

    /// <summary>A bound on the size of a claim's value at y = 0.</summary>
    public double Bound(TwoAssetClaim claim)
    {
        double sum = 0;
        foreach (Leg leg in claim.Legs)
        {
            double held = Math.Abs(Numeraire(leg, claim.FixingDate, claim.PaymentDate));
            sum += claim.Exercise is null ? held : Math.Max(held, Math.Abs(Numeraire(leg, 0, 0)));
        }

        return sum;
    }
}
