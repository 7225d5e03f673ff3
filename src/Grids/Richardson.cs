namespace PdeBinaries.Grids;

/// <summary>
/// Richardson extrapolation. If a result on spacing h is <c>v + a h^p + b h^q + ...</c>, results on several spacings
/// combine into one from which the terms of known order have cancelled.
/// </summary>
internal static class Richardson
{
    private const int MostResults = 8;

    /// <summary>Cancels the error of one order, from results whose spacings differ by a ratio.</summary>
    public static double Extrapolate(double coarse, double fine, double ratio, double order = 2) =>
        Extrapolate([ratio, 1], [coarse, fine], [order]);

    /// <summary>Cancels the errors of several orders, by the E-algorithm (Brezinski, Numer. Math. 35, 1980).</summary>
    /// <param name="spacings">The spacings, in any one unit.</param>
    /// <param name="values">The result on each.</param>
    /// <param name="orders">The orders to cancel, one fewer than the results.</param>
    public static double Extrapolate(
        ReadOnlySpan<double> spacings,
        ReadOnlySpan<double> values,
        ReadOnlySpan<double> orders
    )
    {
        int count = values.Length;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MostResults);

        // Row k of the table holds h^orders[k] on each spacing, and the last row holds the results.
        Span<double> table = stackalloc double[count * count];
        for (int k = 0; k < orders.Length; k++)
        {
            for (int i = 0; i < count; i++)
            {
                table[(k * count) + i] = Power(spacings[i], orders[k]);
            }
        }

        values.CopyTo(table[^count..]);
        for (int k = 0; k < orders.Length; k++)
        {
            Cancel(table[(k * count)..], count, firstColumn: k + 1);
        }

        return table[^1];
    }

    /// <summary>The weight that each result has in the extrapolation.</summary>
    public static double[] Weights(ReadOnlySpan<double> spacings, ReadOnlySpan<double> orders)
    {
        double[] weights = new double[spacings.Length];
        Span<double> unit = stackalloc double[spacings.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            unit.Clear();
            unit[i] = 1;
            weights[i] = Extrapolate(spacings, unit, orders);
        }

        return weights;
    }

    // The usual cases spare a call that would cost more than all the rest.
    private static double Power(double spacing, double order) =>
        order == 2 || spacing == 1 ? spacing * spacing : Math.Pow(spacing, order);

    /// <summary>Combines each column with the one before it, in the proportion that makes the first row zero.</summary>
    private static void Cancel(Span<double> rows, int columns, int firstColumn)
    {
        for (int column = columns - 1; column >= firstColumn; column--)
        {
            double gain = rows[column] / (rows[column - 1] - rows[column]);
            for (int cell = column + columns; cell < rows.Length; cell += columns)
            {
                rows[cell] += gain * (rows[cell] - rows[cell - 1]);
            }
        }
    }
}
