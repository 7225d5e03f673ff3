using System.Text;
using Wcwidth;

namespace PdeBinaries.Cli.Terminal;

/// <summary>Measures text in a terminal's columns, and breaks it between words.</summary>
internal static class TextFit
{
    public static int Width(string text) => Ascii.IsValid(text) ? text.Length : WideWidth(text);

    /// <summary>The lines of a text, which end at a space or a | unless one word is too long for a line.</summary>
    public static List<string> Wrap(string text, int width)
    {
        List<string> lines = [];
        ReadOnlySpan<char> rest = text;
        for (int fits = Fitting(rest, width); fits < rest.Length; fits = Fitting(rest, width))
        {
            int afterBreak = rest[fits] == ' ' ? fits : rest[..fits].LastIndexOfAny(' ', '|') + 1;
            int length = afterBreak > 0 ? afterBreak : fits;
            lines.Add(rest[..length].TrimEnd().ToString());
            rest = rest[length..].TrimStart();
        }

        lines.Add(rest.ToString());
        return lines;
    }

    /// <summary>A text after a lead, with its later lines indented; one line if there is no width.</summary>
    public static string Hanging(string lead, string text, int? width, int? indent = null)
    {
        if (width is not { } columns || columns <= lead.Length)
        {
            return lead + text;
        }

        return lead + string.Join("\n" + new string(' ', indent ?? lead.Length), Wrap(text, columns - lead.Length));
    }

    /// <summary>An indented command, broken before its flags in a way that a Unix shell joins again.</summary>
    public static string CommandLine(string command, int? width)
    {
        const string Continuation = " \\";
        string[] pieces = command.Split(" --");
        List<string> lines = [$"  {pieces[0]}"];
        foreach (string flag in pieces.Skip(1).Select(piece => $" --{piece}"))
        {
            bool overflows = lines[^1].Length + flag.Length + Continuation.Length > width;
            if (overflows && !OperatingSystem.IsWindows())
            {
                lines.Add("   ");
            }

            lines[^1] += flag;
        }

        return string.Join(Continuation + "\n", lines);
    }

    // Kept apart so that the tables of widths are loaded only when some text needs them.
    private static int WideWidth(string text) => text.EnumerateRunes().Sum(Width);

    private static int Width(Rune letter) => letter.IsAscii ? 1 : Math.Max(0, UnicodeCalculator.GetWidth(letter));

    /// <summary>How many characters from the start fit; at least one letter's.</summary>
    private static int Fitting(ReadOnlySpan<char> text, int width)
    {
        int length = 0;
        int used = 0;
        foreach (Rune letter in text.EnumerateRunes())
        {
            used += Width(letter);
            if (used > width && length > 0)
            {
                break;
            }

            length += letter.Utf16SequenceLength;
        }

        return length;
    }
}
