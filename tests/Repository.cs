namespace PdeBinaries.Tests;

/// <summary>The checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = Find(new(AppContext.BaseDirectory));

    public static string Path(params string[] parts) => System.IO.Path.Combine([Root, .. parts]);

    private static string Find(DirectoryInfo folder) => folder.GetFiles("PdeBinaries.sln").Length > 0 ? folder.FullName : Find(folder.Parent!);
}
