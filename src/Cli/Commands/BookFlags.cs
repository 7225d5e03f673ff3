using System.CommandLine;
using PdeBinaries.Cli.Books;
using PdeBinaries.Cli.Books.Names;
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
    private readonly Option<string[]> map = Flag.CreateRepeatable(
        "--map",
        "theirs=field",
        "Reads a column or key as a field. May be repeated."
    );
    private readonly Option<string[]> ignore = Flag.CreateRepeatable(
        "--ignore",
        "names",
        "Columns or keys to pass over, joined by | or commas."
    );
    private readonly Option<string[]> keep = Flag.CreateRepeatable(
        "--keep",
        "names",
        "Columns or keys to copy into the results, joined by | or commas."
    );
    private readonly List<(FieldInfo Field, Option<string> Flag)> fieldFlags = [];

    public Argument<string> Path { get; } =
        new("book")
        {
            Arity = ArgumentArity.ZeroOrOne,
            Description =
                "A CSV, Excel, JSON or JSON Lines file; - is standard input. "
                + "Or give one trade's fields as flags (see: pdebin products).",
        };

    public Option<string> LocalVolatility { get; } =
        Flag.Create("--local-vol", "file", "A grid of local volatilities for every trade, in place of vol.");

    public Option<string> Market { get; } =
        Flag.Create("--market", "file", "Market fields in a row for each underlying, which trades name.");

    public Option<string> Holidays { get; } =
        Flag.Create("--holidays", "file", "Dates besides weekends over which tenors and schedules roll.");

    public Option[] Options =>
        [Market, Holidays, LocalVolatility, map, ignore, keep, decimalMark, dateOrder, encoding, sheet];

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
        new()
        {
            Encoding = call.GetValue(encoding) is { } name ? TextEncodings.Named(name) : null,
            Decimal = call.GetValue(decimalMark) is null ? null : call.Word(decimalMark, DecimalMarks, default),
            DateOrder = call.GetValue(dateOrder) is null ? null : call.Word(dateOrder, DateOrders, default),
            Sheet = call.GetValue(sheet),

            // A title to be passed over may have commas of its own.
            Ignored = [.. Names(call, ignore), .. call.GetValue(ignore) ?? []],
            Mapped = Array.ConvertAll(call.GetValue(map) ?? [], ReadMapping),
            Kept = Names(call, keep),
        };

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

    private static string[] Names(ParseResult call, Option<string[]> flag) =>
        [
            .. (call.GetValue(flag) ?? [])
                .SelectMany(names =>
                    names.Split(['|', ','], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
                )
                .Distinct(),
        ];

    /// <summary>Reads THEIRS=field, where the field may have a unit, as in 'Vol pts=vol (%)'.</summary>
    private static ColumnMapping ReadMapping(string mapping)
    {
        int equals = mapping.LastIndexOf('=');
        if (equals <= 0)
        {
            throw new UsageException(
                $"--map: {Spelling.Quote(mapping)} must be a heading, = and a field, as in 'Div Yld=yield'"
            );
        }

        string target = mapping[(equals + 1)..].Trim();
        FieldInfo field = Fields.Find(HeadingMeaning.SplitUnit(target).Name)
            ?? throw new UsageException($"--map: {Spelling.Quote(target)} is not a field (see: pdebin products NAME)");
        Unit unit = HeadingMeaning.UnitOf(target, field)
            ?? throw new UsageException($"--map: {Spelling.Quote(target)} is not a unit of {field.Name}");
        bool statesUnit = unit != Unit.None || HeadingMeaning.SplitUnit(target).Unit.Length > 0;
        return new(mapping[..equals].Trim(), field.Field, statesUnit ? unit : null);
    }
}
