using System.Runtime.ExceptionServices;

namespace PdeBinaries.Solvers.Claims;

/// <summary>Lets a recursive walk follow thousands of dates, whatever stack the caller's thread has.</summary>
internal static class DeepRecursion
{
    private const int StackBytes = 64 << 20;

    /// <summary>Runs the rest of a walk on a new thread. Call it when the stack is nearly used up.</summary>
    public static TResult OnFreshStack<TResult>(Func<TResult> rest) => OnFreshStack(rest, static walk => walk());

    /// <summary>The same, with a state in place of a closure.</summary>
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
