using System.Text;
using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>A stream of trade records. Reading is in two steps, so that the dearer one can run on every core.</summary>
internal interface IBook : IDisposable
{
    /// <summary>Whether 1.234 has a decimal point when nothing in the book says otherwise.</summary>
    bool PointIsUsual { get; }

    /// <summary>Takes the next trade into a cleared record, on one thread at a time; false at the end.</summary>
    /// <exception cref="UsageException">The rest of the book cannot be read.</exception>
    bool Read(TradeRecord record);

    /// <summary>Does what is left to give the record its fields. Safe from any thread.</summary>
    void Complete(TradeRecord record);
}

/// <summary>Rows of cells, from a CSV file or a sheet.</summary>
internal interface ITable : IDisposable
{
    /// <inheritdoc cref="IBook.PointIsUsual"/>
    bool PointIsUsual { get; }

    /// <summary>The number of cells in the current row.</summary>
    int Width { get; }

    /// <summary>Where the current row is, for a message.</summary>
    string Place { get; }

    bool Read();

    /// <summary>A cell's text, trimmed. It lasts until the next call.</summary>
    ReadOnlySpan<char> Cell(int column, out Notation notation);

    /// <summary>Whether a cell holds a fraction that is shown as a percentage.</summary>
    bool ShowsPercent(int column);
}

/// <summary>What the user has said about a book's form; null where the book is to show it.</summary>
internal sealed record BookOptions(Encoding? Encoding, DecimalMark? Decimal, DateOrder? DateOrder, string? Sheet, string[] Ignored);
