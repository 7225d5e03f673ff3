using PdeBinaries.Markets;
using static System.FormattableString;

namespace PdeBinaries.Cli.Records;

/// <summary>A decimal mark, or the set of those that a book is seen to use.</summary>
[Flags]
internal enum DecimalMark
{
    None = 0,
    Point = 1,
    Comma = 2,
}

/// <summary>An order of day and month, or the set of those that a book is seen to use.</summary>
[Flags]
internal enum DateOrder
{
    None = 0,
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

    private readonly Lazy<MarksInUse> marks;
    private readonly Lazy<DateOrder> orders;
    private readonly bool markIsGiven;
    private readonly bool orderIsGiven;
    private readonly bool pointIsUsual;

    /// <param name="values">Every typed value of the book; each enumeration reads it afresh.</param>
    /// <param name="mark">The decimal mark, if an option gave it.</param>
    /// <param name="order">The order of day and month, if an option gave it.</param>
    /// <param name="pointIsUsual">Whether 1.234 has a decimal point when nothing says otherwise.</param>
    public Conventions(IEnumerable<FieldText> values, DecimalMark? mark, DateOrder? order, bool pointIsUsual)
    {
        markIsGiven = mark.HasValue;
        orderIsGiven = order.HasValue;
        this.pointIsUsual = pointIsUsual;
        marks = new(() => mark is { } given ? new MarksInUse(given, given) : FindMarks(values));
        orders = new(() => order ?? FindOrders(values));
    }

    /// <summary>The value of a numeral, or null if it is not one.</summary>
    /// <param name="numeral">Its readings.</param>
    /// <param name="text">How it was typed.</param>
    /// <param name="field">The field that holds it.</param>
    /// <param name="isWholeList">
    /// Whether it is all that a list holds, so that a comma or a space may be meant to separate two items.
    /// </param>
    public double? Number(Numeral numeral, string text, FieldInfo field, bool isWholeList)
    {
        if (isWholeList && numeral.IsNumber && HasSpaceBetweenDigits(text))
        {
            throw UnclearList(field, text, "leave out the spaces");
        }

        if (numeral.WithPoint == numeral.WithComma)
        {
            return numeral.WithPoint;
        }

        if (isWholeList && text.Contains(',') && MarkOf(field) != DecimalMark.Comma)
        {
            throw UnclearList(field, text, "give --decimal comma");
        }

        if (numeral.Proves is not { } proved)
        {
            return ChooseReading(numeral, text, field);
        }

        if (markIsGiven && proved != MarkOf(field))
        {
            throw Refusal(field.Name, text, "does not have the decimal mark that --decimal gives");
        }

        return numeral.WithPoint ?? numeral.WithComma;
    }

    /// <summary>Whether a comma between digits may be a decimal mark in this book.</summary>
    public bool MayUseDecimalCommas() =>
        (marks.Value.InSingleValues | marks.Value.InLists) switch
        {
            DecimalMark.None => !pointIsUsual,
            var proved => proved.HasFlag(DecimalMark.Comma),
        };

    /// <summary>The date and time that a text names, or null if it is not one.</summary>
    public Moment? Moment(string text, string field, Unit unit)
    {
        var written = WrittenDate.Read(text);

        // A heading's pattern settles its own column, unless the date can be read only in the other way.
        if (unit is Unit.DayFirst or Unit.MonthFirst && written.Proves is null)
        {
            DateOnly? stated = unit == Unit.DayFirst ? written.DayFirst : written.MonthFirst;
            written = written with { DayFirst = stated, MonthFirst = stated };
        }

        return ChooseDate(written, text, field) is { } date ? new(date, written.Time) : null;
    }

    private DateOnly? ChooseDate(WrittenDate date, string text, string field)
    {
        if (date.Proves is { } proved && orderIsGiven && proved != orders.Value)
        {
            throw Refusal(field, text, "is not a date in the order that --date-order gives");
        }

        bool hasTwoReadings = date.DayFirst != date.MonthFirst && date.Proves is null;
        if (!hasTwoReadings)
        {
            return date.DayFirst ?? date.MonthFirst;
        }

        return orders.Value switch
        {
            DateOrder.DayFirst => date.DayFirst,
            DateOrder.MonthFirst => date.MonthFirst,
            _ => throw Unsettled(
                field,
                text,
                Invariant($"{date.DayFirst:d MMMM} or {date.MonthFirst:d MMMM}"),
                "--date-order dmy or --date-order mdy"
            ),
        };
    }

    private static MarksInUse FindMarks(IEnumerable<FieldText> values)
    {
        DecimalMark inSingleValues = DecimalMark.None;
        DecimalMark inLists = DecimalMark.None;
        long searched = 0;
        foreach (FieldText value in values)
        {
            if (value.Info.HasItems)
            {
                inLists |= MarksProvedBy(value);
            }
            else
            {
                inSingleValues |= MarksProvedBy(value);
            }

            searched++;
            if (searched >= ValuesSearched && (inSingleValues | inLists) != DecimalMark.None)
            {
                break;
            }
        }

        return new(inSingleValues, inLists);
    }

    private static DecimalMark MarksProvedBy(FieldText value)
    {
        string[] items = Items(value);
        DecimalMark proved = DecimalMark.None;
        foreach (string item in items)
        {
            proved |= Numeral.Read(item).Proves ?? DecimalMark.None;
        }

        // A comma in a list with no | may be meant to separate two items, so it proves nothing.
        bool isWholeList = value.Info.HasItems && items.Length == 1;
        return isWholeList && proved == DecimalMark.Comma ? DecimalMark.None : proved;
    }

    private static DateOrder FindOrders(IEnumerable<FieldText> values)
    {
        DateOrder proved = DateOrder.None;
        long searched = 0;
        foreach (FieldText value in values)
        {
            if (value.Info.Kind == FieldKind.Date)
            {
                foreach (string item in Items(value))
                {
                    proved |= WrittenDate.Read(item).Proves ?? DateOrder.None;
                }
            }

            searched++;
            if (searched >= ValuesSearched && proved != DateOrder.None)
            {
                break;
            }
        }

        return proved;
    }

    private static string[] Items(FieldText value) =>
        value.Info.Shape switch
        {
            FieldShape.List => Unbracketed(value.Text).Split('|'),
            FieldShape.Matrix => Unbracketed(value.Text).Split('|', '/'),
            _ => [value.Text],
        };

    private static string Unbracketed(string list) => ListText.Unbracketed(list, usesDecimalCommas: () => true) ?? list;

    private static bool HasSpaceBetweenDigits(string text) =>
        text.Split(' ').Count(part => part.Any(char.IsAsciiDigit)) > 1;

    private static InvalidInputException UnclearList(FieldInfo field, string text, string remedy) =>
        Refusal(field.Name, text, $"is unclear: join a list's items with |, or {remedy} if it is one number");

    private static InvalidInputException Unsettled(string field, string text, string readings, string options) =>
        Refusal(field, text, $"may be {readings}, and the book does not settle which; give {options}");

    private static InvalidInputException Refusal(string field, string text, string reason) =>
        new(field, $"{Spelling.Quote(text)} {reason}");

    /// <summary>Chooses between the two readings of a numeral such as 1,234.</summary>
    private double? ChooseReading(Numeral numeral, string text, FieldInfo field)
    {
        bool hasComma = text.Contains(',');
        return MarkOf(field) switch
        {
            // A stray 4.125% among decimal commas never means a percentage in the thousands.
            _ when numeral.IsPercent && !hasComma => numeral.WithPoint,
            DecimalMark.Point when !numeral.IsPercent || markIsGiven => numeral.WithPoint,
            DecimalMark.Comma => numeral.WithComma,
            DecimalMark.None when numeral.IsPercent => numeral.WithComma,
            DecimalMark.None when pointIsUsual && !hasComma => numeral.WithPoint,
            _ => throw Unsettled(
                field.Name,
                text,
                Invariant($"{numeral.WithPoint} or {numeral.WithComma}"),
                "--decimal point or --decimal comma"
            ),
        };
    }

    /// <summary>The marks that values of the field's own shape prove or, failing those, that the others do.</summary>
    private DecimalMark MarkOf(FieldInfo field)
    {
        (DecimalMark inSingleValues, DecimalMark inLists) = marks.Value;
        DecimalMark inSameShape = field.HasItems ? inLists : inSingleValues;
        return inSameShape != DecimalMark.None ? inSameShape : inSingleValues | inLists;
    }

    /// <summary>The two are kept apart because a spreadsheet localises its numbers, but not a list's text.</summary>
    private sealed record MarksInUse(DecimalMark InSingleValues, DecimalMark InLists);
}
