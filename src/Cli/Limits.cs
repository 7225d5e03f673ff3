namespace PdeBinaries.Cli;

/// <summary>The bounds on a book, far above real use, beyond which it is refused quickly.</summary>
internal static class Limits
{
    public const int ListItems = 10_000;
    public const int Years = 200;
    public const int RecordBytes = 1024 * 1024;
    public const int JsonDepth = 32;

    /// <summary>A custom contract's terms have a limit of their own.</summary>
    public const int JsonDepthWithTerms = JsonDepth + Products.ContractTerms.MostDepth;

    public const int HeldJsonMegabytes = 256;
    public const int HeldJsonBytes = HeldJsonMegabytes * 1024 * 1024;
    public const int HeldWrapperBytes = 8 * 1024 * 1024;
    public const int Underlyings = 20_000;
    public const int Holidays = 100_000;
    public const int TitleRows = 100;
    public const int WorkbookMegabytes = 512;
    public const int WorkbookBytes = WorkbookMegabytes * 1024 * 1024;
    public const int SheetCells = 100_000_000;
    public const int GridValues = 1_000_000;
    public const int Threads = 256;
}
