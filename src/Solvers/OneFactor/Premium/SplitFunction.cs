using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A value together with the parts of its early-exercise premium.</summary>
/// <param name="whole">The value.</param>
/// <param name="parts">Each part, in the order of <see cref="PremiumParts.All"/>.</param>
/// <param name="hidden">A function whose features the parts have, though the value may not.</param>
internal sealed class SplitFunction(SpotFunction whole, SpotFunction[] parts, SpotFunction? hidden = null)
    : SpotFunction
{
    public override bool IsExact => whole.IsExact;

    /// <summary>The value to a holder who may exercise now. What that adds to holding on goes to one part.</summary>
    public static SplitFunction AfterChoice(SpotFunction larger, SpotFunction held, PremiumPart gainer)
    {
        SpotFunction PartOf(PremiumPart part) =>
            part == gainer ? new WeightedSum((1, held.Part(part)), (1, larger), (-1, held)) : held.Part(part);

        return new(larger, Array.ConvertAll(PremiumParts.All, PartOf), hidden: held);
    }

    public override SpotFunction Part(PremiumPart part) => parts[(int)part];

    public override LocalValue At(double x, double inside) => whole.At(x, inside);

    public override void Add(
        Component component,
        double weight,
        double inside,
        ReadOnlySpan<double> x,
        Span<double> sum
    ) => whole.Add(component, weight, inside, x, sum);

    public override void AddFeatures(List<Feature> features, double low, double high)
    {
        whole.AddFeatures(features, low, high);
        hidden?.AddFeatures(features, low, high);
    }
}
