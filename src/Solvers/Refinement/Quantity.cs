namespace PdeBinaries.Solvers.Refinement;

/// <summary>Something to be read from a solution other than its value, such as a Greek.</summary>
/// <typeparam name="TGrid">One grid's own solution.</typeparam>
/// <param name="Read">
/// Reads it from one grid, with the error of the reading itself. Not a number if that grid cannot give it.
/// </param>
/// <param name="Allowed">The error allowed, given its value.</param>
/// <param name="Gain">
/// How much of an error in the value it inherits, if that changes over a distance in log-price.
/// </param>
internal sealed record Quantity<TGrid>(
    Func<TGrid, (double Value, double Error)> Read,
    Func<double, double> Allowed,
    Func<double, double> Gain
)
{
    /// <summary>Whether a reading takes further solves, so that the coarse grids are worth trying first.</summary>
    public bool NeedsSolves { get; init; }

    /// <summary>The first of ever finer estimates that is within what is allowed; else the last, if any.</summary>
    public (double Value, double Error) Refine(IEnumerable<(double Value, double Error)> estimates)
    {
        IEnumerable<Attempt<(double, double)>> attempts = estimates
            .TakeWhile(estimate => !double.IsNaN(estimate.Value))
            .Select(estimate => new Attempt<(double, double)>(estimate, estimate.Error / Allowed(estimate.Value)));
        if (
            Refiner.Refine(attempts, allowed: 1, Fallback.Latest)
            is not
            ((double value, double error), _, var shortfall)
        )
        {
            return (double.NaN, double.NaN);
        }

        return (value, shortfall == Shortfall.None ? error : ErrorConstants.UnsettledGreek * error);
    }
}
