using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Names;

/// <summary>The columns that give one trade of a row.</summary>
/// <param name="Columns">What each column stands for.</param>
/// <param name="Type">call or put, if the row has both side by side.</param>
internal sealed record TradeColumns(Heading[] Columns, string? Type = null);

/// <summary>Reads the headings of a table of quotes that has a call and a put on each row.</summary>
internal static class OptionChain
{
    private const string Call = "call";
    private const string Put = "put";

    /// <summary>The field of a heading such as "Call Bid" in a book of quotes; null for any other.</summary>
    public static Field? SidedField(string text, Headings headings) =>
        headings.Options.IsOfQuotes && SideNamed(text) is not null ? WithoutSide(text, headings).Field : null;

    /// <summary>The columns of the call and of the put; null if the table is not laid out so.</summary>
    /// <param name="columns">Each heading, read alone.</param>
    /// <param name="above">The row above the headings, which may say "Calls" and "Puts".</param>
    /// <param name="headings">Reads the headings.</param>
    public static TradeColumns[]? Sides(Heading[] columns, string[] above, Headings headings)
    {
        if (!headings.Options.IsOfQuotes || columns.Any(column => column.Field == Field.Type))
        {
            return null;
        }

        columns = Array.ConvertAll(columns, column => WithoutRepeatMark(column, headings));
        string[] order = OrderOfSides(columns, above);
        var sided = new (string? Side, Heading Heading)[columns.Length];
        for (int i = 0; i < columns.Length; i++)
        {
            sided[i] = SideOf(columns, i, order, headings);
        }

        bool QuotesSide(string side) => sided.Any(column => column.Side == side && IsQuote(column.Heading));
        if (!QuotesSide(Call) || !QuotesSide(Put))
        {
            return null;
        }

        return [ColumnsOf(Call), ColumnsOf(Put)];

        TradeColumns ColumnsOf(string side) =>
            new(
                [.. sided.Select(column => (column.Side ?? side) == side ? column.Heading : Passed(column.Heading))],
                side
            );
    }

    private static Heading Passed(Heading heading) => new(heading.Text) { IsSettled = true };

    /// <summary>pandas writes a second Bid as Bid.1.</summary>
    private static Heading WithoutRepeatMark(Heading column, Headings headings) =>
        column.Text is [.. var name, '.', '1'] ? headings.Read(name) : column;

    private static bool IsQuote(Heading heading) => heading.Field is { } field && Fields.OfQuote.Has(field);

    private static (string? Side, Heading Heading) SideOf(Heading[] columns, int i, string[] order, Headings headings)
    {
        Heading column = columns[i];
        if (column.Field is null && !column.IsSettled && SideNamed(column.Text) is { } named)
        {
            // A column headed "Calls" holds their prices, or their symbols if the prices have headings of their own.
            bool holdsSymbols = IsBanner(column.Text) && columns.Any(IsQuote);
            Heading meant = holdsSymbols
                ? new(column.Text) { Field = Field.Id, Standing = Standing.Loose }
                : WithoutSide(column.Text, headings) with
                {
                    Text = column.Text,
                    KeptIndex = column.KeptIndex,
                };
            return (named, meant);
        }

        int first = Array.FindIndex(columns, other => other.Text == column.Text);
        int last = Array.FindLastIndex(columns, other => other.Text == column.Text);
        bool isOnBothSides = first < last && order.Length == 2;
        return (isOnBothSides ? order[i == first ? 0 : 1] : null, column);
    }

    /// <summary>The sides from left to right: as banners say, or else calls first if the strike lies between.</summary>
    private static string[] OrderOfSides(Heading[] columns, string[] above)
    {
        IEnumerable<string> banners = above.Concat(columns.Select(column => column.Text).Where(IsBanner));
        string[] order = [.. banners.Select(SideNamed).OfType<string>().Distinct()];
        int strike = Array.FindIndex(columns, column => column.Field == Field.Strike);
        bool strikeIsBetween = strike > 0 && columns[..strike].Any(IsQuote) && columns[strike..].Any(IsQuote);
        return order.Length < 2 && strikeIsBetween ? [Call, Put] : order;
    }

    private static bool IsBanner(string text) => Spelling.Words(text) is [var only] && SideOfWord(only) is not null;

    private static string? SideNamed(string text) =>
        Spelling.Words(text).Select(SideOfWord).OfType<string>().ToArray() is [var only] ? only : null;

    private static string? SideOfWord(string word) =>
        word switch
        {
            "call" or "calls" or "c" or "ce" => Call,
            "put" or "puts" or "p" or "pe" => Put,
            _ => null,
        };

    private static Heading WithoutSide(string text, Headings headings)
    {
        string rest = string.Join(' ', Spelling.Words(text).Where(word => SideOfWord(word) is null));
        return headings.Read(rest.Length == 0 ? "price" : rest);
    }
}
