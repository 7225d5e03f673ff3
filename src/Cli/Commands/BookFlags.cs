using System.CommandLine;
using PdeBinaries.Cli.Books;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Commands;

/// <summary>The argument and options that say where trades come from and how they are written.</summary>
internal sealed class BookFlags
{
    private static readonly Vocabulary<DecimalMark> Marks = new([DecimalMark.Point, DecimalMark.Comma], ["point dot", "comma"]);
    private static readonly Vocabulary<DateOrder> Orders = new([DateOrder.DayFirst, DateOrder.MonthFirst], ["dmy day-first", "mdy month-first"]);

    private readonly Option<string> mark = Flag.Create("--decimal", Marks, "The book's decimal mark, if its numbers do not settle it.");
    private readonly Option<string> order = Flag.Create("--date-order", Orders, "Whether days or months come first, if the book's dates do not settle it.");
    private readonly Option<string> encoding = Flag.Create("--encoding", "name", "The book's encoding, if it is not UTF-8, UTF-16 or Windows-1252.");
    private readonly Option<string> sheet = Flag.Create("--sheet", "name", "The workbook's sheet. Default: the first that has trades.");
    private readonly Option<string> ignore = Flag.Create("--ignore", "names", "Columns or keys to pass over, joined by | or commas.");
    private readonly List<(FieldInfo Field, Option<string> Flag)> fields = [];

    public Argument<string> Path { get; } = new("book")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "A CSV, xlsx, JSON or JSON Lines file; - is standard input. Or give one trade's fields as flags (see: pdebin products).",
    };

    public Option<string> LocalVolatility { get; } = Flag.Create("--local-vol", "file", "A grid of local volatilities for every trade, in place of vol.");

    public Option[] Options => [LocalVolatility, mark, order, encoding, sheet, ignore];

    /// <summary>Makes the option for a trade field. Only those that a call uses are made, since there are many.</summary>
    public Option<string> AddField(FieldInfo field)
    {
        fields.Add((field, new(field.Flag) { Hidden = true }));
        return fields[^1].Flag;
    }

    public BookOptions ReadOptions(ParseResult call) => new(
        call.GetValue(encoding) is { } name ? TextEncodings.Named(name) : null,
        call.GetValue(mark) is null ? null : call.Word(mark, Marks, default),
        call.GetValue(order) is null ? null : call.Word(order, Orders, default),
        call.GetValue(sheet),
        call.GetValue(ignore)?.Split(['|', ','], StringSplitOptions.RemoveEmptyEntries) ?? []);

    public (FieldInfo Field, string Text)[] ReadFields(ParseResult call)
    {
        List<(FieldInfo, string)> given = [];
        foreach ((FieldInfo field, Option<string> flag) in fields)
        {
            if (call.GetValue(flag) is { } text && !string.IsNullOrWhiteSpace(text))
            {
                given.Add((field, field.Field == Field.Id ? text : text.Trim()));
            }
        }

        return [.. given];
    }
}
