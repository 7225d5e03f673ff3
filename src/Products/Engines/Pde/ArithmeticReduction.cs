using PdeBinaries.Markets;
using PdeBinaries.Solvers.Averages;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Pde;

/// <summary>
/// An arithmetic Asian as an <see cref="AverageEquation"/>. A floating strike counts as a fixing of weight -1 on the
/// last date. All amounts are over today's spot.
/// </summary>
internal static class ArithmeticReduction
{
    public static Reduction Of(FixingTerms terms, Market market)
    {
        double count = terms.Past.Length + terms.Dates.Length;
        double last = terms.Dates[^1];
        double[] dates =
        [
            .. ((double[])[0, .. terms.Dates, .. market.Variance.Knots]).Where(date => date <= last).Distinct().Order(),
        ];

        // What is held just before each date, from the last back.
        double[] held = new double[dates.Length + 1];
        held[^1] = terms.Strike is null ? -Forward(market, last) : 0;
        for (int i = dates.Length - 1; i >= 0; i--)
        {
            bool isFixing = Array.BinarySearch(terms.Dates, dates[i]) >= 0;
            held[i] = held[i + 1] + (isFixing ? Forward(market, dates[i]) / count : 0);
        }

        var average = new Average(new(dates, (piece, _) => held[piece + 1]), held[0], terms.Past.Sum() / count);
        Reduction reduction = Reduce(terms.Type, terms.Strike, terms.Expiry, average, market);
        return terms.Dates[0] == 0 && last > 0
            ? reduction with
            {
                OnceFixed = OnSpot(average.Known + (market.Spot / count) - (terms.Strike ?? 0), market),
            }
            : reduction;
    }

    public static Reduction Of(ContinuousAsian asian, Market market)
    {
        double expiry = asian.Expiry;
        double life = asian.Elapsed + expiry;
        double[] dates = [.. market.ChangesUntil(expiry).Append(0).Append(expiry).Distinct().Order()];
        double[] held = new double[dates.Length];
        double HeldAt(int piece, double time)
        {
            double growth = market.Rate.Forward(dates[piece]) - market.Yield.Forward(dates[piece]);
            double forward = Forward(market, dates[piece]) * Math.Exp(growth * (time - dates[piece]));
            double left = dates[piece + 1] - time;
            return held[piece + 1] + (forward * left * MeanOfExponential(growth * left) / life);
        }

        held[^1] = asian.Strike is null ? -Forward(market, expiry) : 0;
        for (int piece = dates.Length - 2; piece >= 0; piece--)
        {
            held[piece] = HeldAt(piece, dates[piece]);
        }

        // An average over no time at all is today's spot.
        Average average =
            life > 0
                ? new(new(dates, HeldAt), held[0], asian.Elapsed / life * asian.RunningAverage)
                : new(new(dates, HeldAt), held[0] + 1, Known: 0);
        return Reduce(asian.Type, asian.Strike, expiry, average, market);
    }

    private static double Forward(Market market, double date) => Math.Exp(market.LogGrowth(0, date));

    /// <summary>(exp(x) − 1) / x. The framework's ExpM1 subtracts, and MathNet's keeps only seven digits.</summary>
    private static double MeanOfExponential(double x) => x == 0 ? 1 : Math.Exp(x / 2) * Math.Sinh(x / 2) / (x / 2);

    /// <summary>The variable z is a constant plus the cash that is already settled, over the spot.</summary>
    private static SpotDependence OnSpot(double settled, Market market) =>
        new(PowerOfScale: 1, Slope: -settled / market.Spot, Curvature: settled / market.Spot);

    private static Reduction Reduce(OptionType type, double? strike, double expiry, Average average, Market market)
    {
        double settled = average.Known - (strike ?? 0);
        double start = average.ToFix + (settled / market.Spot);
        double sign = strike is null ? -type.Sign() : type.Sign();
        double scale = market.Spot * Math.Exp(-market.Rate.Integral(0, expiry));
        if (average.Holding.Pieces > 0)
        {
            var equation = new AverageEquation(average.Holding, market.Variance, start, sign);
            return new(new AverageProblem(equation), scale) { OnSpot = OnSpot(settled, market) };
        }

        // With nothing left to fix, the payment is known. It is taken as a function of 1 + z less its start.
        var inTheMoney = new Payment(new(sign * (start - 1), Power: 0), new(sign, Power: 1));
        Claim payment = start == 0 ? Payment.Mean(inTheMoney, Payment.Nothing) : inTheMoney;
        var problem = new ClaimProblem(sign * start >= 0 ? payment : Payment.Nothing, new Market(1, 0, 0));
        return new(problem, scale)
        {
            OnSpot = new(PowerOfScale: 1, -settled / market.Spot, CurvatureOfLog(settled / market.Spot)),
        };
    }

    /// <summary>That of the log of 1 + z less its start, in the log of the spot.</summary>
    private static double CurvatureOfLog(double settled) => settled * (1 - settled);

    /// <param name="Holding">What is still to be fixed after each time.</param>
    /// <param name="ToFix">The same today, with today's fixing.</param>
    /// <param name="Known">The part of the average that the past has fixed, in money.</param>
    private sealed record Average(Holding Holding, double ToFix, double Known);
}
