namespace PdeBinaries.Solvers.OneFactor;

/// <summary>The value of what a knock-in delivers, with the parts of its premium.</summary>
/// <param name="traces">The value at each implicit solve, and then the same for each part.</param>
/// <param name="solves">The number of solves.</param>
/// <param name="first">Where this one's own values start.</param>
internal sealed class SplitBoundary(double[] traces, int solves, int first = 0) : Boundary
{
    internal override bool GivesValue => true;

    public SplitBoundary Part(PremiumPart part) => new(traces, solves, ((int)part + 1) * solves);

    internal override double? ValueAt(double time, int solve) => traces[first + solve];
}
