using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Tables;

/// <summary>Rows of cells, from a CSV file or a sheet.</summary>
internal interface ITable : IDisposable
{
    /// <inheritdoc cref="IBook.PointIsUsual"/>
    bool PointIsUsual { get; }

    /// <summary>The number of cells in the current row.</summary>
    int Width { get; }

    /// <summary>Where the current row is, for a message.</summary>
    string Place { get; }

    /// <summary>Whether the file may have been cut short: it is text, and has no line end. Known at its end.</summary>
    bool EndsInMidLine { get; }

    /// <summary>Whether a row that leaves out cells is narrower than the others, as it is in a text file.</summary>
    bool RowsKeepTheirWidth { get; }

    /// <summary>Moves to the next row; false at the end.</summary>
    bool Read();

    /// <summary>A cell's text, trimmed. It lasts until the next call.</summary>
    ReadOnlySpan<char> Cell(int column, out Notation notation);
}
