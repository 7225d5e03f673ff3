namespace PdeBinaries.Analytic;

/// <summary>Logarithms that keep their digits.</summary>
internal static class Logarithm
{
    /// <summary>
    /// <c>ln(level / origin)</c>, to full relative accuracy however near the level is to the origin; minus infinity
    /// for a level of 0 or less.
    /// </summary>
    public static double OfRatio(double level, double origin)
    {
        double ratio = Math.Max(level, 0) / origin;
        bool isNearOne = ratio is > 0.5 and < 2;
        if (!isNearOne)
        {
            return Math.Log(ratio);
        }

        double lostInDivision = Math.FusedMultiplyAdd(-ratio, origin, level) / level;
        return Math.Log(ratio) + lostInDivision;
    }
}
