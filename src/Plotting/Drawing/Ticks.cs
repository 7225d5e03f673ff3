using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;
using static System.FormattableString;

namespace PdeBinaries.Plotting.Drawing;

/// <summary>Ticks whose labels do not depend on the machine's locale.</summary>
internal static class Ticks
{
    /// <summary>Rounding here hides the noise in a tick that should be zero.</summary>
    private const int MostDecimals = 14;

    // Between these sizes, a label's digits are grouped in thousands.
    private const double LeastGrouped = 1e5;
    private const double EndOfGrouped = 1e10;

    // An axis between these powers of ten is labelled with plain numbers.
    private const int LowestPlainDecade = -4;
    private const int HighestPlainDecade = 6;

    // The number of decades below which an axis has room for each kind of tick.
    private const double DecadesForEveryLabel = 0.8;
    private const double DecadesForPlainLabels = 3;
    private const double DecadesForPowerLabels = 2;
    private const double DecadesForMinorTicks = 6;

    private const int MostLabelledDecades = 9;

    public static string Label(double value)
    {
        // Adding zero turns -0 into 0.
        double rounded = Math.Round(value, MostDecimals) + 0.0;
        string format = Math.Abs(value) is >= LeastGrouped and < EndOfGrouped ? "N0" : "g7";
        return rounded.ToString(format, CultureInfo.InvariantCulture).Replace('-', '−');
    }

    public static ITickGenerator Linear() => new NumericAutomatic { LabelFormatter = Label, TickDensity = 0.7 };

    /// <summary>For an axis that holds logarithms to base ten.</summary>
    public static ITickGenerator Logarithmic(double low, double high)
    {
        double decades = high - low;
        int decadesPerLabel = (int)Math.Ceiling(decades / MostLabelledDecades);
        bool isPlain = low > LowestPlainDecade && high < HighestPlainDecade;
        bool labelsEveryDigit = decades < DecadesForEveryLabel;
        bool labelsOneTwoFive = decades < (isPlain ? DecadesForPlainLabels : DecadesForPowerLabels);
        var ticks = new NumericManual();
        for (int decade = (int)Math.Floor(low); decade <= high; decade++)
        {
            for (int digit = 1; digit < 10; digit++)
            {
                double position = decade + Math.Log10(digit);
                if (labelsEveryDigit || (labelsOneTwoFive && digit is 1 or 2 or 5))
                {
                    string label = isPlain
                        ? Label(digit * Math.Pow(10, decade))
                        : Invariant($"{digit}×10{Superscript(decade)}");
                    ticks.AddMajor(position, label);
                }
                else if (digit == 1 && decade % decadesPerLabel == 0)
                {
                    ticks.AddMajor(position, "10" + Superscript(decade));
                }
                else if (digit == 1 || decades < DecadesForMinorTicks)
                {
                    ticks.AddMinor(position);
                }
            }
        }

        return ticks;
    }

    private static string Superscript(int power) =>
        string.Concat(
            power.ToString(CultureInfo.InvariantCulture).Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0'])
        );
}
