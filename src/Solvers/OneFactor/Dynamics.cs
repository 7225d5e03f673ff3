using PdeBinaries.Markets;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>
/// How the price moves up to a horizon: the PDE's coefficients in x = ln(price / today's spot), and the jumps between
/// its stages.
/// </summary>
internal sealed class Dynamics
{
    /// <summary>The times at which a local volatility is sampled for its mean.</summary>
    private const int VolatilitySamples = 64;

    private readonly DividendDrops? dividends;

    /// <param name="market">The market.</param>
    /// <param name="horizon">The last date that matters.</param>
    /// <param name="jumps">Jumps in place of the market's dividends.</param>
    public Dynamics(Market market, double horizon, Jumps? jumps = null)
    {
        ReadOnlySpan<Dividend> paid = market.DividendsUntil(horizon);
        dividends = jumps is null && !paid.IsEmpty ? new(paid.ToArray(), market.Spot) : null;
        Market = market;
        Horizon = horizon;
        Jumps = jumps ?? dividends;
        JumpDates = Jumps?.Dates ?? [];
        IsEscrowed = dividends is not null && market.DividendModel == DividendModel.Escrowed;
    }

    public Market Market { get; }

    public double Horizon { get; }

    public Jumps? Jumps { get; }

    public double[] JumpDates { get; }

    /// <summary>Whether only the price less the value of its dividends, its risky part, has volatility.</summary>
    public bool IsEscrowed { get; }

    /// <summary>The dates on which the risky part jumps. Escrowed dividends come out of the other part.</summary>
    public double[] RiskyJumpDates => IsEscrowed ? [] : JumpDates;

    /// <summary>Whether the price can be absorbed at zero, or come so near that a grid must stop short.</summary>
    public bool CanReachZero =>
        !Market.IsLognormal || (dividends is not null && !IsEscrowed && Market.PaysCashUntil(Horizon));

    /// <summary>
    /// The log-price at which paths are reflected, and the side that they keep to; null if there is none.
    /// </summary>
    public (double Level, double Side)? Wall => Jumps is { Reflects: true } ? Jumps.Restart : null;

    public double LogOf(double price) => Math.Log(price / Market.Spot);

    /// <summary>The escrowed dividends still to come after a time, as a fraction of today's spot.</summary>
    public double Escrow(double time) => IsEscrowed ? Market.DividendValue(time, Horizon) / Market.Spot : 0;

    /// <summary>The same, with the dividend of that very date if it is still to come.</summary>
    public double Escrow(double time, bool beforeJump) =>
        IsEscrowed && beforeJump ? Escrow(time) + dividends!.CashOn(time) : Escrow(time);

    public bool JumpsOn(double date) => JumpDates.Length > 0 && Array.BinarySearch(JumpDates, date) >= 0;

    /// <summary>How many of the <see cref="RiskyJumpDates"/> have passed at a time.</summary>
    public int RiskyJumpsPassed(double time, bool beforeJump)
    {
        if (RiskyJumpDates.Length == 0)
        {
            return 0;
        }

        int found = Array.BinarySearch(JumpDates, time);
        if (found < 0)
        {
            return ~found;
        }

        return beforeJump ? found : found + 1;
    }

    /// <summary>The integral of the rate less the yield.</summary>
    public double Carry(double from, double to) => Market.Rate.Integral(from, to) - Market.Yield.Integral(from, to);

    /// <summary>The mean coefficients of a lognormal price over an interval.</summary>
    public Coefficients Mean(double from, double to)
    {
        double perYear = 1 / (to - from);
        double rate = Market.Rate.Integral(from, to) * perYear;
        double yield = Market.Yield.Integral(from, to) * perYear;
        double diffusion = Market.Variance.Integral(from, to) * perYear / 2;
        return new(diffusion, rate - yield - diffusion, rate);
    }

    /// <summary>The coefficients at a log-price just after a time, given the escrow then.</summary>
    public Coefficients At(double x, double time, double escrow)
    {
        bool dependsOnPrice = !Market.IsLognormal || escrow != 0;
        double price = dependsOnPrice ? Math.Exp(x) : 1;
        double riskyShare = 1 - (escrow / price);
        double rate = Market.Rate.Forward(time);
        double diffusion = Market.LocalVariance(Market.Spot * price, time) * riskyShare * riskyShare / 2;
        double ofQuanto = Market.LocalQuantoLoading is var loading and not 0 ? loading * Math.Sqrt(2 * diffusion) : 0;
        return new(diffusion, rate - (Market.Yield.Forward(time) * riskyShare) - ofQuanto - diffusion, rate);
    }

    /// <summary>The coefficients at a log-price today.</summary>
    public Coefficients Today(double x) => At(x, 0, Escrow(0));

    /// <summary>The standard deviation of the log-price by the horizon, along the likeliest paths.</summary>
    public double Deviation()
    {
        if (Market.LocalVolatility is null)
        {
            return Math.Sqrt(Market.Variance.Integral(0, Horizon));
        }

        double sum = 0;
        for (int i = 0; i < VolatilitySamples; i++)
        {
            double time = (i + 0.5) / VolatilitySamples * Horizon;
            double atSpot = At(0, time, 0).Diffusion;
            double atForward = At(Carry(0, time), time, 0).Diffusion;
            sum += 2 * Math.Max(atSpot, atForward);
        }

        return Math.Sqrt(sum / VolatilitySamples * Horizon);
    }

    /// <summary>The first jump after a time, or a limit if that comes first.</summary>
    public double NextJump(double time, double limit) => Next(JumpDates, time, limit);

    /// <summary>The first later time at which a coefficient jumps or bends, or a limit if that comes first.</summary>
    public double NextKnot(double time, double limit)
    {
        double next = Next(Market.Yield.Knots, time, limit);
        next = Next(Market.Rate.Knots, time, next);
        return Next(Market.LocalVolatility is { } surface ? surface.Knots : Market.Variance.Knots, time, next);
    }

    /// <summary>The first jump or knot after a time, or a limit if that comes first.</summary>
    public double NextChange(double time, double limit) => NextKnot(time, NextJump(time, limit));

    private static double Next(ReadOnlySpan<double> dates, double time, double limit)
    {
        if (dates.IsEmpty)
        {
            return limit;
        }

        int found = dates.BinarySearch(time);
        int next = found >= 0 ? found + 1 : ~found;
        return next < dates.Length ? Math.Min(dates[next], limit) : limit;
    }
}
