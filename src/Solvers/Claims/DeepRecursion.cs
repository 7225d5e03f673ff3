using System.Runtime.ExceptionServices;

namespace PdeBinaries.Solvers.Claims;

/// <summary>Lets a recursive walk follow a chain of thousands of dates, whatever stack the caller's thread has.</summary>
internal static class DeepRecursion
{
    private const int StackBytes = 64 << 20;

    /// <summary>Call this when <see cref="System.Runtime.CompilerServices.RuntimeHelpers.TryEnsureSufficientExecutionStack"/> fails.</summary>
    public static TResult OnFreshStack<TState, TResult>(TState state, Func<TState, TResult> rest)
    {
        TResult result = default!;
        ExceptionDispatchInfo? failure = null;
        var thread = new Thread(
            () =>
            {
                try
                {
                    result = rest(state);
                }
                catch (Exception exception)
                {
                    failure = ExceptionDispatchInfo.Capture(exception);
                }
            },
            StackBytes
        );
        thread.Start();
        thread.Join();
        failure?.Throw();
        return result;
    }
}
