using System.Buffers.Text;
using System.Globalization;
using System.Text.RegularExpressions;
using static System.FormattableString;

namespace PdeBinaries.Cli.Records;

/// <summary>
/// A number as people type it: with either decimal mark, grouped digits, a currency, or a unit such as % or k.
/// </summary>
/// <param name="WithPoint">Its value if the decimal mark is a point; null if it cannot be read so.</param>
/// <param name="WithComma">Its value if the decimal mark is a comma; null if it cannot be read so.</param>
/// <param name="Unit">The unit that scales it, which the values already allow for.</param>
internal readonly partial record struct Numeral(double? WithPoint, double? WithComma, Unit Unit)
{
    private const string Currency = "(?<currency>[A-Z]{3})";

    // A minus may come before or after a currency sign, or last; accountants write brackets in its place.
    private const string Prefix = $@"(?<open>\()?(?<sign>[-+])?(?:[$€£¥]|{Currency})? ?(?<sign>-)?";
    private const string Digits = "(?<digits>[0-9.,][0-9.,' ]{0,400}?)";
    private const string Exponent = "(?:[eE](?<exponent>[-+]?[0-9]{1,4}))?";
    private const string Suffix = $@" ?(?<unit>%|[A-Za-z]{{1,8}}?)??(?: ?[$€£¥]| {Currency})?(?<sign>-)?(?<close>\))?";

    // Whole parts such as 1,234,567, 12,34,567 and 1.234.567.
    private const string GroupedByCommas = "[1-9][0-9]{0,2}(?:[,' ][0-9]{3})+";
    private const string GroupedInLakhs = "[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}";
    private const string GroupedByPoints = "[1-9][0-9]{0,2}(?:[.' ][0-9]{3})+";

    /// <summary>Whether it can be read in some way.</summary>
    public bool IsNumber => WithPoint.HasValue || WithComma.HasValue;

    public bool IsPercent => Unit == Unit.Percent;

    /// <summary>The decimal mark that this number proves, if it can be read in one way only.</summary>
    public DecimalMark? Proves =>
        (WithPoint, WithComma) switch
        {
            (not null, null) => DecimalMark.Point,
            (null, not null) => DecimalMark.Comma,
            _ => null,
        };

    /// <summary>Reads the plain form quickly. It declines a typed 1.234, whose point may group thousands.</summary>
    public static bool TryReadPlain(ReadOnlySpan<byte> text, Notation notation, out double value)
    {
        if (!Utf8Parser.TryParse(text, out value, out int used) || used != text.Length)
        {
            return false;
        }

        return notation.Unit.Exponent() == 0 && (notation.IsExact || !PointMayGroupThousands(text));
    }

    /// <param name="text">What was typed.</param>
    /// <param name="implied">Its unit, if it has none of its own.</param>
    public static Numeral Read(string text, Unit implied = Unit.None) =>
        implied == Unit.None ? Known.Numerals[text] : Parse(text, implied);

    private static Numeral Parse(string text, Unit implied)
    {
        Match parts = Parts().Match(Spelling.Normalise(text));
        bool isBracketed = parts.Groups["open"].Success;
        bool bracketsMatch = isBracketed == parts.Groups["close"].Success;
        int signsAllowed = isBracketed ? 0 : 1;
        if (!parts.Success || !bracketsMatch || parts.Groups["sign"].Captures.Count > signsAllowed)
        {
            return default;
        }

        if (UnitOf(parts, implied) is not { } unit)
        {
            return default;
        }

        string sign = isBracketed ? "-" : parts.Groups["sign"].Value;
        string digits = parts.Groups["digits"].Value;
        Group writtenExponent = parts.Groups["exponent"];
        int exponent = writtenExponent.Success ? int.Parse(writtenExponent.ValueSpan, CultureInfo.InvariantCulture) : 0;

        // Moving the exponent, where dividing would round twice, makes 4.1% the very same number as 0.041.
        exponent += unit.Exponent();
        double? withPoint = PointForm().IsMatch(digits) ? Parse(sign, digits, '.', exponent) : null;
        double? withComma = CommaForm().IsMatch(digits) ? Parse(sign, digits, ',', exponent) : null;
        return new(withPoint, withComma, unit);
    }

    /// <summary>Null if a word beside the digits is neither a currency nor a scale.</summary>
    private static Unit? UnitOf(Match parts, Unit implied)
    {
        string word = parts.Groups["unit"].Value.ToLowerInvariant();
        string code = parts.Groups["currency"].Value.ToLowerInvariant();
        if (code.Length > 0 && !Units.IsCurrency(code))
        {
            // What looked like a currency may be a scale in capitals, as in 5 MIO.
            word += code;
        }

        if (word.Length == 0 || Units.IsCurrency(word))
        {
            return implied;
        }

        return Units.Named(word) is { } unit && unit.Exponent() != 0 ? unit : null;
    }

    /// <summary>Whether it has the form of anything from 1.234 to -123.456.</summary>
    private static bool PointMayGroupThousands(ReadOnlySpan<byte> text) =>
        text.Length is >= 5 and <= 8 && text[^4] == '.' && text[0] != '0';

    private static double Parse(string sign, string digits, char decimalMark, int exponent)
    {
        string ungrouped = string.Concat(digits.Where(letter => letter == decimalMark || char.IsAsciiDigit(letter)));
        string mantissa = ungrouped.Replace(decimalMark, '.');
        return double.Parse(Invariant($"{sign}{mantissa}e{exponent}"), CultureInfo.InvariantCulture);
    }

    [GeneratedRegex($"^{Prefix}{Digits}{Exponent}{Suffix}$")]
    private static partial Regex Parts();

    [GeneratedRegex($@"^(?:(?:[0-9]+|{GroupedByCommas}|{GroupedInLakhs})(?:\.[0-9]*)?|\.[0-9]+)$")]
    private static partial Regex PointForm();

    [GeneratedRegex($"^(?:(?:[0-9]+|{GroupedByPoints})(?:,[0-9]+)?|,[0-9]+)$")]
    private static partial Regex CommaForm();

    /// <summary>Kept apart so that a book of plain numbers does not pay to build it.</summary>
    private static class Known
    {
        public static readonly Memo<Numeral> Numerals = new(text => Parse(text, Unit.None));
    }
}
