using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A period's value today. Its theta is read off the PDE, except where the holder exercises at once.</summary>
internal sealed class ValueToday(SpotFunction value, Dynamics dynamics, SpotFunction? exercise) : SpotFunction
{
    private const double Rounding = 1e-14;

    public override bool IsExact => value.IsExact;

    public override SpotFunction Part(PremiumPart part) => value.Part(part);

    public override LocalValue At(double x, double inside)
    {
        LocalValue held = value.At(x, inside);
        if (exercise?.At(x, inside) is { } taken)
        {
            double tie = Rounding * (Math.Abs(taken.Value) + Math.Abs(taken.Slope));
            if (held.Value <= taken.Value + tie)
            {
                return taken with
                {
                    Error = held.Error,
                    SlopeError = held.SlopeError,
                    CurvatureError = held.CurvatureError,
                };
            }
        }

        return held with
        {
            Theta = dynamics.Today(x).Theta(held.Value, held.Slope, held.Curvature),
        };
    }

    public override void Add(
        Component component,
        double weight,
        double inside,
        ReadOnlySpan<double> x,
        Span<double> sum
    ) => value.Add(component, weight, inside, x, sum);

    public override void AddFeatures(List<Feature> features, double low, double high) =>
        value.AddFeatures(features, low, high);
}
