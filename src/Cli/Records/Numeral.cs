using System.Buffers.Text;
using System.Globalization;
using System.Text.RegularExpressions;

namespace PdeBinaries.Cli.Records;

/// <summary>A number as people type it: with either decimal mark, grouped digits, a currency sign or a percent sign.</summary>
/// <param name="WithPoint">Its value if the decimal mark is a point; null if it cannot be read so.</param>
/// <param name="WithComma">Its value if the decimal mark is a comma; null if it cannot be read so.</param>
/// <param name="IsPercent">Whether it had a percent sign, which the values already allow for.</param>
internal readonly partial record struct Numeral(double? WithPoint, double? WithComma, bool IsPercent)
{
    /// <summary>The decimal mark that this number proves, if it can be read in one way only.</summary>
    public DecimalMark? Proves => WithPoint.HasValue == WithComma.HasValue ? null : WithPoint.HasValue ? DecimalMark.Point : DecimalMark.Comma;

    /// <summary>Reads the plain form quickly. It declines 1.234 when typed, which is over a thousand to some.</summary>
    public static bool TryReadPlain(ReadOnlySpan<byte> text, Notation notation, out double value) =>
        Utf8Parser.TryParse(text, out value, out int used) && used == text.Length
        && (notation == Notation.Exact || (notation == Notation.Typed && (text.Length is < 5 or > 8 || text[^4] != '.' || text[0] == '0')));

    public static Numeral Read(string text)
    {
        Match parts = Parts().Match(Spelling.Narrow(text));
        bool bracketed = parts.Groups["open"].Success;
        int signs = parts.Groups["sign"].Captures.Count + (bracketed ? 1 : 0);
        if (!parts.Success || bracketed != parts.Groups["close"].Success || signs > 1)
        {
            return default;
        }

        bool percent = parts.Groups["percent"].Success;
        string digits = parts.Groups["digits"].Value, sign = bracketed ? "-" : parts.Groups["sign"].Value;

        // Moving the exponent, where dividing would round twice, makes 4.1% the very same number as 0.041.
        int exponent = (parts.Groups["exponent"].Success ? int.Parse(parts.Groups["exponent"].ValueSpan, CultureInfo.InvariantCulture) : 0) - (percent ? 2 : 0);
        double? Value(Regex form, char mark) => form.IsMatch(digits)
            ? double.Parse(FormattableString.Invariant($"{sign}{string.Concat(digits.Where(c => c == mark || char.IsAsciiDigit(c))).Replace(mark, '.')}e{exponent}"), CultureInfo.InvariantCulture)
            : null;
        return new(Value(PointForm(), '.'), Value(CommaForm(), ','), percent);
    }

    [GeneratedRegex(@"^(?<open>\()?(?<sign>[-+])?[$€£¥]? ?(?<sign>-)?(?<digits>[0-9.,][0-9.,' ]{0,400}?)(?:[eE](?<exponent>[-+]?[0-9]{1,4}))? ?(?:(?<percent>%)|[$€£¥])?(?<sign>-)?(?<close>\))?$")]
    private static partial Regex Parts();

    [GeneratedRegex(@"^(?:(?:[0-9]+|[1-9][0-9]{0,2}(?:[,' ][0-9]{3})+|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3})(?:\.[0-9]*)?|\.[0-9]+)$")]
    private static partial Regex PointForm();

    [GeneratedRegex(@"^(?:(?:[0-9]+|[1-9][0-9]{0,2}(?:[.' ][0-9]{3})+)(?:,[0-9]+)?|,[0-9]+)$")]
    private static partial Regex CommaForm();
}
