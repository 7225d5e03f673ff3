using System.CommandLine;
using System.Globalization;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Commands;

/// <summary>
/// Makes and reads options. They hold text, so that values are read as a book's are, whatever the machine's locale.
/// </summary>
internal static class Flag
{
    public static Option<string> Create(string name, string valueName, string description) =>
        new(name) { HelpName = valueName, Description = description };

    public static Option<string> Create(string name, Vocabulary words, string description) =>
        Create(name, string.Join('|', words.Words), description);

    /// <summary>An option that may be given several times, with one value each time.</summary>
    public static Option<string[]> CreateRepeatable(string name, string valueName, string description) =>
        new(name)
        {
            HelpName = valueName,
            Description = description,
            Arity = ArgumentArity.OneOrMore,
        };

    /// <summary>An option that takes no value.</summary>
    public static Option<bool> CreateSwitch(string name, string description) =>
        new(name) { Arity = ArgumentArity.Zero, Description = description };

    public static T Word<T>(this ParseResult call, Option<string> flag, Vocabulary<T> words, T otherwise) =>
        call.GetValue(flag) is { } text ? words[FindWord(text, flag, words)] : otherwise;

    /// <summary>Words joined by | or commas.</summary>
    public static T[]? Words<T>(this ParseResult call, Option<string> flag, Vocabulary<T> words) =>
        call.GetValue(flag)?.Split('|', ',').Select(word => words[FindWord(word, flag, words)]).ToArray();

    public static double? Number(this ParseResult call, Option<string> flag) =>
        call.GetValue(flag) is { } text ? ParseNumber(text, flag) : null;

    public static int? Count(this ParseResult call, Option<string> flag, int least, int most)
    {
        if (call.Number(flag) is not { } number)
        {
            return null;
        }

        if (!double.IsInteger(number) || number < least || number > most)
        {
            throw new UsageException(
                $"{flag.Name}: must be a whole number from {least} to {most}, but is {call.GetValue(flag)}"
            );
        }

        return (int)number;
    }

    /// <summary>Null unless it is a finite number.</summary>
    public static double? TryParseNumber(string text)
    {
        bool isPlain = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain);
        Numeral numeral = isPlain ? new(plain, plain, Unit.None) : Numeral.Read(text);

        // A tenor such as 3M must not pass for three million.
        bool isScaled = numeral.Unit.Exponent() > 0;
        return numeral.WithPoint is { } value && double.IsFinite(value) && !isScaled ? value : null;
    }

    private static int FindWord(string text, Option<string> flag, Vocabulary words)
    {
        // The exact spelling is tried first, which spares a usual call the index of other spellings.
        int index = Array.IndexOf(words.Words, text);
        if (index < 0)
        {
            index = words.Find(text);
        }

        return index >= 0 ? index : throw new UsageException($"{flag.Name}: {words.Refusal(text)}");
    }

    private static double ParseNumber(string text, Option<string> flag) =>
        TryParseNumber(text) ?? throw new UsageException($"{flag.Name}: {Spelling.Quote(text)} is not a finite number");
}
