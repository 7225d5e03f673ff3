using System.Text.Json;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Json;

/// <summary>
/// Tells a custom contract from a group of ordinary fields, which a book may also keep under "terms".
/// </summary>
internal static class CustomTerms
{
    private const string Product = "custom";

    /// <summary>The trade's product decides. If it names none, the object is a group if it has a field.</summary>
    /// <param name="reader">A copy of the reader, at the start of the object.</param>
    /// <param name="record">The trade, with the keys before this one.</param>
    /// <param name="key">The object's key.</param>
    public static bool AreAt(Utf8JsonReader reader, TradeRecord record, Heading key)
    {
        if (key.Standing == Standing.Certain)
        {
            return true;
        }

        bool hasField = false;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            hasField |= Fields.Find(reader.GetString()!) is { IsLater: false, Field: not Field.Exercise };
            reader.Skip();
        }

        string? product = record.Present.Has(Field.Product) ? record.Text(Field.Product) : LaterProduct(ref reader);
        return product is null ? !hasField : Spelling.Fold(product) == Product;
    }

    private static string? LaterProduct(ref Utf8JsonReader reader)
    {
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            bool isProduct = Fields.Find(reader.GetString()!)?.Field == Field.Product;
            if (isProduct && reader.Read() && reader.TokenType == JsonTokenType.String)
            {
                return reader.GetString();
            }

            reader.Skip();
        }

        return null;
    }
}
