using System.Text;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>What the user has said about a book's form; null where the book is to show it.</summary>
internal sealed record BookOptions(
    Encoding? Encoding,
    DecimalMark? Decimal,
    DateOrder? DateOrder,
    string? Sheet,
    string[] Ignored
);
