using System.Text;
using System.Text.Json;
using PdeBinaries.Cli;

namespace PdeBinaries.Tests.Cli;

/// <summary>One run of the tool within this process.</summary>
internal sealed record ToolRun(int ExitCode, string Output, string Messages)
{
    /// <summary>The results of a run with <c>--format jsonl</c>.</summary>
    public JsonElement[] Results => [.. Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonSerializer.Deserialize<JsonElement>(line))];

    public static ToolRun Of(params string[] arguments) => Of([], arguments);

    public static ToolRun Of(byte[] input, params string[] arguments)
    {
        using var output = new MemoryStream();
        using var messages = new StringWriter();
        int exitCode = Tool.Run(arguments, new(() => new MemoryStream(input), output, () => messages));
        return new(exitCode, Encoding.UTF8.GetString(output.ToArray()), messages.ToString());
    }

    /// <summary>Prices a book from standard input, to JSON Lines.</summary>
    public static ToolRun Price(byte[] book, params string[] flags) => Of(book, ["price", "-", "--format", "jsonl", .. flags]);

    public static ToolRun Price(string book, params string[] flags) => Price(Encoding.UTF8.GetBytes(book), flags);

    /// <summary>Splits a command line whose quoted words hold no spaces.</summary>
    public static string[] Words(string line) => [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Trim('"'))];

    /// <summary>A file that the build copies beside the tests.</summary>
    public static string Beside(params string[] path) => Path.Combine([AppContext.BaseDirectory, .. path]);
}

internal static class ResultFields
{
    public static string? Text(this JsonElement result, string name) => result.GetProperty(name).GetString();

    public static double Number(this JsonElement result, string name) => result.GetProperty(name).GetDouble();
}

/// <summary>A folder that lasts as long as a test.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("pdebin-test-");

    public string[] Names => [.. folder.GetFileSystemInfos().Select(file => file.Name).Order()];

    public string this[string name] => Path.Combine(folder.FullName, name);

    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => folder.Delete(recursive: true);
}
