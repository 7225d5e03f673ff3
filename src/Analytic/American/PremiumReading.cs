namespace PdeBinaries.Analytic.American;

/// <summary>An option's premium and its Greeks, read from one solve of its put's exercise region.</summary>
internal sealed class PremiumReading(AmericanVanilla option, ExerciseRegion region, Fineness fineness)
{
    /// <summary>
    /// A premium's error changes with the spot and the volatility this much faster than their scales.
    /// </summary>
    private const double Sharpness = 4;

    /// <summary>
    /// The error on the boundary is this many times more. Set by 20,000 puts with their spots near it.
    /// </summary>
    private const double GainBesideBoundary = 10;

    /// <summary>
    /// The rounding in a slope of the unit put, which a boundary passes on over a standard deviation.
    /// </summary>
    private const double SlopeRounding = 1e-15;

    private readonly UnitPut put = region.Put;
    private readonly CarryIntegral integral = new(region, fineness);

    private FlatMarket Market => put.Market;

    private double Deviation => Math.Min(Market.Volatility * region.RootOfActiveLife, 1);

    /// <summary>
    /// The change in the rate over which the premium bends: the carry near each end of the region, or the change that
    /// moves the forward by a standard deviation.
    /// </summary>
    private double RateScale
    {
        get
        {
            double scale = Market.Volatility / Math.Sqrt(put.Expiry);
            foreach (double end in (ReadOnlySpan<double>)[region.Lower.Start, region.Upper.Start])
            {
                double carryNearby = Math.Abs(put.Carry(end)) + (Math.Abs(Market.Yield) * Math.Exp(end) * Deviation);
                scale = double.IsFinite(end) ? Math.Min(scale, carryNearby) : scale;
            }

            return scale;
        }
    }

    /// <param name="withBumps">Whether to find vega and the two rhos, which are otherwise 0.</param>
    public Sensitivities Values(bool withBumps)
    {
        (double value, double slope, double curvature, _) = integral.Over(region);

        // The premium solves the pricing equation, with the carry as a source where the holder exercises.
        double source = !put.Barriers.KnockIn && region.Today.Contains(put.LogSpot) ? put.Carry(put.LogSpot) : 0;
        double theta = (Market.Rate * value) - (Market.Drift * slope) - (Market.Variance / 2 * curvature) - source;

        // In the log of the option's own price, a call's unit grows and its put's log-price falls.
        double cashDelta = option.IsCall ? value - slope : slope;
        (double vega, double rho, double yieldRho) = withBumps ? Bumped() : default;
        return OfOption(new(value, cashDelta, curvature - slope, theta, vega, rho, yieldRho));
    }

    /// <summary>The errors that go with an error in the premium of some share of the largest that it can be.</summary>
    public Sensitivities ErrorsOfShare(double share)
    {
        double life = region.RootOfActiveLife * region.RootOfActiveLife;
        double growth = Math.Exp(Math.Max(-Market.Rate, 0) * put.Expiry);
        double carry = Math.Max(Math.Abs(Market.Rate), Math.Abs(Market.Yield)) * growth;
        double perDistance = Sharpness / Deviation;

        // Beside the boundary the premium feels its error today, and not only a mean of it over the life.
        double distance = Math.Min(
            Math.Abs(put.LogSpot - region.Today.Lower),
            Math.Abs(put.LogSpot - region.Today.Upper)
        );
        double error = share * carry * life * (1 + (GainBesideBoundary * Math.Exp(-Sharpness * distance / Deviation)));

        double truncation = Math.Pow(fineness.Bump, fineness.BumpOrder) * carry * life;
        double rounding = SlopeRounding * Deviation / fineness.Bump;
        double ofBump = error + truncation + rounding;
        double ofRate = ofBump / RateScale;
        return OfOption(
            new(
                error,
                error * perDistance,
                error * perDistance * perDistance,
                Sharpness * Sharpness * error / life,
                Sharpness * ofBump / Market.Volatility,
                ofRate,
                ofRate
            )
        );
    }

    /// <summary>From units, cash delta and gamma, and the put's own rate and yield.</summary>
    private Sensitivities OfOption(Sensitivities ofPut) =>
        option.Unit
        * (
            ofPut with
            {
                Delta = ofPut.Delta / option.Spot,
                Gamma = ofPut.Gamma / option.Spot / option.Spot,
                Rho = option.IsCall ? ofPut.YieldRho : ofPut.Rho,
                YieldRho = option.IsCall ? ofPut.Rho : ofPut.YieldRho,
            }
        );

    /// <summary>The rate goes up and the yield down, so that no end of the region appears or vanishes.</summary>
    private (double Vega, double Rho, double YieldRho) Bumped()
    {
        double unbumped = integral.Over(region.In(Market)).Value;
        double Slope(Func<double, FlatMarket> shift, double scale)
        {
            // A power of two is added to an input without rounding.
            double bump = Math.CopySign(Math.ScaleB(1, Math.ILogB(fineness.Bump * scale)), scale);
            double Quotient(double size) => (integral.Over(region.In(shift(size))).Value - unbumped) / size;
            return fineness.BumpOrder == 1 ? Quotient(bump) : (2 * Quotient(bump)) - Quotient(2 * bump);
        }

        return (
            Slope(size => Market with { Volatility = Market.Volatility + size }, Market.Volatility),
            Slope(size => Market with { Rate = Market.Rate + size }, RateScale),
            Slope(size => Market with { Yield = Market.Yield + size }, -RateScale)
        );
    }
}
