using PdeBinaries.Markets;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>The coefficients of <c>V_t + Diffusion V_xx + Drift V_x - Rate V = 0</c>, in log-price.</summary>
internal readonly record struct Coefficients(double Diffusion, double Drift, double Rate)
{
    /// <summary>How fast the value of price^power grows, going back in time.</summary>
    public double Growth(double power) => (power * ((Diffusion * power) + Drift)) - Rate;

    public double Deviation(double length) => Math.Sqrt(2 * Diffusion * length);
}

/// <summary>Dates on which a price below (Sign +1) or above (Sign -1) a level is moved to it. A lookback's extreme over the price moves so.</summary>
internal sealed record Ratchet(double[] Dates, double Sign, double Level);

/// <summary>How the price moves up to a horizon: the PDE's coefficients, and the jumps between its stages.</summary>
internal sealed class Dynamics(Market market, double horizon, Ratchet? ratchet = null)
{
    public Market Market { get; } = market;

    public double Horizon { get; } = horizon;

    public Ratchet? Ratchet { get; } = ratchet;

    public bool IsEscrowed { get; } = market.DividendModel == DividendModel.Escrowed && !market.DividendsUntil(horizon).IsEmpty;

    public double[] JumpDates { get; } = ratchet?.Dates ?? DatesOf(market.DividendsUntil(horizon));

    /// <summary>Whether the price can be absorbed at zero, or come near enough to it that a grid must stop short.</summary>
    public bool CanReachZero => !Market.IsLognormal || (Ratchet is null && !IsEscrowed && JumpDates.Length > 0);

    public double LogOf(double price) => Math.Log(price / Market.Spot);

    /// <summary>The escrowed dividends still to come after a time, as a fraction of today's spot.</summary>
    public double Escrow(double time) => IsEscrowed ? Market.DividendValue(time, Horizon) / Market.Spot : 0;

    /// <summary>The dividend on a date, as a fraction of today's spot.</summary>
    public double DividendOn(double date) =>
        Ratchet is null && Array.BinarySearch(JumpDates, date) is >= 0 and int index ? Market.DividendsUntil(Horizon)[index].Amount / Market.Spot : 0;

    public bool JumpsOn(double date) => JumpDates.Length > 0 && Array.BinarySearch(JumpDates, date) >= 0;

    /// <summary>The mean coefficients of a lognormal price over an interval.</summary>
    public Coefficients Mean(double from, double to)
    {
        double scale = 1 / (to - from), rate = Market.Rate.Integral(from, to) * scale, diffusion = Market.Variance.Integral(from, to) * scale / 2;
        return new(diffusion, rate - (Market.Yield.Integral(from, to) * scale) - diffusion, rate);
    }

    /// <summary>The coefficients at a log-price just after a time, given <see cref="Escrow"/> then.</summary>
    public Coefficients At(double x, double time, double escrow)
    {
        double rate = Market.Rate.Forward(time), price = Market.IsLognormal && escrow == 0 ? 1 : Math.Exp(x), risky = 1 - (escrow / price);
        double diffusion = Market.LocalVariance(Market.Spot * price, time) * risky * risky / 2;
        return new(diffusion, rate - (Market.Yield.Forward(time) * risky) - diffusion, rate);
    }

    /// <summary>The first jump after a time, or a limit if that comes first.</summary>
    public double NextJump(double time, double limit) => Next(JumpDates, time, limit);

    /// <summary>The first time after another at which a coefficient jumps or bends, or a limit if that comes first.</summary>
    public double NextKnot(double time, double limit) =>
        Next(Market.LocalVolatility is { } surface ? surface.Knots : Market.Variance.Knots, time, Next(Market.Rate.Knots, time, Next(Market.Yield.Knots, time, limit)));

    /// <summary>The log-price just after the jump on a date.</summary>
    public double Jump(double x, double date) => Ratchet is { } clamp
        ? clamp.Sign * Math.Max(clamp.Sign * x, clamp.Sign * LogOf(clamp.Level))
        : CashShifted.Shift(x, -DividendOn(date));

    /// <summary>A value just before the jump on a date, from the value just after it.</summary>
    public SpotFunction BeforeJump(SpotFunction after, double date)
    {
        if (Ratchet is not { } clamp)
        {
            return CashShifted.Of(after, -DividendOn(date));
        }

        double level = LogOf(clamp.Level);
        LocalValue there = after.At(level);
        var moved = new ConstantFunction(new(there.Value, Error: there.Error));
        return clamp.Sign > 0 ? new Spliced(level, moved, after, true) : new Spliced(level, after, moved, false);
    }

    private static double[] DatesOf(ReadOnlySpan<Dividend> dividends) => dividends.IsEmpty ? [] : Array.ConvertAll(dividends.ToArray(), dividend => dividend.Date);

    private static double Next(ReadOnlySpan<double> dates, double time, double limit)
    {
        int found = dates.IsEmpty ? -1 : dates.BinarySearch(time), next = found >= 0 ? found + 1 : ~found;
        return next < dates.Length ? Math.Min(dates[next], limit) : limit;
    }
}
