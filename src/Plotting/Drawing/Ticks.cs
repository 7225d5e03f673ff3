using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace PdeBinaries.Plotting.Drawing;

/// <summary>Ticks whose labels do not depend on the machine's locale.</summary>
internal static class Ticks
{
    public static string Label(double value) =>
        (Math.Round(value, 14) + 0.0).ToString(Math.Abs(value) is >= 1e5 and < 1e10 ? "N0" : "g7", CultureInfo.InvariantCulture).Replace('-', '−');

    public static ITickGenerator Linear() => new NumericAutomatic { LabelFormatter = Label, TickDensity = 0.7 };

    /// <summary>For an axis that holds logarithms to base ten.</summary>
    public static ITickGenerator Logarithmic(double low, double high)
    {
        var ticks = new NumericManual();
        int stride = (int)Math.Ceiling((high - low) / 9);
        bool plain = low > -4 && high < 6;
        for (int decade = (int)Math.Floor(low); decade <= high; decade++)
        {
            for (int digit = 1; digit < 10; digit++)
            {
                double position = decade + Math.Log10(digit);
                if (high - low < 0.8 || (high - low < (plain ? 3 : 2) && digit is 1 or 2 or 5))
                {
                    ticks.AddMajor(position, plain ? Label(digit * Math.Pow(10, decade)) : FormattableString.Invariant($"{digit}×10{Raised(decade)}"));
                }
                else if (digit == 1 && decade % stride == 0)
                {
                    ticks.AddMajor(position, "10" + Raised(decade));
                }
                else if (digit == 1 || high - low < 6)
                {
                    ticks.AddMinor(position);
                }
            }
        }

        return ticks;
    }

    private static string Raised(int power) =>
        string.Concat(power.ToString(CultureInfo.InvariantCulture).Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
}
