using PdeBinaries.Markets;

namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>
/// Coordinates y in which the market is plain diffusion. The log prices are
/// <c>LogSpots + Drifts t + (First . y, Second . y)</c>, and each axis of y has unit variance a year. The axes follow
/// the drift, so a low volatility needs no upwinding.
/// </summary>
/// <remarks>
/// Under curves all that holds on average over the claim's life. The origin then follows the curves, and
/// <see cref="Over"/> says how y moves in each stage.
/// </remarks>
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
    /// <summary>The noise of an axis that moves no price by more than this a year is of no account.</summary>
    private const double LeastLoading = 1e-7;

    /// <summary>Null in a flat market.</summary>
    public AssetCurves? Curves { get; private init; }

    /// <summary>Whether the first axis is the log ratio, and stands still.</summary>
    private bool IsPinned { get; init; }

    /// <summary>The ratio of the two prices, as powers.</summary>
    public static Pair Ratio => new(1, -1);

    /// <summary>The move of the log prices for a step along the first axis.</summary>
    private Pair OnFirstAxis => new(First.First, Second.First);

    /// <summary>
    /// Axes with a given correlation, the first along the first asset. The market's own correlation gives log-spot
    /// axes, and zero gives independent ones.
    /// </summary>
    /// <param name="market">Two assets.</param>
    /// <param name="life">The last date on which a price is read.</param>
    /// <param name="logSpots">The log prices today at y = 0.</param>
    /// <param name="correlation">Between the axes.</param>
    public static Coordinates Of(MultiAssetMarket market, double life, Pair logSpots, double correlation = 0)
    {
        double LogDrift(int asset) =>
            market.Rate - market.Yields[asset] - (market.Volatilities[asset] * market.Volatilities[asset] / 2);

        AssetCurves? curves = market.HasFlatCurves ? null : new(market);

        // Over no time at all, today's values stand for the means.
        AssetCurves? averaged = life == 0 ? null : curves;
        var volatilities = new Pair(market.Volatilities[0], market.Volatilities[1]);
        double rho = market.Correlation(0, 1);
        if (averaged is { HasFlatVolatilities: false })
        {
            Covariance mean = 1 / life * averaged.Noise(0, life);
            volatilities = new(Math.Sqrt(mean.First), Math.Sqrt(mean.Second));
            double product = volatilities.First * volatilities.Second;
            rho = product > 0 ? Math.Clamp(mean.Cross / product, -1, 1) : 0;
        }

        double onSecondAxis = Math.Sqrt((1 - (rho * rho)) / (1 - (correlation * correlation)));
        var first = new Pair(volatilities.First, 0);
        Pair second = volatilities.Second * new Pair(rho - (onSecondAxis * correlation), onSecondAxis);
        Pair drifts = averaged is null ? new(LogDrift(0), LogDrift(1)) : 1 / life * averaged.Drift(0, life);
        double rate = averaged is null ? market.Rate : averaged.Interest(life) / life;
        return new(logSpots, drifts, first, second, rate, correlation) { Curves = curves };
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
        return turned with { Drifts = Drifts - (drift * turned.OnFirstAxis), AxisDrift = drift, IsPinned = true };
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
    public Pair Origin(double date) =>
        LogSpots + (Curves is null ? date * Drifts : Curves.Drift(0, date) - (Unfollowed(0, date) * OnFirstAxis));

    /// <summary>Minus the log of the discount factor to a date.</summary>
    public double Interest(double date) => Curves?.Interest(date) ?? (Rate * date);

    /// <summary>How y moves in a year of a stage. Within a stage no curve changes.</summary>
    public AxisMotion Over(double from, double to)
    {
        var steady = new Covariance(1, 1, Correlation);
        if (Curves is null)
        {
            return new(steady, AxisDrift);
        }

        double perYear = 1 / (to - from);
        Covariance noise = Curves.HasFlatVolatilities ? steady : OnAxes(perYear * Curves.Noise(from, to));
        return new(noise, perYear * Unfollowed(from, to));
    }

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
        if (Curves is not null)
        {
            double variance = Curves.Noise(0, fixingDate).Between(leg.Powers, leg.Powers);
            double growth = leg.Powers.Dot(Curves.Drift(0, fixingDate)) + (variance / 2);
            return leg.Amount * Math.Exp(logToday + growth - Interest(paymentDate));
        }

        return leg.Amount * Math.Exp(logToday - (Carry(leg.Powers) * fixingDate) - (Rate * (paymentDate - fixingDate)));
    }

    /// <summary>A bound on the size of a claim's value at y = 0.</summary>
    public double Bound(TwoAssetClaim claim)
    {
        double sum = 0;
        foreach (Leg leg in claim.Legs)
        {
            double held = Math.Abs(Numeraire(leg, claim.FixingDate, claim.PaymentDate));
            IEnumerable<double> turns = [0, .. Curves?.KnotsBefore(claim.FixingDate) ?? []];
            sum += claim.Exercise is null
                ? held
                : Math.Max(held, turns.Max(date => Math.Abs(Numeraire(leg, date, date))));
        }

        return sum;
    }

    /// <summary>How far the drift moves y along a pinned first axis between two dates.</summary>
    private double Unfollowed(double from, double to) =>
        IsPinned ? Ratio.Dot(Curves!.Drift(from, to)) / Loading(Ratio).First : 0;

    /// <summary>
    /// The covariance of y, from that of the log prices. Prices that move as one all their life keep to one line, and
    /// its variance then scales both axes.
    /// </summary>
    private Covariance OnAxes(Covariance ofPrices)
    {
        Pair ofFirst = Locate(Pair.Unit(0));
        Pair ofSecond = Locate(Pair.Unit(1));
        if (!(ofFirst.Length + ofSecond.Length < 1 / LeastLoading))
        {
            double mean = Math.Pow(Volatility(Pair.Unit(0)), 2) + Math.Pow(Volatility(Pair.Unit(1)), 2);
            return (mean > 0 ? (ofPrices.First + ofPrices.Second) / mean : 1) * new Covariance(1, 1, Correlation);
        }

        var firstAxis = new Pair(ofFirst.First, ofSecond.First);
        var secondAxis = new Pair(ofFirst.Second, ofSecond.Second);
        return new(
            ofPrices.Between(firstAxis, firstAxis),
            ofPrices.Between(secondAxis, secondAxis),
            ofPrices.Between(firstAxis, secondAxis)
        );
    }
}

/// <summary>How the axes move in a year.</summary>
/// <param name="Noise">Their covariance.</param>
/// <param name="Drift">The drift along the first.</param>
internal readonly record struct AxisMotion(Covariance Noise, double Drift);
