using System.Globalization;

namespace PdeBinaries.Cli.Results;

/// <summary>Shows numbers to a person: the digits that mean something, and no exponent on an everyday amount.</summary>
internal static class TableNumbers
{
    /// <summary>Limits a number to twelve digits.</summary>
    private const double LeastRelativeError = 1e-11;

    /// <summary>A number that needs more decimals is shown with an exponent.</summary>
    private const int MostDecimals = 15;

    // From the first of these, six digits would need an exponent; from the second, whole numbers are not exact.
    private const double LeastShownWhole = 999_999.5;
    private const double LeastWithExponent = 1e15;

    private const string UsualFormat = "g6";
    private const string ErrorFormat = "0.0e+00";

    /// <summary>A number down to the place of its error's first digit, and to twelve digits at most.</summary>
    public static string SupportedDigits(double value, double error)
    {
        double resolution = Math.Max(error, Math.Abs(value) * LeastRelativeError);
        int decimals = resolution > 0 ? -DecimalExponent(resolution) : 0;
        string text = decimals > MostDecimals && value != 0 ? Scientific(value, decimals) : FixedPoint(value, decimals);
        bool showsZero = !text.AsSpan().ContainsAnyInRange('1', '9');
        return showsZero ? text.TrimStart('-') : text;
    }

    /// <summary>A number whose error is not known.</summary>
    public static string Plain(double number)
    {
        bool isLarge = Math.Abs(number) is >= LeastShownWhole and < LeastWithExponent;
        return number.ToString(isLarge ? "F0" : UsualFormat, CultureInfo.InvariantCulture);
    }

    /// <summary>Two digits of an error or a difference.</summary>
    public static string Error(double error) =>
        error == 0 ? "0" : error.ToString(ErrorFormat, CultureInfo.InvariantCulture);

    private static int DecimalExponent(double number) => (int)Math.Floor(Math.Log10(number));

    private static string Scientific(double value, int decimals)
    {
        int mantissaDecimals = Math.Max(0, decimals + DecimalExponent(Math.Abs(value)));
        return value.ToString($"0.{new string('0', mantissaDecimals)}e+0", CultureInfo.InvariantCulture);
    }

    /// <summary>Negative decimals round to tens, hundreds and so on.</summary>
    private static string FixedPoint(double value, int decimals)
    {
        double unit = Math.Pow(10, -decimals);
        double rounded = decimals < 0 ? Math.Round(value / unit) * unit : value;
        return rounded.ToString($"F{Math.Clamp(decimals, 0, MostDecimals)}", CultureInfo.InvariantCulture);
    }
}
