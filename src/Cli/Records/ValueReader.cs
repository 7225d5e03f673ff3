using System.Text;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.Records;

/// <summary>Turns the text of one value into a number or a time, or refuses it under its field's name.</summary>
internal sealed class ValueReader(Conventions conventions)
{
    /// <summary>From these on, a value without a percent sign is almost surely a percentage all the same.</summary>
    private const double ImplausibleVolatility = 5, ImplausibleRate = 1;

    public double Number(ReadOnlySpan<byte> text, FieldInfo field, Notation notation, bool wholeList = false) =>
        Numeral.TryReadPlain(text, notation, out double value) && double.IsFinite(value) && IsPlausible(value, field.Kind)
            ? value
            : TypedNumber(Encoding.UTF8.GetString(text), field, notation, wholeList);

    /// <summary>Years from today, given as such or as a calendar date.</summary>
    public double Time(ReadOnlySpan<byte> text, FieldInfo field, Notation notation, ValuationDate? today, bool wholeList = false)
    {
        DateOnly? date = WrittenDate.ReadIso(text);
        if (date is null)
        {
            if (!Numeral.TryReadPlain(text, notation, out double years))
            {
                string typed = Encoding.UTF8.GetString(text);
                date = conventions.Date(typed, field.Name);
                years = date.HasValue ? 0 : Numeral.Read(typed) is { WithPoint: null, WithComma: null }
                    ? throw Refusal(field, typed, "is neither a number of years nor a date such as 2026-03-16 or 16-Mar-2026")
                    : TypedNumber(typed, field, notation, wholeList);
            }

            if ((date ??= WrittenDate.FromNumber(years)) is null)
            {
                return years;
            }
        }

        return today?.YearsTo(date!.Value) ?? throw Refusal(field, Encoding.UTF8.GetString(text), "is a calendar date, which needs valuation_date");
    }

    public DateOnly Date(ReadOnlySpan<byte> text, FieldInfo field) => WrittenDate.ReadIso(text)
        ?? (Numeral.TryReadPlain(text, Notation.Exact, out double number) ? WrittenDate.FromNumber(number) : conventions.Date(Encoding.UTF8.GetString(text), field.Name))
        ?? throw Refusal(field, Encoding.UTF8.GetString(text), "is not a date such as 2026-03-16 or 16-Mar-2026");

    private static bool IsPlausible(double value, FieldKind kind) => kind switch
    {
        FieldKind.Volatility => value < ImplausibleVolatility,
        FieldKind.Rate => Math.Abs(value) < ImplausibleRate,
        _ => true,
    };

    private static InvalidInputException Refusal(FieldInfo field, string text, string reason) =>
        new(field.Name, $"{Spelling.Quote(text)} {reason}{(field.Shape != FieldShape.One && text.AsSpan().ContainsAny(",; ") ? "; a list's items are joined with |" : "")}");

    private double TypedNumber(string text, FieldInfo field, Notation notation, bool wholeList)
    {
        bool headingSaysPercent = notation == Notation.Percent && !text.Contains('%');
        Numeral numeral = Numeral.Read(headingSaysPercent ? text + "%" : text);
        if ((notation == Notation.Exact ? numeral.WithPoint : conventions.Number(numeral, text, field, wholeList)) is not { } value || !double.IsFinite(value))
        {
            throw Refusal(field, text, "is not a finite number");
        }

        if (numeral.IsPercent && !field.TakesPercent)
        {
            throw Refusal(field, text, "cannot be a percentage; write the amount itself");
        }

        if (headingSaysPercent && field.Kind == FieldKind.Volatility && value is > 0 and < 0.01)
        {
            throw Refusal(field, text, "looks like a decimal, but its heading says %; put a percent sign in the cell, or take it out of the heading");
        }

        return numeral.IsPercent || IsPlausible(value, field.Kind) ? value : throw new InvalidInputException(field.Name, FormattableString.Invariant(
            $"{value} looks like a percentage: write {value}% or {value / 100:G12} for that, or {value * 100:G12}% if you do mean {value}"));
    }
}
