using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Names;

/// <summary>Tells a slip in a field's name from an ordinary word that happens to be near one.</summary>
internal static class Misspellings
{
    // A heading of the first length may be one edit from the field that was meant, and one of the second two edits.
    private const int ShortestWithOneEdit = 3;
    private const int ShortestWithTwoEdits = 9;

    /// <summary>Ordinary words close to a field's name. Passing one over cannot change a price in silence.</summary>
    private const string OrdinaryWords =
        "date data days side size sizes asset fee level field state case rating pair pay time tape slot rank bid mid "
        + "uid pid tid cid idx ids col var val hash valuedate spotdate tradedate ratedate traderid dealerid tradefee "
        + "productid quoted quota expired exercised";

    private static readonly HashSet<string> Ordinary = [.. OrdinaryWords.Split(' ')];

    /// <summary>Later fields are left out, since older books may have columns of their own near those names.</summary>
    private static readonly Vocabulary FirstNames = new([
        .. Fields.All.Where(field => !field.IsLater).Select(field => $"{field.Name} {field.Aliases}"),
    ]);

    public static bool IsOrdinaryWord(string name) => Ordinary.Contains(Spelling.Fold(name));

    /// <summary>The field that a name seems to misspell; null if none. A lost id changes no price.</summary>
    public static string? IntendedField(string name)
    {
        int length = Spelling.Fold(name).Length;
        if (length < ShortestWithOneEdit)
        {
            return null;
        }

        string? nearest = FirstNames.Nearest(name, mostEdits: length >= ShortestWithTwoEdits ? 2 : 1);
        return nearest == Field.Id.Name() ? null : nearest;
    }
}
