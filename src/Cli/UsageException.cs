namespace PdeBinaries.Cli;

/// <summary>The call, or a file as a whole, is unusable. The message says why, and the exit code is 2.</summary>
internal sealed class UsageException(string message) : Exception(message);
