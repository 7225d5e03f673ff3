using static System.FormattableString;

namespace PdeBinaries.Markets;

/// <summary>A volatility that depends on the asset's price and on time.</summary>
public sealed class LocalVolatility
{
    private readonly Func<double, double, double> volatility;

    private LocalVolatility(Func<double, double, double> volatility, double[] knots)
    {
        this.volatility = volatility;
        Knots = knots;
    }

    /// <summary>The dates at which the surface may jump or bend in time.</summary>
    internal double[] Knots { get; }

    /// <summary>
    /// Any function of the price and of the time in years. It must be continuous in the price and safe to call from any
    /// thread.
    /// </summary>
    /// <param name="volatility">The volatility at (price, time).</param>
    /// <param name="dates">
    /// The times at which the function jumps or bends, if any, so that time grids can land on them.
    /// </param>
    public static LocalVolatility FromFunction(
        Func<double, double, double> volatility,
        IEnumerable<double>? dates = null
    )
    {
        ArgumentNullException.ThrowIfNull(volatility);
        double[] knots = Require.Each(dates ?? [], "local_vol dates", Require.Date);
        return new(volatility, Require.Increasing(knots, "local_vol dates"));
    }

    /// <summary>
    /// A grid of values: linear in time, a monotone cubic in the log of the price, and flat beyond the grid.
    /// </summary>
    /// <param name="times">Increasing times, in years from today.</param>
    /// <param name="spots">Increasing prices.</param>
    /// <param name="volatilities">A row for each time, with a value for each price.</param>
    public static LocalVolatility FromGrid(
        IEnumerable<double> times,
        IEnumerable<double> spots,
        IEnumerable<IEnumerable<double>> volatilities
    )
    {
        var grid = new VolatilityGrid(times, spots, volatilities);
        return new(grid.At, grid.BendTimes());
    }

    /// <summary>The volatility at a price and a time.</summary>
    /// <exception cref="InvalidInputException">The function gave a negative or non-finite value.</exception>
    public double At(double spot, double time)
    {
        double value = volatility(spot, time);
        if (value < 0 || !double.IsFinite(value))
        {
            throw new InvalidInputException(
                "local_vol",
                Invariant($"must be finite and not negative, but is {value} at price {spot} and time {time}")
            );
        }

        return value;
    }

    /// <summary>The same surface with every volatility moved by the same amount.</summary>
    internal LocalVolatility Shift(double amount) => new((spot, time) => At(spot, time) + amount, Knots);
}
