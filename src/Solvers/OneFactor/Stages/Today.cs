using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A hold's value today. Its theta is read off the PDE, except where the holder exercises at once.</summary>
internal sealed class Today(SpotFunction value, Dynamics dynamics, SpotFunction? exercise) : SpotFunction
{
    public override bool IsExact => value.IsExact;

    public override LocalValue At(double x, double inside)
    {
        LocalValue held = value.At(x, inside);
        if (exercise?.At(x, inside) is { } taken && held.Value <= taken.Value + (1e-14 * (Math.Abs(taken.Value) + Math.Abs(taken.Slope))))
        {
            return taken with { Error = held.Error };
        }

        (double diffusion, double drift, double rate) = dynamics.At(x, 0, dynamics.Escrow(0));
        return held with { Theta = (rate * held.Value) - (drift * held.Slope) - (diffusion * held.Curvature) };
    }

    public override void Add(Component face, double weight, double inside, ReadOnlySpan<double> x, Span<double> sum) => value.Add(face, weight, inside, x, sum);

    public override void AddFeatures(List<Feature> features, double low, double high) => value.AddFeatures(features, low, high);
}
