namespace PdeBinaries.Solvers.Averages;

/// <summary>
/// The dates between which an average's equation is stepped. Time steps end on a fixing unless its neighbours are so
/// close that taking the mean of the coefficient across it costs next to nothing, so daily fixings need no daily steps.
/// </summary>
/// <param name="Dates">Rising from 0 to the last fixing.</param>
/// <param name="Error">A bound on what stepping across fixings costs, which finer steps need not reveal.</param>
internal sealed record AverageStages(List<double> Dates, double Error)
{
    /// <summary>Stepping across fixings may take this share of the allowed error.</summary>
    private const double ShareOfAllowed = 0.2;

    // The largest third and second derivatives of a kink that is blurred by one standard deviation.
    private const double LargestThird = 0.25;
    private const double LargestSecond = 0.4;

    /// <remarks>
    /// With A the operator, taking a fall d in q out of order over a variance v costs d v² / 12 times the commutator of
    /// A and dA/dq (Magnus). Applied to u, that is g² u_zzz + g u_zz, with g the gap z - q.
    /// </remarks>
    public static AverageStages Of(AverageEquation equation, double allowed)
    {
        Holding holding = equation.Holding;
        double[] dates = holding.Dates;
        double sharpness = equation.WidestGap / equation.DeviationAt(equation.Start);
        double commutator = sharpness * ((LargestThird * sharpness) + LargestSecond);
        List<double> kept = [0];
        double error = 0;
        for (int piece = 0; piece < holding.Pieces - 1; piece++)
        {
            double date = dates[piece + 1];
            double variance = Math.Max(
                equation.Variance.Integral(dates[piece], date),
                equation.Variance.Integral(date, dates[piece + 2])
            );
            double drop = holding.DropAfter(piece);
            double cost = drop * variance * variance / 12 * commutator;
            bool isOnlyFixing = drop > 0 && !equation.Variance.Knots.Contains(date);
            if (isOnlyFixing && cost <= ShareOfAllowed * allowed / holding.Pieces)
            {
                error += cost;
            }
            else
            {
                kept.Add(date);
            }
        }

        kept.Add(dates[^1]);
        return new(kept, error);
    }
}
