using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books;

/// <summary>A stream of trade records. Reading takes two steps, so that the dearer one can run on every core.</summary>
internal interface IBook : IDisposable
{
    /// <summary>Whether 1.234 has a decimal point when nothing in the book says otherwise.</summary>
    bool PointIsUsual { get; }

    /// <summary>The fields that the book has announced so far, whether or not a trade has them.</summary>
    FieldSet Named { get; }

    /// <summary>Takes the next trade into a cleared record, on one thread at a time; false at the end.</summary>
    /// <exception cref="UsageException">The rest of the book cannot be read.</exception>
    bool Read(TradeRecord record);

    /// <summary>Does what is left to give the record its fields. Safe from any thread.</summary>
    void Complete(TradeRecord record);
}
