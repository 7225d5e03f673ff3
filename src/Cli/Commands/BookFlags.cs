using System.CommandLine;
using PdeBinaries.Cli.Books;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Commands;

/// <summary>The argument and options that say where trades come from and how they are written.</summary>
internal sealed class BookFlags
{
    private static readonly Vocabulary<DecimalMark> DecimalMarks = new(
        [DecimalMark.Point, DecimalMark.Comma],
        ["point dot", "comma"]
    );
    private static readonly Vocabulary<DateOrder> DateOrders = new(
        [DateOrder.DayFirst, DateOrder.MonthFirst],
        ["dmy day-first", "mdy month-first"]
    );

    private readonly Option<string> decimalMark = Flag.Create(
        "--decimal",
        DecimalMarks,
        "The book's decimal mark, if its numbers do not settle it."
    );
    private readonly Option<string> dateOrder = Flag.Create(
        "--date-order",
        DateOrders,
        "Whether days or months come first, if the book's dates do not settle it."
    );
    private readonly Option<string> encoding = Flag.Create(
        "--encoding",
        "name",
        "The book's encoding, if it is not UTF-8, UTF-16 or Windows-1252."
    );
    private readonly Option<string> sheet = Flag.Create(
        "--sheet",
        "name",
        "The workbook's sheet. Default: the first that has trades."
    );
    private readonly Option<string> ignore = Flag.Create(
        "--ignore",
        "names",
        "Columns or keys to pass over, joined by | or commas."
    );
    private readonly List<(FieldInfo Field, Option<string> Flag)> fieldFlags = [];

    public Argument<string> Path { get; } =
        new("book")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description =
                "A CSV, xlsx, JSON or JSON Lines file; - is standard input. "
                + "Or give one trade's fields as flags (see: pdebin products).",
        };

    public Option<string> LocalVolatility { get; } =
        Flag.Create("--local-vol", "file", "A grid of local volatilities for every trade, in place of vol.");

    public Option[] Options => [LocalVolatility, decimalMark, dateOrder, encoding, sheet, ignore];

    /// <summary>The value that an option gives to a trade field; null if it is absent or blank.</summary>
    public static FieldText? ReadField(ParseResult call, FieldInfo field, Option<string> flag)
    {
        string? text = call.GetValue(flag);
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        return new(field, field.Field == Field.Id ? text : text.Trim());
    }

    /// <summary>Makes the option for a trade field. There are many, so only those that a call uses are made.</summary>
    public Option<string> AddField(FieldInfo field)
    {
        var flag = new Option<string>(field.Flag) { Hidden = true };
        fieldFlags.Add((field, flag));
        return flag;
    }

    public BookOptions ReadOptions(ParseResult call) =>
        new(
            call.GetValue(encoding) is { } name ? TextEncodings.Named(name) : null,
            call.GetValue(decimalMark) is null ? null : call.Word(decimalMark, DecimalMarks, default),
            call.GetValue(dateOrder) is null ? null : call.Word(dateOrder, DateOrders, default),
            call.GetValue(sheet),
            call.GetValue(ignore)?.Split(['|', ','], StringSplitOptions.RemoveEmptyEntries) ?? []
        );

    public FieldText[] ReadFields(ParseResult call)
    {
        List<FieldText> given = [];
        foreach ((FieldInfo field, Option<string> flag) in fieldFlags)
        {
            if (ReadField(call, field, flag) is { } value)
            {
                given.Add(value);
            }
        }

        return [.. given];
    }
}
