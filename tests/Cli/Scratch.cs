namespace PdeBinaries.Tests.Cli;

/// <summary>A folder that lasts as long as a test.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("pdebin-test-");

    /// <summary>The names of all that it holds, in order.</summary>
    public string[] Names => [.. folder.GetFileSystemInfos().Select(file => file.Name).Order()];

    /// <summary>The path of a name within it.</summary>
    public string this[string name] => Path.Combine(folder.FullName, name);

    /// <summary>Writes a file, and gives its path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public void Dispose() => folder.Delete(recursive: true);
}
