using PdeBinaries.Markets;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Known moves of the state variable on known dates, each a connecting condition between two stages.</summary>
internal abstract class Jumps(double[] dates)
{
    /// <summary>The dates, in rising order.</summary>
    public double[] Dates { get; } = dates;

    /// <summary>
    /// The log-price from which paths start afresh, and the side of it (+1 above, -1 below) on which the jump leaves
    /// them all; null if the jump keeps the paths apart.
    /// </summary>
    public virtual (double Level, double Side)? Restart => null;

    /// <summary>
    /// Whether the paths are kept on that side at all times, by reflection, and not only on the dates.
    /// </summary>
    public virtual bool Reflects => false;

    /// <summary>A bound on the expected price after all the jumps, were there no drift.</summary>
    public virtual double BoundOnPrice(double price) => price;

    /// <summary>The log-price just after the jump on a date.</summary>
    public abstract double After(double x, double date);

    /// <summary>A value just before the jump on a date, from the value just after it.</summary>
    public abstract SpotFunction Before(SpotFunction after, double date);
}

/// <summary>The price drops by each dividend's fraction and then by its cash, but not below zero.</summary>
internal sealed class DividendDrops(Dividend[] dividends, double spot)
    : Jumps(Array.ConvertAll(dividends, dividend => dividend.Date))
{
    /// <summary>The cash paid on a date, as a fraction of today's spot; 0 if there is none.</summary>
    public double CashOn(double date) => On(date).Amount / spot;

    public override double After(double x, double date) => CashShifted.Shift(x + On(date).LogKept, -CashOn(date));

    public override SpotFunction Before(SpotFunction after, double date) =>
        LogShifted.Of(CashShifted.Of(after, -CashOn(date)), On(date).LogKept);

    private Dividend On(double date) =>
        Array.BinarySearch(Dates, date) is int index and >= 0 ? dividends[index] : default;
}
