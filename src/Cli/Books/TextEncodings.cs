using System.Text;

namespace PdeBinaries.Cli.Books;

/// <summary>Finds out how a file's bytes stand for text.</summary>
internal static class TextEncodings
{
    public const char ByteOrderMark = '\uFEFF';

    private const int WesternCodePage = 1252;

    /// <summary>
    /// The encoding that a byte-order mark names or, without one, that zero bytes show; null for UTF-8 or Windows-1252.
    /// </summary>
    public static Encoding? Detect(ReadOnlySpan<byte> start) =>
        start switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    /// <summary>An encoding by its name or its code page: windows-1251, cp1251 or 1251.</summary>
    public static Encoding Named(string name)
    {
        try
        {
            string number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(number, out int page)
                ? CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            throw new UsageException(
                $"--encoding: '{name}' is not known; try a name such as utf-8, windows-1251 or shift_jis"
            );
        }
    }

    /// <summary>UTF-8, in which any byte that is not valid is read as Windows-1252, with a warning.</summary>
    public static Encoding Utf8OrWestern(Warnings warnings) =>
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WesternFallback(warnings));

    private sealed class WesternFallback(Warnings warnings) : DecoderFallback
    {
        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new WesternBuffer(warnings);
    }

    private sealed class WesternBuffer(Warnings warnings) : DecoderFallbackBuffer
    {
        private string text = "";
        private int next;

        public override int Remaining => text.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            warnings.Once("the file is not UTF-8, so it is read as Windows-1252; if ids look wrong, give --encoding");
            text = CodePagesEncodingProvider.Instance.GetEncoding(WesternCodePage)!.GetString(bytesUnknown);
            next = 0;
            return true;
        }

        public override char GetNextChar()
        {
            if (Remaining == 0)
            {
                return '\0';
            }

            next++;
            return text[next - 1];
        }

        public override bool MovePrevious()
        {
            if (next == 0)
            {
                return false;
            }

            next--;
            return true;
        }

        public override void Reset()
        {
            text = "";
            next = 0;
        }
    }
}
