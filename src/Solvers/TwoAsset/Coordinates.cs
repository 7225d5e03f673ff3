using PdeBinaries.Markets;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// Coordinates y in which the market is plain diffusion: the log prices are LogSpots + Drifts t + (First . y, Second . y),
/// and each axis of y has unit variance a year. The axes follow the drift, so a low volatility needs no upwinding.
/// </summary>
/// <param name="LogSpots">The log prices today at y = 0.</param>
/// <param name="Drifts">How fast the log prices move at a fixed y.</param>
/// <param name="First">The first asset's loading on each axis.</param>
/// <param name="Second">The second asset's.</param>
/// <param name="Rate">The risk-free rate.</param>
/// <param name="Correlation">Between the axes.</param>
/// <param name="AxisDrift">The drift that the first axis does not follow.</param>
internal sealed record Coordinates(Pair LogSpots, Pair Drifts, Pair First, Pair Second, double Rate, double Correlation = 0, double AxisDrift = 0)
{
    /// <summary>The ratio of the two prices, as powers.</summary>
    public static Pair Ratio => new(1, -1);

    /// <summary>
    /// Axes with a given correlation, the first along the first asset. The market's own correlation gives log-spot axes,
    /// and zero gives independent ones.
    /// </summary>
    public static Coordinates Of(MultiAssetMarket market, Pair logSpots, double correlation = 0)
    {
        (double first, double second, double rho) = (market.Volatilities[0], market.Volatilities[1], market.Correlation(0, 1));
        double own = Math.Sqrt((1 - (rho * rho)) / (1 - (correlation * correlation)));
        var drifts = new Pair(market.Rate - market.Yields[0] - (first * first / 2), market.Rate - market.Yields[1] - (second * second / 2));
        return new(logSpots, drifts, new(first, 0), second * new Pair(rho - (own * correlation), own), market.Rate, correlation);
    }

    /// <summary>Turns independent axes until the ratio of the prices lies at an angle to the first.</summary>
    public Coordinates Turned(double angle)
    {
        Pair ratio = Loading(Ratio), reference = ratio.Length > 0 ? ratio : First;
        (double sin, double cos) = Math.SinCos(angle - Math.Atan2(reference.Second, reference.First));
        Pair Turn(Pair loading) => new((cos * loading.First) - (sin * loading.Second), (sin * loading.First) + (cos * loading.Second));
        return this with { First = Turn(First), Second = Turn(Second) };
    }

    /// <summary>Independent axes of which the first is the log ratio and stands still, so that equal prices stay on one grid line.</summary>
    public Coordinates Pinned()
    {
        Coordinates turned = Turned(0);
        double drift = Ratio.Dot(Drifts) / Loading(Ratio).Length;
        return turned with { Drifts = Drifts - (drift * new Pair(turned.First.First, turned.Second.First)), AxisDrift = drift };
    }

    /// <summary>How the log of a product of powers of the prices changes along each axis.</summary>
    public Pair Loading(Pair powers) => (powers.First * First) + (powers.Second * Second);

    /// <summary>The drift that y gains when a product of powers is the unit of account.</summary>
    public Pair Tilt(Pair powers)
    {
        Pair loading = Loading(powers);
        return loading + (Correlation * new Pair(loading.Second, loading.First));
    }

    public double Volatility(Pair powers) => Math.Sqrt(Math.Max(0, Loading(powers).Dot(Tilt(powers))));

    /// <summary>The log prices at y = 0.</summary>
    public Pair Centre(double date) => LogSpots + (date * Drifts);

    /// <summary>The y at which today's log prices are moved by a shift; not finite if the axes cannot move them so.</summary>
    public Pair Locate(Pair shift) => shift == default ? default
        : 1 / ((First.First * Second.Second) - (First.Second * Second.First))
            * new Pair((Second.Second * shift.First) - (First.Second * shift.Second), (First.First * shift.Second) - (Second.First * shift.First));

    public HalfPlane Region(Condition condition)
    {
        (Pair normal, Pair centre) = (Loading(condition.Powers), Centre(condition.Date));
        return new(normal, normal != default ? condition.LogLevel - condition.Powers.Dot(centre) : condition.HoldsAt(centre) ? -1 : 1);
    }

    /// <summary>The mean rate of change of the log of a product of powers.</summary>
    public double Drift(Pair powers) => powers.Dot(Drifts) + (AxisDrift * Loading(powers).First);

    /// <summary>The rate at which a product of powers loses worth by being paid later: the yield of an asset, the rate for cash.</summary>
    public double Carry(Pair powers) => Rate - Drift(powers) - (Math.Pow(Volatility(powers), 2) / 2);

    /// <summary>Today's worth of one leg without any condition: the factor that a change of numeraire takes out of the PDE.</summary>
    public double Numeraire(Leg leg, double fixingDate, double paymentDate) =>
        leg.Amount * Math.Exp(leg.Powers.Dot(LogSpots) - (Carry(leg.Powers) * fixingDate) - (Rate * (paymentDate - fixingDate)));

    /// <summary>A bound on the size of a claim's value at y = 0.</summary>
    public double Bound(TwoAssetClaim claim) => claim.Legs.Sum(leg =>
        Math.Max(Math.Abs(Numeraire(leg, claim.FixingDate, claim.PaymentDate)), claim.Exercise is null ? 0 : Math.Abs(Numeraire(leg, 0, 0))));
}
