using System.Buffers;

namespace PdeBinaries.Cli.Books.Json;

/// <summary>
/// Measures pieces of JSON text without parsing them. It only matches brackets, quotes and comments, so a value that
/// is not valid JSON, such as Python's NaN, costs no trade but its own.
/// </summary>
internal static class JsonScanner
{
    /// <summary>The length given when the text ends before the piece does.</summary>
    public const int Unfinished = -1;

    public static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    private static ReadOnlySpan<byte> ByteOrderMark => [0xEF, 0xBB, 0xBF];

    /// <summary>The length of the first line, less its end; <see cref="Unfinished"/> if it has no end.</summary>
    public static int LineLength(ReadOnlySpan<byte> text) => text.IndexOfAny((byte)'\n', (byte)'\r');

    /// <summary>The length of the blanks, comments, code fences and byte-order marks before the first value.</summary>
    public static int PreambleLength(ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> rest = text;
        while (true)
        {
            rest = rest.TrimStart(Blanks);
            int skipped = IgnorableLength(rest);
            if (skipped == 0)
            {
                return text.Length - rest.Length;
            }

            rest = rest[skipped..];
        }
    }

    /// <summary>The length of the value at the start: 0 at a stray bracket, or <see cref="Unfinished"/>.</summary>
    public static int ValueLength(ReadOnlySpan<byte> text)
    {
        int depth = 0;
        int position = 0;
        while (true)
        {
            int skipped = text[position..].IndexOfAny(Punctuation.Bytes);
            if (skipped < 0)
            {
                return Unfinished;
            }

            position += skipped;
            switch (text[position])
            {
                // A value without brackets ends before the punctuation that follows it.
                case (byte)',' or (byte)'}' or (byte)']' when depth == 0:
                    return position;
                case (byte)'}' or (byte)']' when depth == 1:
                    return position + 1;
                case (byte)'}' or (byte)']':
                    depth--;
                    break;
                case (byte)'{' or (byte)'[':
                    depth++;
                    break;
            }

            int length = TokenLength(text[position..]);
            if (length == Unfinished)
            {
                return Unfinished;
            }

            position += length;
        }
    }

    /// <summary>The length of the comment, code fence or byte-order mark at the start; 0 if there is none.</summary>
    private static int IgnorableLength(ReadOnlySpan<byte> text)
    {
        if (text.StartsWith("//"u8) || text.StartsWith("#"u8) || text.StartsWith("```"u8))
        {
            int length = LineLength(text);
            return length == Unfinished ? text.Length : length;
        }

        if (text.StartsWith("/*"u8))
        {
            int length = BlockCommentLength(text);
            return length == Unfinished ? 0 : length;
        }

        return text.StartsWith(ByteOrderMark) ? ByteOrderMark.Length : 0;
    }

    /// <summary>Strings and comments are passed over whole, since they may hold brackets.</summary>
    private static int TokenLength(ReadOnlySpan<byte> text) =>
        text switch
        {
            [(byte)'"', ..] => StringLength(text),
            [(byte)'/', (byte)'/', ..] => LineLength(text),
            [(byte)'/', (byte)'*', ..] => BlockCommentLength(text),
            _ => 1,
        };

    private static int BlockCommentLength(ReadOnlySpan<byte> text)
    {
        const int DelimiterLength = 2;
        int inside = text[DelimiterLength..].IndexOf("*/"u8);
        return inside < 0 ? Unfinished : inside + (2 * DelimiterLength);
    }

    private static int StringLength(ReadOnlySpan<byte> text)
    {
        for (int i = 1; i < text.Length; i++)
        {
            if (text[i] == '"')
            {
                return i + 1;
            }

            if (text[i] == '\\')
            {
                // The escaped character cannot end the string.
                i++;
            }
        }

        return Unfinished;
    }

    /// <summary>Kept apart so that only a book that is a JSON document pays to build it.</summary>
    private static class Punctuation
    {
        public static readonly SearchValues<byte> Bytes = SearchValues.Create("{}[]\"/,"u8);
    }
}
