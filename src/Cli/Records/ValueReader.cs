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

    /// <summary>Under a heading that says %, a volatility below this was almost surely written as a decimal.</summary>
    private const double LeastPercentVolatility = 0.01;

    private const string DateExamples = "2026-03-16 or 16-Mar-2026";

    public double Number(ReadOnlySpan<byte> text, FieldInfo field, Notation notation, bool isWholeList = false)
    {
        bool isPlain = Numeral.TryReadPlain(text, notation, out double value);
        if (isPlain && double.IsFinite(value) && IsPlausible(value, field.Kind))
        {
            return value;
        }

        return TypedNumber(Encoding.UTF8.GetString(text), field, notation, isWholeList);
    }

    /// <summary>Years from today, given as such or as a calendar date.</summary>
    public double Time(
        ReadOnlySpan<byte> text,
        FieldInfo field,
        Notation notation,
        ValuationDate? today,
        bool isWholeList = false
    )
    {
        if (WrittenDate.ReadIso(text) is { } isoDate)
        {
            return YearsTo(isoDate, today, text, field);
        }

        if (!Numeral.TryReadPlain(text, notation, out double number))
        {
            string typed = Encoding.UTF8.GetString(text);
            if (conventions.Date(typed, field.Name) is { } typedDate)
            {
                return YearsTo(typedDate, today, text, field);
            }

            if (!Numeral.Read(typed).IsNumber)
            {
                throw Refusal(field, typed, $"is neither a number of years nor a date such as {DateExamples}");
            }

            number = TypedNumber(typed, field, notation, isWholeList);
        }

        return WrittenDate.FromNumber(number) is { } date ? YearsTo(date, today, text, field) : number;
    }

    public DateOnly Date(ReadOnlySpan<byte> text, FieldInfo field)
    {
        if (WrittenDate.ReadIso(text) is { } isoDate)
        {
            return isoDate;
        }

        DateOnly? date = Numeral.TryReadPlain(text, Notation.Exact, out double number)
            ? WrittenDate.FromNumber(number)
            : conventions.Date(Encoding.UTF8.GetString(text), field.Name);
        return date ?? throw Refusal(field, Encoding.UTF8.GetString(text), $"is not a date such as {DateExamples}");
    }

    private static double YearsTo(DateOnly date, ValuationDate? today, ReadOnlySpan<byte> text, FieldInfo field) =>
        today?.YearsTo(date)
        ?? throw Refusal(field, Encoding.UTF8.GetString(text), "is a calendar date, which needs valuation_date");

    private static bool IsPlausible(double value, FieldKind kind) =>
        kind switch
        {
            FieldKind.Volatility => value < ImplausibleVolatility,
            FieldKind.Rate => Math.Abs(value) < ImplausibleRate,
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
        bool headingSaysPercent = notation == Notation.Percent && !text.Contains('%');
        var numeral = Numeral.Read(headingSaysPercent ? text + "%" : text);
        double? reading =
            notation == Notation.Exact ? numeral.WithPoint : conventions.Number(numeral, text, field, isWholeList);
        if (reading is not { } value || !double.IsFinite(value))
        {
            throw Refusal(field, text, "is not a finite number");
        }

        if (numeral.IsPercent && !field.TakesPercent)
        {
            throw Refusal(field, text, "cannot be a percentage; write the amount itself");
        }

        if (headingSaysPercent && field.Kind == FieldKind.Volatility && value is > 0 and < LeastPercentVolatility)
        {
            const string Remedy = "put a percent sign in the cell, or take it out of the heading";
            throw Refusal(field, text, $"looks like a decimal, but its heading says %; {Remedy}");
        }

        if (!numeral.IsPercent && !IsPlausible(value, field.Kind))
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
