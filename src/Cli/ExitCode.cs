namespace PdeBinaries.Cli;

/// <summary>The tool's exit codes.</summary>
internal static class ExitCode
{
    public const int Ok = 0;

    /// <summary>Some trades are not ok; the others were still priced.</summary>
    public const int SomeNotOk = 1;

    /// <summary>The call or a file is unusable, or the results could not be written.</summary>
    public const int Unusable = 2;

    /// <summary>What a shell reports for SIGINT.</summary>
    public const int Interrupted = 130;

    /// <summary>What a shell reports for SIGPIPE.</summary>
    public const int PipeClosed = 141;
}
