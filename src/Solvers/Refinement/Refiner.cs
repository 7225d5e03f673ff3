namespace PdeBinaries.Solvers.Refinement;

/// <summary>A result and its estimated error.</summary>
/// <param name="Result">The result.</param>
/// <param name="Error">Its error; infinite if that cannot be judged yet.</param>
/// <param name="Shortfall">Why the refinement that gave it stopped short of its tolerance, if it did.</param>
internal readonly record struct Attempt<T>(T Result, double Error, Shortfall Shortfall = Shortfall.None);

/// <summary>Which attempt to answer with when none is within the tolerance.</summary>
internal enum Fallback
{
    /// <summary>The last. For a ladder, whose last error is judged from all the rungs before it.</summary>
    Latest,

    /// <summary>The one of least error. For attempts that each estimate their own.</summary>
    LeastError,

    /// <summary>
    /// The same, and stop once the error no longer falls. For a smooth error, which should fall fast.
    /// </summary>
    LeastErrorUntilStalled,
}

/// <summary>The one refinement loop: takes ever dearer attempts until one is within the tolerance.</summary>
internal static class Refiner
{
    /// <summary>An attempt is a setback unless its error is below this share of the least so far.</summary>
    private const double Progress = 0.7;

    private const int MostSetbacks = 3;

    /// <param name="attempts">
    /// Made one at a time, as they are asked for. They end, or throw <see cref="WorkLimitException"/>, when the next
    /// would cost too much.
    /// </param>
    /// <param name="allowed">The error allowed.</param>
    /// <param name="fallback">The answer if no attempt meets it.</param>
    /// <returns>Null if not even one attempt could be made.</returns>
    public static Attempt<T>? Refine<T>(IEnumerable<Attempt<T>> attempts, double allowed, Fallback fallback)
    {
        Attempt<T>? kept = null;
        int setbacks = 0;
        try
        {
            foreach (Attempt<T> attempt in attempts)
            {
                if (attempt.Error <= allowed)
                {
                    return attempt with { Shortfall = Shortfall.None };
                }

                double least = kept?.Error ?? double.PositiveInfinity;
                if (kept is null || fallback == Fallback.Latest || attempt.Error < least)
                {
                    kept = attempt;
                }

                bool madeProgress = attempt.Error < Progress * least;
                if (!madeProgress)
                {
                    setbacks++;
                }

                if (fallback == Fallback.LeastErrorUntilStalled && setbacks == MostSetbacks)
                {
                    return StoppedBy(Shortfall.Stalled, kept);
                }
            }
        }
        catch (WorkLimitException)
        {
            // The attempts so far stand.
        }

        return StoppedBy(Shortfall.WorkLimit, kept);
    }

    /// <summary>
    /// An estimated error with <see cref="ErrorConstants.Margin"/> on it, if it is within what is allowed.
    /// </summary>
    public static double WithMargin(double error, double allowed) =>
        Math.Max(error, Math.Min(ErrorConstants.Margin * error, allowed));

    /// <summary>Of two methods' answers, the one of less error; the first on a tie.</summary>
    public static Attempt<T>? Better<T>(Attempt<T>? first, Attempt<T>? second) =>
        first is null || second?.Error < first.Value.Error ? second : first;

    /// <summary>An attempt that came from a refinement of its own keeps that one's cause.</summary>
    private static Attempt<T>? StoppedBy<T>(Shortfall cause, Attempt<T>? kept) =>
        kept is { Shortfall: Shortfall.None } attempt ? attempt with { Shortfall = cause } : kept;
}
