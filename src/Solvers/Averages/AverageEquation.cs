using PdeBinaries.Markets;

namespace PdeBinaries.Solvers.Averages;

/// <summary>
/// Večeř's equation (J. Comp. Finance 4, 2001), <c>u_t + ½ σ² (z - q(t))² u_zz = 0</c>, with <c>u = max(Sign z, 0)</c>
/// at the last fixing. Here z is the value of the average less the strike, with the share as the unit.
/// </summary>
/// <param name="Holding">The function q, which never rises.</param>
/// <param name="Variance">The forward variance, σ².</param>
/// <param name="Start">The value of z today.</param>
/// <param name="Sign">The side of 0 on which z is paid.</param>
internal sealed record AverageEquation(Holding Holding, TermStructure Variance, double Start, double Sign)
{
    /// <summary>The least standard deviation of z that a grid resolves.</summary>
    private const double LeastDeviation = 1e-10;

    /// <summary>Times at which each piece is sampled for the deviation of z.</summary>
    private const int Samples = 4;

    public double Life => Holding.Dates[^1];

    /// <summary>The variance of the log-price by the last fixing.</summary>
    public double TotalVariance => Variance.Integral(0, Life);

    /// <summary>The largest gap between z and q, while z stays at its start.</summary>
    public double WidestGap => Math.Max(Math.Abs(Holding.First - Start), Math.Abs(Holding.Last - Start));

    /// <summary>The standard deviation that z would have if its noise stayed what it is at one value.</summary>
    public double DeviationAt(double z)
    {
        double variance = 0;
        for (int sample = 0; sample < Samples; sample++)
        {
            Noise noise = Over(Life * sample / Samples, Life * (sample + 1) / Samples);
            variance += noise.Variance * noise.MeanSquareGap(z);
        }

        return Math.Sqrt(variance) + LeastDeviation;
    }

    /// <summary>The noise between two times. Within each piece q is taken at the middle.</summary>
    public Noise Over(double from, double to)
    {
        double[] dates = Holding.Dates;
        Noise all = default;
        for (int piece = Holding.PieceAfter(from); piece < Holding.Pieces && dates[piece] < to; piece++)
        {
            double start = Math.Max(from, dates[piece]);
            double end = Math.Min(to, dates[piece + 1]);
            all = all.With(Variance.Integral(start, end), Holding.At(piece, (start + end) / 2));
        }

        return all;
    }
}

/// <summary>The log-price's variance over a span of time, and the moments of q weighted by it.</summary>
internal readonly record struct Noise(double Variance, double Mean, double Spread)
{
    /// <summary>The mean of (z - q)².</summary>
    public double MeanSquareGap(double z) => ((z - Mean) * (z - Mean)) + Spread;

    /// <summary>The same with one more stretch of variance, over which q has one value.</summary>
    public Noise With(double variance, double holding)
    {
        if (variance <= 0)
        {
            return this;
        }

        double share = variance / (Variance + variance);
        double gap = holding - Mean;
        return new(Variance + variance, Mean + (share * gap), (1 - share) * (Spread + (share * gap * gap)));
    }
}
