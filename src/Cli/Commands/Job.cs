using PdeBinaries.Cli.Running;

namespace PdeBinaries.Cli.Commands;

/// <summary>What a command does with a book.</summary>
/// <param name="Columns">Its own columns; id and status come before them, and message after.</param>
/// <param name="Work">Adds the rows of one trade.</param>
internal sealed record Job(string[] Columns, TradeWork Work)
{
    /// <summary>The picture that the work adds figures to, which is saved after the last trade.</summary>
    public PlotFile? Picture { get; init; }

    /// <summary>Whether the book is one of quotes, whose volatility the command finds.</summary>
    public bool FindsVolatility { get; init; }

    /// <summary>Whether the work gives a value to each position of a book that has any.</summary>
    public bool ValuesPositions { get; init; }
}
