using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Cev;
using PdeBinaries.Analytic.Piecewise;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>
/// Values a claim while the price is known: today, and for as long as there is no variance. Only the parts that this
/// price leads to are looked at, so a touched barrier or an expired option has a value in any market. What lies
/// beyond a step with variance comes from <see cref="ValueFunctions"/>.
/// </summary>
internal sealed class ClaimValuation : ClaimMemo<ValueWithTheta>
{
    /// <summary>
    /// The spacing of differences on a smooth payment, as a fraction of the width over which it bends.
    /// </summary>
    private const double SmoothPaymentSpacing = 0.01;

    /// <summary>The spacing of differences under CEV, as a fraction of the law's scale.</summary>
    private const double CevSpacing = 0.02;

    private readonly Claim root;

    /// <summary>
    /// When and where a path without variance has touched the barrier whose delivery is being valued.
    /// </summary>
    private (double Time, double Level)? touch;

    /// <summary>The least standard deviation of a step, or spacing of differences, that has been used.</summary>
    private double shortestScale = 1;

    public ClaimValuation(Claim root, Market market, double horizon, double size)
    {
        this.root = root;
        Underlying = new(market, horizon);
        LaterValues = new(Underlying, root, size);
    }

    public Underlying Underlying { get; }

    public ValueFunctions LaterValues { get; }

    private Market Market => Underlying.Market;

    public ValueWithTheta Today()
    {
        ValueWithTheta today = Of(root, time: 0);
        double tableError = LaterValues.ErrorIn(today.Jet.Value);
        double escrow = Market.Spot - Underlying.NetSpot;
        double escrowRounding = 4 * Estimate.Rounding * Math.Abs(today.Jet.Slope) * escrow / Underlying.NetSpot;
        double error = today.Jet.Error + tableError + escrowRounding;
        return today.WithError(error) with { IsTabulated = tableError > 0, Scale = shortestScale };
    }

    /// <summary>The price at a time up to which there is no variance.</summary>
    public double PriceAt(double time)
    {
        if (time == 0)
        {
            return Market.Spot;
        }

        if (time == touch?.Time)
        {
            return touch.Value.Level;
        }

        double growth = Math.Exp(GaussianStep.Between(Market, 0, time).Mean);
        return (Underlying.NetSpot * growth) + Underlying.Escrow(time);
    }

    public override ValueWithTheta Visit(Payment payment, double time)
    {
        double price = PriceAt(time);
        Jet amount = default;
        foreach ((double coefficient, double power) in payment.Terms)
        {
            amount += Jet.OfPower(coefficient * Math.Pow(price, power), power);
        }

        if (time == touch?.Time)
        {
            // An amount paid at a level changes with the spot only through the time at which the path gets there, so
            // its discounted value is a power of the spot.
            double justBefore = Math.BitDecrement(time);
            double spotPower = Market.Rate.Forward(justBefore) / Drift(justBefore);
            return new(Jet.OfPower(amount.Value, spotPower) with { Error = amount.Error });
        }

        // The chain rule, from the log of the whole price to that of its lognormal part.
        double lognormalShare = 1 - (Underlying.Escrow(time) / price);
        double slope = lognormalShare * amount.Slope;
        double curvature =
            lognormalShare * ((lognormalShare * amount.Curvature) + ((1 - lognormalShare) * amount.Slope));
        return new(amount with { Slope = slope, Curvature = curvature });
    }

    public override ValueWithTheta Visit(SmoothPayment payment, double time)
    {
        double escrow = Underlying.Escrow(time);
        double lognormalPart = PriceAt(time) - escrow;
        double spacing = SmoothPaymentSpacing * Math.Min(payment.Width, 1 / (1 + Math.Abs(payment.Power)));
        var amount = ByDifferences(AmountAfter, spacing);
        double rounding = 16 * Estimate.Rounding * (Math.Abs(amount.Value) + Math.Abs(amount.Slope));
        return new(amount with { Error = rounding });

        Estimate AmountAfter(double move) => new(payment.Amount(escrow + (lognormalPart * Math.Exp(move))), 0);
    }

    public override ValueWithTheta Visit(DelayedPayment payment, double time) => Visit(payment.In(Market), time);

    public override ValueWithTheta Visit(Portfolio portfolio, double time)
    {
        ValueWithTheta sum = default;
        foreach ((double quantity, Claim holding) in portfolio.Holdings)
        {
            sum += quantity * Of(holding, time);
        }

        return sum;
    }

    public override ValueWithTheta Visit(PowerUnits units, double time) =>
        throw new NoFormulaException("this contract");

    public override ValueWithTheta Visit(Choice choice, double time) => Max(choice.First, choice.Second, time);

    public override ValueWithTheta Visit(Branch branch, double time) => Of(branch.At(PriceAt(time)), time);

    public override ValueWithTheta Visit(Period period, double time)
    {
        if (period.TouchedAt(PriceAt(time)) is { } barrier)
        {
            return Of(barrier.Delivers, time);
        }

        if (period.Until <= time)
        {
            return period.Exercise is { } exercise ? Max(exercise, period.Then, time) : Of(period.Then, time);
        }

        Jet value = BeforeEnd(period, time);
        return time > 0 ? new(value) : new(value, ThetaOf(value));
    }

    private ValueWithTheta Max(Claim first, Claim second, double time) =>
        ValueWithTheta.Max(Of(first, time), Of(second, time));

    /// <summary>The value of a period that has time to run, with the price between its barriers.</summary>
    private Jet BeforeEnd(Period period, double time)
    {
        // A zero-coupon bond needs no model of the price.
        if (period is { IsFree: true, Then: Payment { Terms: [] or [{ Power: 0 }] } cash })
        {
            return Discounted(Jet.Constant(cash.At(price: 1)), time, period.Until);
        }

        if (Market.CevBeta != 1 && time == 0 && UnderCev(period) is { } value)
        {
            return value;
        }

        double end = Underlying.StepEnd(period, time);
        GaussianStep step = Underlying.Step(period, time, end);
        if (step.Variance > 0)
        {
            // Against a strong drift a barrier leaves a layer that is thinner than the deviation.
            double layer = period.HasBarrier ? step.Variance / Math.Abs(step.Mean) : double.PositiveInfinity;
            shortestScale = Math.Min(shortestScale, Math.Min(step.Deviation, layer));
            double logPrice = time == 0 ? 0 : Underlying.LogPrice(PriceAt(time), time);
            return LaterValues.FormulaFor(period, time, end, step).At(logPrice);
        }

        return AlongForward(period, time, end);
    }

    /// <summary>Follows the forward over a step without variance, to its end or to the barrier in its way.</summary>
    private Jet AlongForward(Period period, double time, double end)
    {
        if (Underlying.DropAfterStep(period, end) != 0)
        {
            throw new NoFormulaException("a barrier that a dividend meets without variance");
        }

        if (period.TouchedAt(PriceAt(end)) is not { } barrier)
        {
            Claim next = end < period.Until ? period : period.Then;
            return Discounted(Of(next, end).Jet, time, end);
        }

        double timeToTouch = Logarithm.OfRatio(barrier.Level, PriceAt(time)) / Drift(time);
        double touchTime = Math.Clamp(time + timeToTouch, Math.BitIncrement(time), end);
        (double Time, double Level)? earlierTouch = touch;
        touch = (touchTime, barrier.Level);
        Jet delivered = Of(barrier.Delivers, touchTime).Jet;
        touch = earlierTouch;
        return Discounted(delivered, time, touchTime);
    }

    /// <summary>Today's value of a European payoff by the chi-square formulas; null where they do not apply.</summary>
    private Jet? UnderCev(Period period)
    {
        bool isEuropean = period.IsFree && period.Horizon <= period.Until;
        bool paysDividends = !Market.DividendsUntil(root.Horizon).IsEmpty;
        bool driftDependsOnPrice = Market.LocalQuantoLoading != 0;
        if (!isEuropean || paysDividends || driftDependsOnPrice || Market.Variance.Integral(0, period.Until) == 0)
        {
            return null;
        }

        var law = new CevLaw(Market, period.Until);
        PiecewiseFunction payoff = LaterValues.Of(period.Then, period.Until);
        return law.Covers(payoff) ? ByDifferences(start => law.Value(payoff, start), CevSpacing * law.Scale) : null;
    }

    private Jet ByDifferences(Func<double, Estimate> function, double spacing)
    {
        shortestScale = Math.Min(shortestScale, spacing);
        return Jet.ByDifferences(function, spacing);
    }

    private double Drift(double time) => Market.Rate.Forward(time) - Market.Yield.Forward(time);

    private Jet Discounted(Jet later, double from, double to)
    {
        var step = GaussianStep.Between(Market, from, to);
        double rounding =
            Estimate.Rounding * (1 + step.MeanMagnitude) * (Math.Abs(later.Value) + Math.Abs(later.Slope));
        return Math.Exp(-step.Interest) * (later with { Error = later.Error + rounding });
    }

    /// <summary>Today's theta of a claim that waits, from the pricing equation.</summary>
    private double ThetaOf(Jet value)
    {
        // At a fixed price, the lognormal part shrinks as the escrow earns interest.
        double rate = Market.Rate.Forward(0);
        double escrowOverNetSpot = (Market.Spot / Underlying.NetSpot) - 1;
        double drift = Drift(0) + (rate * escrowOverNetSpot);
        double diffusion = Market.LocalVariance(Market.Spot, 0) / 2;
        return (rate * value.Value) - (drift * value.Slope) - (diffusion * (value.Curvature - value.Slope));
    }
}
