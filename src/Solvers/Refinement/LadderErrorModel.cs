namespace PdeBinaries.Solvers.Refinement;

/// <summary>
/// The error of a ladder of whole solves, whose expansion in the spacing is regular in its first terms only. With
/// E(n) the extrapolated value at the top of n rungs, the error is made of four weighted terms:
/// <code>
///     LastChange      |E(n) - E(n-1)|
///     EarlierChange   |E(n-1) - E(n-2)|                  so that two grids cannot agree by luck
///     LastCorrection  |E(n) - a simpler extrapolation|   since its last order may not be the true one
///     WholeCorrection |E(n) - the top rung|              so that extrapolation never claims more than a set gain
/// </code>
/// The weights in use are in <see cref="ErrorConstants"/>.
/// </summary>
internal sealed record LadderErrorModel(Extrapolation Best)
{
    private const int ExtrapolationsCompared = 3;

    public Extrapolation Simpler { get; init; } = Extrapolation.None;

    public double LastChange { get; init; }

    public double EarlierChange { get; init; }

    public double LastCorrection { get; init; }

    public double WholeCorrection { get; init; }

    /// <summary>Whether the largest term stands for all four, in place of their sum.</summary>
    public bool TakesLargestTerm { get; init; }

    /// <summary>The rungs needed before an error can be judged.</summary>
    public int FewestRungs => Best.Height + ExtrapolationsCompared - 1;

    /// <summary>The best value and its error, which is infinite if the ladder is too short.</summary>
    public (double Value, double Error) BestWithError(ReadOnlySpan<Rung> ladder)
    {
        double best = Best.Of(ladder);
        if (ladder.Length < FewestRungs)
        {
            return (best, double.PositiveInfinity);
        }

        double previous = Best.Of(ladder[..^1]);
        double earlier = Best.Of(ladder[..^2]);
        double changes = Combine(LastChange * Math.Abs(best - previous), EarlierChange * Math.Abs(previous - earlier));
        double corrections = Combine(
            LastCorrection * Math.Abs(best - Simpler.Of(ladder)),
            WholeCorrection * Math.Abs(best - ladder[^1].Value)
        );
        return (best, Combine(changes, corrections));
    }

    /// <summary>How much the last rung changed the best value.</summary>
    public double LastChangeOf(ReadOnlySpan<Rung> ladder) => Math.Abs(Best.Of(ladder) - Best.Of(ladder[..^1]));

    private double Combine(double first, double second) => TakesLargestTerm ? Math.Max(first, second) : first + second;
}
