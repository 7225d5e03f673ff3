namespace PdeBinaries.Cli.Records;

/// <summary>A unit that changes what a number means.</summary>
internal enum Unit : byte
{
    None,
    Percent,
    BasisPoints,
    Thousands,
    Millions,
    Billions,
    Days,
    Weeks,
    Months,
}

/// <summary>Reads the unit of a heading, of a row of units, or after a number.</summary>
internal static class Units
{
    private const int CurrencyCodeLength = 3;

    /// <summary>Codes of ISO 4217, and a few others that markets use.</summary>
    private const string CurrencyCodes =
        "aed ars aud bdt bgn bhd brl btc cad chf clp cnh cny cop crc czk dkk dop dzd egp eth eur gbp gbx gel ghs hkd "
        + "hrk huf idr ils inr isk jod jpy kes krw kwd kzt lkr mad mur mxn myr ngn nok nzd omr pen php pkr pln qar "
        + "rmb ron rsd rub sar sek sgd thb tnd try twd tzs uah ugx usd uyu vnd xag xau xbt xof xpd xpt zar zmw";

    /// <summary>Words that say no more than a field already means.</summary>
    private const string HarmlessWords =
        "years year yrs yr y decimal pa p a per annum annual annualised annualized in cp c call put callput date "
        + "ccy lcy currency mid bid ask abs ref eod pts points units shares yyyy dd continuous cont number text";

    private static readonly HashSet<string> Currencies = [.. CurrencyCodes.Split(' ')];
    private static readonly HashSet<string> Harmless = [.. HarmlessWords.Split(' ')];

    /// <summary>The power of ten by which a unit scales a number.</summary>
    public static int Exponent(this Unit unit) =>
        unit switch
        {
            Unit.Percent => -2,
            Unit.BasisPoints => -4,
            Unit.Thousands => 3,
            Unit.Millions => 6,
            Unit.Billions => 9,
            _ => 0,
        };

    public static bool Fits(this Unit unit, FieldInfo field) =>
        unit switch
        {
            Unit.None => true,
            Unit.Percent or Unit.BasisPoints => field.TakesPercent,
            Unit.Days or Unit.Weeks or Unit.Months => field.Kind == FieldKind.Date,
            _ => field.Kind is FieldKind.Amount or FieldKind.Price,
        };

    public static bool HasPercentSign(string text) => text.AsSpan().ContainsAny('%', '\uFF05');

    public static bool IsCurrency(string word) => Currencies.Contains(word);

    /// <summary>The unit that one word in lower case names; null if it names none.</summary>
    public static Unit? Named(string word) =>
        word switch
        {
            "%" or "pct" or "percent" or "percentage" => Unit.Percent,
            "bp" or "bps" => Unit.BasisPoints,
            "k" or "000" or "000s" or "thousand" or "thousands" or "ths" or "tsd" => Unit.Thousands,
            "m" or "mm" or "mn" or "mio" or "mil" or "mln" or "million" or "millions" => Unit.Millions,
            "b" or "bn" or "bln" or "mrd" or "billion" or "billions" => Unit.Billions,
            "d" or "day" or "days" => Unit.Days,
            "w" or "week" or "weeks" => Unit.Weeks,
            "month" or "months" or "mths" => Unit.Months,
            _ => null,
        };

    /// <summary>The unit of a field that a text such as <c>(USD m)</c> gives; null if it cannot be read.</summary>
    public static Unit? Read(string text, FieldInfo field)
    {
        bool isDatePattern = field.Kind == FieldKind.Date && text.Contains("yy", StringComparison.OrdinalIgnoreCase);
        if (isDatePattern)
        {
            return Unit.None;
        }

        Unit? unit = field.Kind == FieldKind.Text && !HasPercentSign(text) ? Unit.None : Read(text);
        if (unit == Unit.Millions && field.Kind == FieldKind.Date)
        {
            return Unit.Months;
        }

        return unit?.Fits(field) == true ? unit : null;
    }

    /// <summary>The unit that a text gives, whatever the field; null if it cannot be read.</summary>
    public static Unit? Read(string text)
    {
        IEnumerable<string> words = Spelling.Words(text.Replace("000s", "000", StringComparison.Ordinal));
        Unit?[] units =
        [
            .. words
                .Select(WithoutCurrency)
                .Where(word => word.Length > 0 && !Harmless.Contains(word))
                .Concat(HasPercentSign(text) ? ["%"] : [])
                .Select(Named)
                .Distinct(),
        ];
        return units switch
        {
            [] => Unit.None,
            [var only] => only,
            _ => null,
        };
    }

    /// <summary>The k of kEUR, and the m of USDm.</summary>
    private static string WithoutCurrency(string word)
    {
        if (word.Length < CurrencyCodeLength)
        {
            return word;
        }

        if (IsCurrency(word[..CurrencyCodeLength]))
        {
            return word[CurrencyCodeLength..];
        }

        return IsCurrency(word[^CurrencyCodeLength..]) ? word[..^CurrencyCodeLength] : word;
    }
}
