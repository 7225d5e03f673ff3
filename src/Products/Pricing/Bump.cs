namespace PdeBinaries.Products;

/// <summary>
/// Greeks by bumping an input. Each engine says how far to bump, and gives the price's change for a bump of any size;
/// the differences are all here.
/// </summary>
internal static class Bump
{
    /// <summary>First order, from one revaluation. It suits a tiny bump on a grid, whose own error cancels.</summary>
    public static double Forward(Func<double, double> change, double size) => change(size) / size;

    /// <summary>Second order, and upwards only, since a volatility or a rate of zero is where methods end.</summary>
    public static double ForwardTwice(Func<double, double> change, double size) =>
        ((4 * change(size)) - change(2 * size)) / (2 * size);

    /// <summary>Second order if the two bumps are equal. The function may be the price itself, or its change.</summary>
    public static double Central(Func<double, double> price, double up, double down) =>
        (price(up) - price(-down)) / (up + down);

    /// <summary>The first and second derivatives, from one bump each way.</summary>
    public static (double Slope, double Curvature) BothWays(Func<double, double> change, double size)
    {
        double up = change(size);
        double down = change(-size);
        return ((up - down) / (2 * size), (up + down) / size / size);
    }
}
