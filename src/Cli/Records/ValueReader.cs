using System.Text;
using PdeBinaries.Markets;
using static System.FormattableString;

namespace PdeBinaries.Cli.Records;

/// <summary>Turns the text of one value into a number or a time, or refuses it under its field's name.</summary>
internal sealed class ValueReader(Conventions conventions)
{
    // From these on, a value without a percent sign is almost surely a percentage all the same.
    private const double ImplausibleVolatility = 5;
    private const double ImplausibleRate = 1;
    private const double ImplausibleRatio = 20;

    /// <summary>Under a heading that says %, a volatility below this was almost surely written as a decimal.</summary>
    private const double LeastPercentVolatility = 0.01;

    private const double DaysInWeek = 7;

    /// <summary>A century of days. As many months still end within the calendar.</summary>
    private const double MostCounted = 36_525;

    private const string DateExamples = "2026-03-16 or 16-Mar-2026";

    private Memo<Tenor?> Tenors => field ??= new(text => Tenor.TryParse(text, out Tenor tenor) ? tenor : null);

    public double Number(ReadOnlySpan<byte> text, FieldInfo field, Notation notation, bool isWholeList = false)
    {
        bool isPlain = Numeral.TryReadPlain(text, notation, out double value);
        if (isPlain && double.IsFinite(value) && IsPlausible(value, field.Kind))
        {
            return value;
        }

        return TypedNumber(Encoding.UTF8.GetString(text), field, notation, isWholeList);
    }

    /// <summary>A list's text with | between its items, if it was in brackets.</summary>
    public ReadOnlySpan<byte> List(ReadOnlySpan<byte> text)
    {
        string? unbracketed = ListText.MayBeBracketed(text)
            ? ListText.Unbracketed(Encoding.UTF8.GetString(text), conventions.MayUseDecimalCommas)
            : null;
        return unbracketed is null ? text : Encoding.UTF8.GetBytes(unbracketed);
    }

    /// <summary>A time given as years, a tenor or a calendar date.</summary>
    /// <param name="text">The value, or one item of a list.</param>
    /// <param name="field">The field that holds it.</param>
    /// <param name="notation">How it was written.</param>
    /// <param name="clock">The valuation's moment, if the trade has one.</param>
    /// <param name="usualTime">The time of day of a date that has none.</param>
    /// <param name="isWholeList">Whether it is all that a list holds.</param>
    public TradeTime Time(
        ReadOnlySpan<byte> text,
        FieldInfo field,
        Notation notation,
        in Clock? clock,
        ClockTime usualTime = default,
        bool isWholeList = false
    )
    {
        notation = notation with { Unit = notation.Unit.For(field) };
        if (WrittenDate.ReadIso(text) is { } isoDate)
        {
            return At(new(isoDate), clock, usualTime, text, field);
        }

        if (!Numeral.TryReadPlain(text, notation, out double number))
        {
            string typed = Encoding.UTF8.GetString(text);
            if (conventions.Moment(typed, field.Name, notation.Unit) is { } typedDate)
            {
                return At(typedDate, clock, usualTime, text, field);
            }

            if (Tenors[typed] is { } tenor)
            {
                return After(tenor, clock, usualTime, field);
            }

            if (!Numeral.Read(typed).IsNumber)
            {
                string zoneAdvice = typed.Contains(':') ? "; a time zone must be an offset, such as -05:00" : "";
                throw Refusal(
                    field,
                    typed,
                    $"is neither a number of years, a tenor such as 3M, nor a date such as {DateExamples}{zoneAdvice}"
                );
            }

            number = TypedNumber(typed, field, notation with { Unit = Unit.None }, isWholeList);
        }

        if (notation.Unit is not (Unit.None or Unit.DayFirst or Unit.MonthFirst))
        {
            return Counted(number, notation.Unit, clock, usualTime, field);
        }

        return Records.Moment.FromNumber(number, notation.CountsFrom1904) is { } date
            ? At(date, clock, usualTime, text, field)
            : new(number);
    }

    public Moment Moment(ReadOnlySpan<byte> text, FieldInfo field, Notation notation)
    {
        if (WrittenDate.ReadIso(text) is { } isoDate)
        {
            return new(isoDate);
        }

        Moment? moment = Numeral.TryReadPlain(text, Notation.Exact, out double number)
            ? Records.Moment.FromNumber(number, notation.CountsFrom1904)
            : conventions.Moment(Encoding.UTF8.GetString(text), field.Name, notation.Unit);
        return moment ?? throw Refusal(field, Encoding.UTF8.GetString(text), $"is not a date such as {DateExamples}");
    }

    private static TradeTime At(
        Moment moment,
        in Clock? clock,
        ClockTime usualTime,
        ReadOnlySpan<byte> text,
        FieldInfo field
    )
    {
        bool takesUsualTime = moment.IsBareDate && usualTime != default;
        return clock?.At(takesUsualTime ? moment with { Time = usualTime } : moment, field.Name)
            ?? throw Refusal(field, Encoding.UTF8.GetString(text), "is a calendar date, which needs valuation_date");
    }

    private static TradeTime After(Tenor tenor, Clock? clock, ClockTime usualTime, FieldInfo field)
    {
        if (clock is not { } now)
        {
            return new(tenor.Years, IsTenor: true);
        }

        DateOnly date = now.Calendar.After(now.Now.Date, tenor);
        return now.At(new(date, usualTime), field.Name) with { IsTenor = true };
    }

    /// <summary>
    /// A number under a heading that says days, weeks or months. Days are counted as they are, unrolled.
    /// </summary>
    private static TradeTime Counted(double count, Unit unit, Clock? clock, ClockTime usualTime, FieldInfo field)
    {
        bool isWholeMonths = unit == Unit.Months && double.IsInteger(count);
        if (!(count is >= 0 and <= MostCounted) || (unit is not (Unit.Days or Unit.Weeks) && !isWholeMonths))
        {
            throw Refusal(field, Invariant($"{count}"), $"is not a number of {$"{unit}".ToLowerInvariant()} to come");
        }

        if (isWholeMonths)
        {
            return After(new(Months: (int)count, Days: 0), clock, usualTime, field);
        }

        double days = unit == Unit.Weeks ? DaysInWeek * count : count;
        if (clock is not { } now)
        {
            return new(days * new Tenor(Months: 0, Days: 1).Years);
        }

        DateTime then = now.Now.Date.ToDateTime(now.Now.Time.OfDay).AddDays(days);
        return now.At(
            usualTime == default ? Records.Moment.Of(then) : new(DateOnly.FromDateTime(then), usualTime),
            field.Name
        );
    }

    private static bool IsPlausible(double value, FieldKind kind) =>
        kind switch
        {
            FieldKind.Volatility => value < ImplausibleVolatility,
            FieldKind.Rate => Math.Abs(value) < ImplausibleRate,
            FieldKind.Ratio => value < ImplausibleRatio,
            _ => true,
        };

    private static InvalidInputException Refusal(FieldInfo field, string text, string reason)
    {
        bool mayHaveWrongSeparator = field.HasItems && text.AsSpan().ContainsAny(",; ");
        string hint = mayHaveWrongSeparator ? "; a list's items are joined with |" : "";
        return new(field.Name, $"{Spelling.Quote(text)} {reason}{hint}");
    }

    private double TypedNumber(string text, FieldInfo field, Notation notation, bool isWholeList)
    {
        var numeral = Numeral.Read(text, implied: notation.Unit);
        double? reading = notation.IsExact ? numeral.WithPoint : conventions.Number(numeral, text, field, isWholeList);
        if (reading is not { } value || !double.IsFinite(value) || !(numeral.IsPercent || numeral.Unit.Fits(field)))
        {
            throw Refusal(field, text, "is not a finite number");
        }

        if (numeral.IsPercent && !field.TakesPercent)
        {
            throw Refusal(field, text, "cannot be a percentage; write the amount itself");
        }

        bool headingSaysPercent = notation.Unit == Unit.Percent && !text.Contains('%');
        if (headingSaysPercent && field.Kind == FieldKind.Volatility && value is > 0 and < LeastPercentVolatility)
        {
            const string Remedy = "put a percent sign in the cell, or take it out of the heading";
            throw Refusal(field, text, $"looks like a decimal, but its heading says %; {Remedy}");
        }

        if (numeral.Unit == Unit.None && !IsPlausible(value, field.Kind))
        {
            throw new InvalidInputException(
                field.Name,
                Invariant($"{value} looks like a percentage: write {value}% or {value / 100:G12} for that, ")
                    + Invariant($"or {value * 100:G12}% if you do mean {value}")
            );
        }

        return value;
    }
}
