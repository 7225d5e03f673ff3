using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A value, its derivatives in log-price and in calendar time, and a bound on the value's error.</summary>
internal readonly record struct LocalValue(double Value, double Slope = 0, double Curvature = 0, double Theta = 0, double Error = 0)
{
    public static LocalValue operator +(LocalValue left, LocalValue right) =>
        new(left.Value + right.Value, left.Slope + right.Slope, left.Curvature + right.Curvature, left.Theta + right.Theta, left.Error + right.Error);

    public static LocalValue operator *(double weight, LocalValue jet) =>
        new(weight * jet.Value, weight * jet.Slope, weight * jet.Curvature, weight * jet.Theta, Math.Abs(weight) * jet.Error);
}

/// <summary>Which of a function's two faces to sample.</summary>
internal enum Component
{
    Value,

    /// <summary>The bound on the value's error. Its weights are always positive.</summary>
    Error,
}

/// <summary>A claim's value at one time, as a piecewise smooth function of x = ln(price / today's spot). This is what passes from stage to stage.</summary>
internal abstract class SpotFunction
{
    /// <summary>Whether its error is zero everywhere.</summary>
    public abstract bool IsExact { get; }

    /// <summary>The function at a point; at a break, on the side that the contract gives the level to.</summary>
    public LocalValue At(double x) => At(x, x);

    /// <summary>The smooth piece that holds <paramref name="inside"/>, at a point of that piece or on its edge.</summary>
    public abstract LocalValue At(double x, double inside);

    /// <summary>Adds a multiple of the smooth piece that holds <paramref name="inside"/>, at increasing points.</summary>
    public abstract void Add(Component face, double weight, double inside, ReadOnlySpan<double> x, Span<double> sum);

    /// <summary>Lists the breaks in a range, and the smooth features that reach into it.</summary>
    public abstract void AddFeatures(List<Feature> features, double low, double high);
}

/// <summary>A function known at one point, and taken as flat around it.</summary>
internal sealed class ConstantFunction(LocalValue jet) : SpotFunction
{
    public override bool IsExact => jet.Error == 0;

    public override LocalValue At(double x, double inside) => jet;

    public override void Add(Component face, double weight, double inside, ReadOnlySpan<double> x, Span<double> sum)
    {
        foreach (ref double total in sum)
        {
            total += weight * (face == Component.Value ? jet.Value : jet.Error);
        }
    }

    public override void AddFeatures(List<Feature> features, double low, double high)
    {
    }
}
