using System.Text;
using System.Text.Json;
using PdeBinaries.Cli;

namespace PdeBinaries.Tests.Cli;

/// <summary>One run of the tool within this process.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Messages)
{
    /// <summary>The results of a run with <c>--format jsonl</c>.</summary>
    public JsonElement[] Results => ParseJsonLines(Output);

    public static ToolRun Of(params string[] arguments) => Of([], arguments);

    public static ToolRun Of(byte[] input, params string[] arguments)
    {
        using var output = new MemoryStream();
        using var messages = new StringWriter();
        var host = new Host(() => new MemoryStream(input), output, () => messages);
        int exitCode = Tool.Run(arguments, host);
        return new(exitCode, Encoding.UTF8.GetString(output.ToArray()), messages.ToString());
    }

    /// <summary>Runs a command line, followed by any arguments that may hold spaces.</summary>
    public static ToolRun OfLine(string line, params string[] more) => Of([.. Words(line), .. more]);

    /// <summary>The only result of a command line.</summary>
    public static JsonElement OneResult(string line, params string[] more) =>
        Assert.Single(OfLine(line, [.. more, "--format", "jsonl"]).Results);

    public static JsonElement[] ParseJsonLines(string text)
    {
        string[] lines = text.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(lines, line => JsonSerializer.Deserialize<JsonElement>(line));
    }

    /// <summary>Prices a book from standard input, to JSON Lines.</summary>
    public static ToolRun Price(byte[] book, params string[] flags) =>
        Of(book, ["price", "-", "--format", "jsonl", .. flags]);

    public static ToolRun Price(string book, params string[] flags) => Price(Encoding.UTF8.GetBytes(book), flags);

    /// <summary>Splits a command line whose quoted words hold no spaces.</summary>
    public static string[] Words(string line) =>
        [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Trim('"', '\''))];

    /// <summary>A file that the build copies beside the tests.</summary>
    public static string Beside(params string[] path) => Path.Combine([AppContext.BaseDirectory, .. path]);
}
