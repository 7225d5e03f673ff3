namespace PdeBinaries.Cli.Results;

/// <summary>The columns between status and message.</summary>
/// <param name="Own">The command's own.</param>
/// <param name="HasValue">Whether a position's value follows them.</param>
/// <param name="Kept">The book's columns that follow that.</param>
internal sealed record ResultColumns(string[] Own, bool HasValue, string[] Kept)
{
    private const string KeptPrefix = "book_";

    private static readonly string[] OfEveryResult = ["id", "status", "message"];

    public int Count => Own.Length + (HasValue ? 1 : 0) + Kept.Length;

    /// <summary>The headings. A kept column that has the name of a result is told apart by a prefix.</summary>
    public string[] Names()
    {
        List<string> names = [.. Own];
        if (HasValue)
        {
            names.Add("value");
        }

        foreach (string kept in Kept)
        {
            string name = kept;
            while (names.Concat(OfEveryResult).Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                name = KeptPrefix + name;
            }

            names.Add(name);
        }

        return [.. names];
    }
}
