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

    // The order of a date, from a pattern such as dd/mm/yyyy.
    DayFirst,
    MonthFirst,
}

/// <summary>Reads the unit of a heading, of a row of units, or after a number.</summary>
internal static class Units
{
    private const int CurrencyCodeLength = 3;

    /// <summary>The codes of ISO 4217, and a few others that markets use.</summary>
    private const string CurrencyCodes =
        "aed afn all amd ang aoa ars aud awg azn bam bbd bdt bgn bhd bif bmd bnd bob brl bsd btn bwp byn bzd cad cdf "
        + "chf clf clp cny cop crc cup cve czk djf dkk dop dzd egp ern etb eur fjd fkp gbp gel ghs gip gmd gnf gtq gyd "
        + "hkd hnl hrk htg huf idr ils inr iqd irr isk jmd jod jpy kes kgs khr kmf kpw krw kwd kyd kzt lak lbp lkr lrd "
        + "lsl lyd mad mdl mga mkd mmk mnt mop mru mur mvr mwk mxn myr mzn nad ngn nio nok npr nzd omr pab pen pgk php "
        + "pkr pln pyg qar ron rsd rub rwf sar sbd scr sdg sek sgd shp sle sos srd ssp stn syp szl thb tjs tmt tnd top "
        + "try ttd twd tzs uah ugx usd uyu uzs ves vnd vuv wst xaf xag xau xcd xdr xof xpd xpf xpt yer zar zmw zwg "
        + "btc cnh eth gbx nis rmb xbt";

    /// <summary>Words that say no more than a field already means.</summary>
    private const string HarmlessWords =
        "years year yrs yr y decimal pa per annum ann annual annualised annualized continuous cont in to cp callput "
        + "date ccy lcy currency mid bid ask abs ref eod units shares lots contracts number text";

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

    /// <summary>M is millions of an amount, but months of a time.</summary>
    public static Unit For(this Unit unit, FieldInfo field) =>
        unit == Unit.Millions && field.Kind == FieldKind.Date ? Unit.Months : unit;

    public static bool Fits(this Unit unit, FieldInfo field) =>
        unit switch
        {
            Unit.None => true,
            Unit.Percent or Unit.BasisPoints => field.TakesPercent,
            >= Unit.Days => field.Kind == FieldKind.Date,
            _ => field.Kind is FieldKind.Amount or FieldKind.Price,
        };

    public static bool HasPercentSign(string text) => text.AsSpan().ContainsAny('%', '\uFF05');

    /// <summary>GBp is not read as a currency, since the other columns may be in pounds.</summary>
    public static bool SaysPence(string text) => text.Contains("GBp", StringComparison.Ordinal);

    public static bool IsCurrency(string word) => Currencies.Contains(word);

    /// <summary>Whether a word in lower case is a unit, a currency, or the two joined.</summary>
    public static bool IsUnit(string word) =>
        WithoutCurrency(word) is var rest && (rest.Length == 0 || Named(rest) is not null);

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
        string folded = Spelling.Fold(text);
        if (field.Kind == FieldKind.Date && folded.Contains("yy", StringComparison.Ordinal))
        {
            return OrderOfPattern(folded);
        }

        bool isIndexPoints = field.Kind == FieldKind.Price && (folded is "pts" or "points");
        bool isFreeText = field.Kind == FieldKind.Text && !HasPercentSign(text);
        Unit? unit = isIndexPoints || isFreeText ? Unit.None : Read(text);
        return unit?.For(field) is { } meant && meant.Fits(field) ? meant : null;
    }

    /// <summary>The unit that a text gives, whatever the field; null if it cannot be read.</summary>
    public static Unit? Read(string text)
    {
        if (SaysPence(text))
        {
            return null;
        }

        string joined = text.Replace("000s", "000", StringComparison.Ordinal)
            .Replace("p.a", "pa", StringComparison.OrdinalIgnoreCase);
        IEnumerable<string> words = Spelling.Words(joined);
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

    /// <summary>Null for a short year first, as in yy/mm/dd, which no date is read as.</summary>
    private static Unit? OrderOfPattern(string pattern) =>
        pattern switch
        {
            ['d', ..] => Unit.DayFirst,
            ['m', ..] => Unit.MonthFirst,
            ['y', 'y', not 'y', ..] => null,
            _ => Unit.None,
        };

    /// <summary>Nothing of EUR, the k of kEUR and the m of USDm; any other word whole.</summary>
    private static string WithoutCurrency(string word)
    {
        if (word.Length <= CurrencyCodeLength)
        {
            return IsCurrency(word) ? "" : word;
        }

        string after = word[CurrencyCodeLength..];
        string before = word[..^CurrencyCodeLength];
        if (IsCurrency(word[..CurrencyCodeLength]) && Named(after)?.Exponent() > 0)
        {
            return after;
        }

        return IsCurrency(word[^CurrencyCodeLength..]) && Named(before)?.Exponent() > 0 ? before : word;
    }
}
