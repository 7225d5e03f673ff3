using System.CommandLine;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Trades;
using PdeBinaries.Markets;

namespace PdeBinaries.Cli.Commands;

/// <summary>
/// The times of <c>--at</c>: years, tenors or dates. Each trade counts the last two on its own calendar.
/// </summary>
internal sealed class TimesFlag
{
    private readonly (string Text, double? Years)[] items;

    private TimesFlag((string, double?)[] items) => this.items = items;

    /// <summary>Null if the flag is not given.</summary>
    /// <exception cref="UsageException">An item is no time at all, or is negative.</exception>
    public static TimesFlag? Of(ParseResult call, Option<string> flag)
    {
        (string, double?) Item(string text)
        {
            double? number = Flag.TryParseNumber(text);
            if (Tenor.TryParse(text, out _) || (number is null && WrittenDate.Read(text).IsDate))
            {
                return (text, null);
            }

            double years = number
                ?? throw new UsageException(
                    $"{flag.Name}: {Spelling.Quote(text)} is not a number of years, a tenor such as 3M, or a date"
                );
            return years >= 0 ? (text, years) : throw new UsageException($"{flag.Name}: a time must not be negative");
        }

        return call.GetValue(flag) is { } list
            ? new([.. list.Split('|', StringSplitOptions.TrimEntries).Select(Item)])
            : null;
    }

    /// <summary>The years from now.</summary>
    /// <exception cref="InvalidInputException">A date has passed, or the trade has no valuation date.</exception>
    public double[] For(BookTrade entry) =>
        Array.ConvertAll(items, item => item.Years ?? entry.YearsTo(item.Text, "at"));
}
