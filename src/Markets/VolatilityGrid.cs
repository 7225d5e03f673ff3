namespace PdeBinaries.Markets;

/// <summary>
/// Interpolates a table of local volatilities. The cubic in log-price (slopes of Fritsch and Butland, 1984) never
/// overshoots the table, and its continuous slope keeps a grid solution's convergence regular.
/// </summary>
internal sealed class VolatilityGrid
{
    private readonly double[] logSpots;
    private readonly double[][] values;
    private readonly double[][] slopes;

    public VolatilityGrid(IEnumerable<double> times, IEnumerable<double> spots, IEnumerable<IEnumerable<double>> volatilities)
    {
        Times = Require.Dates(times, "local_vol times");
        double[] prices = Require.NotEmpty(Require.Each(spots, "local_vol spots", Require.Positive), "local_vol spots");
        logSpots = [.. Require.Increasing(prices, "local_vol spots").Select(price => Math.Log(price))];
        values = [.. volatilities.Select(row => Require.Count(Require.Each(row, "local_vol", Require.Positive), "local_vol", prices.Length, "one for each spot"))];
        Require.Count(values, "local_vol", Times.Length, "a row for each time");
        slopes = [.. values.Select(Slopes)];
    }

    public double[] Times { get; }

    public double At(double spot, double time)
    {
        (int column, double across) = Locate(logSpots, Math.Log(spot));
        (int row, double along) = Locate(Times, time);
        double early = InRow(row, column, across);
        return along == 0 ? early : early + (along * (InRow(row + 1, column, across) - early));
    }

    private static (int Index, double Fraction) Locate(double[] axis, double point)
    {
        int found = Array.BinarySearch(axis, Math.Clamp(point, axis[0], axis[^1]));
        return found >= 0 ? (found, 0) : (~found - 1, (point - axis[~found - 1]) / (axis[~found] - axis[~found - 1]));
    }

    private double InRow(int row, int column, double u)
    {
        double[] value = values[row], slope = slopes[row];
        if (u == 0)
        {
            return value[column];
        }

        double width = logSpots[column + 1] - logSpots[column], rise = value[column + 1] - value[column];
        double bend = ((1 - u) * ((width * slope[column]) - rise)) - (u * ((width * slope[column + 1]) - rise));
        return value[column] + (u * (rise + ((1 - u) * bend)));
    }

    private double[] Slopes(double[] row)
    {
        double[] slope = new double[row.Length];
        for (int i = 1; i < row.Length - 1; i++)
        {
            double below = logSpots[i] - logSpots[i - 1], above = logSpots[i + 1] - logSpots[i];
            double left = (row[i] - row[i - 1]) / below, right = (row[i + 1] - row[i]) / above;
            slope[i] = left * right > 0 ? 3 * (below + above) / (((below + (2 * above)) / left) + ((above + (2 * below)) / right)) : 0;
        }

        return slope;
    }
}
