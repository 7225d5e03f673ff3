namespace PdeBinaries.Markets;

/// <summary>
/// Interpolates a table of local volatilities. The cubic in log-price (slopes of Fritsch and Butland, 1984) never
/// overshoots the table, and its continuous slope keeps a grid solution's convergence regular.
/// </summary>
internal sealed class VolatilityGrid
{
    /// <summary>Volatilities, or their slopes, that differ by no more than this differ by rounding alone.</summary>
    private const double Rounding = 1e-13;

    private readonly double[] logSpots;
    private readonly double[][] values;
    private readonly double[][] slopes;

    public VolatilityGrid(
        IEnumerable<double> times,
        IEnumerable<double> spots,
        IEnumerable<IEnumerable<double>> volatilities
    )
    {
        Times = Require.Dates(times, "local_vol times");
        double[] prices = Require.NotEmpty(Require.Each(spots, "local_vol spots", Require.Positive), "local_vol spots");
        logSpots = [.. Require.Increasing(prices, "local_vol spots").Select(price => Math.Log(price))];
        values = [.. volatilities.Select(RequireRow)];
        Require.Count(values, "local_vol", Times.Length, "a row for each time");
        slopes = [.. values.Select(Slopes)];
    }

    private double[] Times { get; }

    /// <summary>
    /// The times at which the surface bends. A row on the straight line between two others is not one.
    /// </summary>
    public double[] BendTimes()
    {
        List<double> bends = [Times[0]];
        int start = 0;
        for (int row = 1; row < Times.Length; row++)
        {
            // The line is drawn from the last bend, so that small departures cannot add up.
            if (row == Times.Length - 1 || !IsOnLine(start, row, row + 1))
            {
                bends.Add(Times[row]);
                start = row;
            }
        }

        return [.. bends];
    }

    public double At(double spot, double time)
    {
        (int column, double spotFraction) = Locate(logSpots, Math.Log(spot));
        (int row, double timeFraction) = Locate(Times, time);
        double earlier = InRow(row, column, spotFraction);
        if (timeFraction == 0)
        {
            return earlier;
        }

        double later = InRow(row + 1, column, spotFraction);
        return earlier + (timeFraction * (later - earlier));
    }

    /// <summary>The node at or below a point, and how far on the point is. Beyond the axis, its end.</summary>
    private static (int Index, double Fraction) Locate(double[] axis, double point)
    {
        int found = Array.BinarySearch(axis, Math.Clamp(point, axis[0], axis[^1]));
        if (found >= 0)
        {
            return (found, 0);
        }

        int above = ~found;
        int below = above - 1;
        return (below, (point - axis[below]) / (axis[above] - axis[below]));
    }

    /// <summary>Whether a row's cubic is, but for rounding, the one between an earlier and a later row's.</summary>
    private bool IsOnLine(int earlier, int row, int later)
    {
        double share = (Times[row] - Times[earlier]) / (Times[later] - Times[earlier]);
        return Agrees(values) && Agrees(slopes);

        bool Agrees(double[][] table) =>
            Enumerable
                .Range(0, logSpots.Length)
                .All(i => Math.Abs(double.Lerp(table[earlier][i], table[later][i], share) - table[row][i]) <= Rounding);
    }

    private double[] RequireRow(IEnumerable<double> row) =>
        Require.Count(
            Require.Each(row, "local_vol", Require.Positive),
            "local_vol",
            logSpots.Length,
            "one for each spot"
        );

    /// <summary>The Hermite cubic, as its chord plus a bend, a fraction u of the way to the next column.</summary>
    private double InRow(int row, int column, double u)
    {
        double[] value = values[row];
        if (u == 0)
        {
            return value[column];
        }

        double[] slope = slopes[row];
        double width = logSpots[column + 1] - logSpots[column];
        double rise = value[column + 1] - value[column];
        double leftExcess = (width * slope[column]) - rise;
        double rightExcess = (width * slope[column + 1]) - rise;
        double bend = ((1 - u) * leftExcess) - (u * rightExcess);
        return value[column] + (u * (rise + ((1 - u) * bend)));
    }

    /// <summary>A weighted harmonic mean of the secants on either side; 0 at an extremum and at the ends.</summary>
    private double[] Slopes(double[] row)
    {
        double[] slope = new double[row.Length];
        for (int i = 1; i < row.Length - 1; i++)
        {
            double leftWidth = logSpots[i] - logSpots[i - 1];
            double rightWidth = logSpots[i + 1] - logSpots[i];
            double leftSecant = (row[i] - row[i - 1]) / leftWidth;
            double rightSecant = (row[i + 1] - row[i]) / rightWidth;
            if (leftSecant * rightSecant > 0)
            {
                double leftWeight = leftWidth + (2 * rightWidth);
                double rightWeight = rightWidth + (2 * leftWidth);
                slope[i] = 3 * (leftWidth + rightWidth) / ((leftWeight / leftSecant) + (rightWeight / rightSecant));
            }
        }

        return slope;
    }
}
