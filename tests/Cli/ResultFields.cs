using System.Text.Json;

namespace PdeBinaries.Tests.Cli;

/// <summary>Reads the fields of a JSON result.</summary>
internal static class ResultFields
{
    public static string? Text(this JsonElement result, string name) => result.GetProperty(name).GetString();

    public static double Number(this JsonElement result, string name) => result.GetProperty(name).GetDouble();

    public static JsonElement[] Items(this JsonElement result, string name) =>
        [.. result.GetProperty(name).EnumerateArray()];
}
