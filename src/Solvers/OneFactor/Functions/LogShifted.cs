using System.Buffers;
using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A function read at a multiple of the price: a proportional dividend's connecting condition.</summary>
/// <param name="function">The function of the multiple.</param>
/// <param name="shift">The log of the factor.</param>
internal sealed class LogShifted(SpotFunction function, double shift) : SpotFunction
{
    public override bool IsExact => function.IsExact;

    public static SpotFunction Of(SpotFunction function, double shift) =>
        shift == 0 ? function : new LogShifted(function, shift);

    public override SpotFunction Part(PremiumPart part) => Of(function.Part(part), shift);

    public override LocalValue At(double x, double inside) => function.At(x + shift, inside + shift);

    public override void Add(
        Component component,
        double weight,
        double inside,
        ReadOnlySpan<double> x,
        Span<double> sum
    )
    {
        double[] shifted = ArrayPool<double>.Shared.Rent(x.Length);
        for (int i = 0; i < x.Length; i++)
        {
            shifted[i] = x[i] + shift;
        }

        function.Add(component, weight, inside + shift, shifted.AsSpan(0, x.Length), sum);
        ArrayPool<double>.Shared.Return(shifted);
    }

    public override void AddFeatures(List<Feature> features, double low, double high)
    {
        int first = features.Count;
        function.AddFeatures(features, low + shift, high + shift);
        for (int i = first; i < features.Count; i++)
        {
            features[i] = features[i] with { Position = features[i].Position - shift };
        }
    }
}
