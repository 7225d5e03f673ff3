using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Which part of a function to sample.</summary>
internal enum Component
{
    Value,

    /// <summary>The value's error bar. Its weights are always positive.</summary>
    Error,
}

/// <summary>
/// A claim's value at one time, as a piecewise smooth function of x = ln(price / today's spot). This is what passes
/// from stage to stage, so that each stage can lay a mesh of its own.
/// </summary>
internal abstract class SpotFunction
{
    /// <summary>Whether its error is zero everywhere.</summary>
    public abstract bool IsExact { get; }

    /// <summary>The function at a point; at a break, on the side that the contract gives the level to.</summary>
    public LocalValue At(double x) => At(x, x);

    /// <summary>The smooth piece that holds <paramref name="inside"/>, at a point of that piece or its edge.</summary>
    public abstract LocalValue At(double x, double inside);

    /// <summary>Adds a multiple of the smooth piece that holds <paramref name="inside"/>, at rising points.</summary>
    public abstract void Add(
        Component component,
        double weight,
        double inside,
        ReadOnlySpan<double> x,
        Span<double> sum
    );

    /// <summary>One part of its early-exercise premium, in a pass that splits it; else zero.</summary>
    public virtual SpotFunction Part(PremiumPart part) => PowerSum.Zero;

    /// <summary>Lists the breaks in a range, and the smooth features that reach into it.</summary>
    public abstract void AddFeatures(List<Feature> features, double low, double high);
}

/// <summary>A function known at one point, and taken as flat around it.</summary>
internal sealed class ConstantFunction(LocalValue known) : SpotFunction
{
    public override bool IsExact => known.Error == 0;

    public override LocalValue At(double x, double inside) => known;

    public override void Add(
        Component component,
        double weight,
        double inside,
        ReadOnlySpan<double> x,
        Span<double> sum
    )
    {
        double amount = weight * (component == Component.Value ? known.Value : known.Error);
        foreach (ref double total in sum)
        {
            total += amount;
        }
    }

    public override void AddFeatures(List<Feature> features, double low, double high) { }
}
