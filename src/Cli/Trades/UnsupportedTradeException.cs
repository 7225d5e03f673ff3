namespace PdeBinaries.Cli.Trades;

/// <summary>The trade is valid, but nothing can price it.</summary>
internal sealed class UnsupportedTradeException(string message) : Exception(message);
