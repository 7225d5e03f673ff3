namespace PdeBinaries.Analytic.American;

/// <summary>
/// What early exercise adds to a vanilla, by the integral equation of its boundary. The European option that it adds
/// to is one whose holder may exercise an instant before a knock-out, and at expiry.
/// </summary>
/// <param name="Value">The premium and its Greeks.</param>
/// <param name="Error">The error of each.</param>
/// <param name="IsExercised">
/// Whether the spot is surely in today's exercise region, so the option is its payoff.
/// </param>
internal readonly record struct EarlyExercisePremium(Sensitivities Value, Sensitivities Error, bool IsExercised)
{
    /// <summary>A drift that outruns the noise by more than this needs too many points.</summary>
    private const double MostMemoriesOfRootOfLife = 3000;

    /// <summary>
    /// Two solves can agree by luck, since the errors of a boundary cancel in an integral. So this share of what its
    /// correction could do without cancelling is added.
    /// </summary>
    private const double ShareOfCorrection = 0.001;

    /// <summary>A barrier or a second boundary brings features that two solves may both miss.</summary>
    private const double ShareOfCorrectionAmongLevels = 0.02;

    /// <summary>Today's end of a boundary is taken to be off by up to this many corrections.</summary>
    private const double CorrectionsOfDoubt = 3;

    /// <summary>Ever finer estimates, as they are asked for; none if the equation cannot be solved.</summary>
    /// <param name="option">The option.</param>
    /// <param name="withBumps">Whether to find vega and the two rhos, which are otherwise 0.</param>
    public static IEnumerable<EarlyExercisePremium> Estimates(AmericanVanilla option, bool withBumps)
    {
        UnitPut put = option.AsPut();
        if (put.LastRegion.IsEmpty)
        {
            yield return default;
            yield break;
        }

        if (Math.Sqrt(put.Expiry) > MostMemoriesOfRootOfLife * put.Market.RootOfMemory)
        {
            yield break;
        }

        ExerciseRegion? coarser = null;
        Sensitivities previous = default;
        foreach (Fineness fineness in Fineness.Ladder)
        {
            if (new PanelMarch(put, fineness, coarser).Solve() is not { } region)
            {
                continue;
            }

            var reading = new PremiumReading(option, region, fineness);
            Sensitivities current = reading.Values(withBumps);
            if (coarser is not null)
            {
                double correction = Math.Max(region.CorrectionOf(coarser), fineness.LeastCorrection);
                bool isPlain = put.Barriers.AreNone && !region.Lower.Moves;
                double share = correction * (isPlain ? ShareOfCorrection : ShareOfCorrectionAmongLevels);
                Sensitivities error = current.DistanceTo(previous) + reading.ErrorsOfShare(share);
                var premium = new EarlyExercisePremium(current, error, IsExercised: false);
                yield return premium.Placed(option, region, correction);
            }

            coarser = region;
            previous = current;
        }
    }

    /// <summary>The same, knowing where the spot lies against today's region.</summary>
    private EarlyExercisePremium Placed(AmericanVanilla option, ExerciseRegion region, double correction)
    {
        UnitPut put = region.Put;
        double DepthPast(FreeBoundary end, double today) =>
            end.Moves ? end.Side * (today - put.LogSpot) : double.PositiveInfinity;

        double depth = Math.Min(
            DepthPast(region.Lower, region.Today.Lower),
            DepthPast(region.Upper, region.Today.Upper)
        );
        double doubt = CorrectionsOfDoubt * correction * put.Market.Volatility * put.RootOfActiveLife;
        if (put.Barriers.KnockIn || region.Today.IsEmpty || depth < -doubt)
        {
            return this;
        }

        // Gamma jumps at the boundary, and the spot may be on either side of it.
        double jump = 2 * option.Unit * Math.Abs(put.Carry(put.LogSpot)) / put.Market.Variance;
        double gammaError = Error.Gamma + (jump / option.Spot / option.Spot);
        return new(Value, Error with { Gamma = gammaError }, IsExercised: depth > doubt);
    }
}
