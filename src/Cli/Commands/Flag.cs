using System.CommandLine;
using System.Globalization;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Commands;

/// <summary>Makes and reads options. All hold text, so that values are read as a book's are, whatever the machine's locale.</summary>
internal static class Flag
{
    public static Option<string> Create(string name, string value, string description) => new(name) { HelpName = value, Description = description };

    public static Option<string> Create(string name, Vocabulary words, string description) => Create(name, string.Join('|', words.Words), description);

    public static T Word<T>(this ParseResult call, Option<string> flag, Vocabulary<T> words, T otherwise) => call.GetValue(flag) is not { } text ? otherwise
        : Array.IndexOf(words.Words, text) is int index && (index >= 0 || (index = words.Find(text)) >= 0) ? words[index]
        : throw new UsageException($"{flag.Name}: {words.Refusal(text)}");

    public static double? Number(this ParseResult call, Option<string> flag) => call.GetValue(flag) is { } text ? Number(text, flag) : null;

    /// <summary>Numbers joined by |.</summary>
    public static double[]? Numbers(this ParseResult call, Option<string> flag) => call.GetValue(flag)?.Split('|').Select(item => Number(item, flag)).ToArray();

    public static int? Count(this ParseResult call, Option<string> flag, int least, int most) => call.Number(flag) is not { } number ? null
        : double.IsInteger(number) && number >= least && number <= most ? (int)number
        : throw new UsageException($"{flag.Name}: must be a whole number from {least} to {most}, but is {call.GetValue(flag)}");

    private static double Number(string text, Option<string> flag) =>
        (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain) ? plain : Numeral.Read(text).WithPoint) is { } value && double.IsFinite(value)
            ? value
            : throw new UsageException($"{flag.Name}: {Spelling.Quote(text)} is not a finite number");
}
