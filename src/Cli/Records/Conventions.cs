using PdeBinaries.Markets;

namespace PdeBinaries.Cli.Records;

[Flags]
internal enum DecimalMark
{
    Point = 1,
    Comma = 2,
}

[Flags]
internal enum DateOrder
{
    DayFirst = 1,
    MonthFirst = 2,
}

/// <summary>
/// Settles what 1,234 and 03/04/2026 mean in one book: by an option, or else by the book's other values. The book is
/// searched only when such a value turns up, and what nothing settles is refused.
/// </summary>
internal sealed class Conventions
{
    /// <summary>How many values are searched for a contradiction, once one has settled the question.</summary>
    private const int ValuesSearched = 50_000;

    /// <summary>The marks proved by lists are kept in higher bits: a spreadsheet localises its numbers, but not the text of a list.</summary>
    private const int ListShift = 2;

    private readonly Lazy<int> marks;
    private readonly Lazy<DateOrder> orders;
    private readonly bool markIsGiven, orderIsGiven, pointIsUsual;

    /// <param name="values">Every typed value of the book; each enumeration reads it afresh.</param>
    /// <param name="mark">The decimal mark, if an option gave it.</param>
    /// <param name="order">The order of day and month, if an option gave it.</param>
    /// <param name="pointIsUsual">Whether 1.234 has a decimal point when nothing says otherwise.</param>
    public Conventions(IEnumerable<(FieldInfo Field, string Text)> values, DecimalMark? mark, DateOrder? order, bool pointIsUsual)
    {
        (markIsGiven, orderIsGiven, this.pointIsUsual) = (mark.HasValue, order.HasValue, pointIsUsual);
        marks = new(() => (int?)mark ?? Search(values, (field, item, alone) =>
            Numeral.Read(item).Proves is { } proved && !(alone && proved == DecimalMark.Comma) ? (int)proved << (field.Shape == FieldShape.One ? 0 : ListShift) : 0));
        orders = new(() => order ?? (DateOrder)Search(values, (field, item, _) => field.Kind == FieldKind.Date ? (int)(WrittenDate.Read(item).Proves ?? 0) : 0));
    }

    /// <summary>The value of a numeral, or null if it is not one.</summary>
    /// <param name="numeral">Its readings.</param>
    /// <param name="text">How it was typed.</param>
    /// <param name="field">The field that holds it.</param>
    /// <param name="wholeList">Whether it is all that a list holds, so that a comma or a space may be meant to part two items.</param>
    public double? Number(Numeral numeral, string text, FieldInfo field, bool wholeList)
    {
        if (wholeList && (numeral.WithPoint ?? numeral.WithComma) is not null && text.Split(' ').Count(part => part.Any(char.IsAsciiDigit)) > 1)
        {
            throw new InvalidInputException(field.Name, $"{Spelling.Quote(text)} is unclear: join a list's items with |, or leave out the spaces if it is one number");
        }

        if (numeral.WithPoint == numeral.WithComma)
        {
            return numeral.WithPoint;
        }

        bool hasComma = text.Contains(',');
        if (wholeList && hasComma && Mark(field) != DecimalMark.Comma)
        {
            throw new InvalidInputException(field.Name, $"{Spelling.Quote(text)} is unclear: join a list's items with |, or give --decimal comma if it is one number");
        }

        if (numeral.Proves is { } proved)
        {
            return !markIsGiven || proved == Mark(field)
                ? numeral.WithPoint ?? numeral.WithComma
                : throw new InvalidInputException(field.Name, $"{Spelling.Quote(text)} does not have the decimal mark that --decimal gives");
        }

        // A percentage in the thousands is never what a stray 4.125% among decimal commas means.
        return Mark(field) switch
        {
            _ when numeral.IsPercent && !hasComma => numeral.WithPoint,
            DecimalMark.Point when !numeral.IsPercent || markIsGiven => numeral.WithPoint,
            DecimalMark.Comma => numeral.WithComma,
            0 when numeral.IsPercent => numeral.WithComma,
            0 when pointIsUsual && !hasComma => numeral.WithPoint,
            _ => throw new InvalidInputException(field.Name, FormattableString.Invariant(
                $"{Spelling.Quote(text)} may be {numeral.WithPoint} or {numeral.WithComma}, and the book does not settle which; give --decimal point or --decimal comma")),
        };
    }

    /// <summary>The date that a text names, or null if it is not one.</summary>
    public DateOnly? Date(string text, string field)
    {
        WrittenDate date = WrittenDate.Read(text);
        if (date.Proves is { } proved && orderIsGiven && proved != orders.Value)
        {
            throw new InvalidInputException(field, $"{Spelling.Quote(text)} is not a date in the order that --date-order gives");
        }

        return date.DayFirst == date.MonthFirst || date.Proves.HasValue ? date.DayFirst ?? date.MonthFirst : orders.Value switch
        {
            DateOrder.DayFirst => date.DayFirst,
            DateOrder.MonthFirst => date.MonthFirst,
            _ => throw new InvalidInputException(field, FormattableString.Invariant(
                $"{Spelling.Quote(text)} may be {date.DayFirst:d MMMM} or {date.MonthFirst:d MMMM}, and the book does not settle which; give --date-order dmy or --date-order mdy")),
        };
    }

    private static int Search(IEnumerable<(FieldInfo Field, string Text)> values, Func<FieldInfo, string, bool, int> proof)
    {
        int found = 0;
        long seen = 0;
        foreach ((FieldInfo field, string text) in values)
        {
            string[] items = field.Shape == FieldShape.One ? [text] : text.Split(field.Shape == FieldShape.List ? ['|'] : ['|', '/']);
            foreach (string item in items)
            {
                found |= proof(field, item, field.Shape != FieldShape.One && items.Length == 1);
            }

            if (++seen >= ValuesSearched && found != 0)
            {
                break;
            }
        }

        return found;
    }

    private DecimalMark Mark(FieldInfo field)
    {
        (int ofLists, int ofOthers) = Math.DivRem(marks.Value, 1 << ListShift);
        return (DecimalMark)(ofOthers == 0 || (ofLists != 0 && field.Shape != FieldShape.One) ? ofLists : ofOthers);
    }
}
