using System.Buffers;
using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A weighted sum of functions.</summary>
internal sealed class WeightedSum(params (double Weight, SpotFunction Function)[] terms) : SpotFunction
{
    public override bool IsExact { get; } = Array.TrueForAll(terms, term => term.Function.IsExact);

    public override SpotFunction Part(PremiumPart part) =>
        new WeightedSum(Array.ConvertAll(terms, term => (term.Weight, term.Function.Part(part))));

    public override LocalValue At(double x, double inside)
    {
        LocalValue sum = default;
        foreach ((double weight, SpotFunction function) in terms)
        {
            sum += weight * function.At(x, inside);
        }

        return sum;
    }

    public override void Add(
        Component component,
        double weight,
        double inside,
        ReadOnlySpan<double> x,
        Span<double> sum
    )
    {
        foreach ((double own, SpotFunction function) in terms)
        {
            function.Add(component, weight * (component == Component.Error ? Math.Abs(own) : own), inside, x, sum);
        }
    }

    public override void AddFeatures(List<Feature> features, double low, double high)
    {
        foreach ((_, SpotFunction function) in terms)
        {
            function.AddFeatures(features, low, high);
        }
    }
}

/// <summary>One function below a level and another above it.</summary>
internal sealed class Spliced(double level, SpotFunction below, SpotFunction above, bool tieGoesAbove) : SpotFunction
{
    public override bool IsExact { get; } = below.IsExact && above.IsExact;

    public override SpotFunction Part(PremiumPart part) =>
        new Spliced(level, below.Part(part), above.Part(part), tieGoesAbove);

    public override LocalValue At(double x, double inside) => Piece(inside).At(x, inside);

    public override void Add(
        Component component,
        double weight,
        double inside,
        ReadOnlySpan<double> x,
        Span<double> sum
    ) => Piece(inside).Add(component, weight, inside, x, sum);

    public override void AddFeatures(List<Feature> features, double low, double high)
    {
        if (level > low)
        {
            below.AddFeatures(features, low, Math.Min(level, high));
        }

        if (level < high)
        {
            above.AddFeatures(features, Math.Max(level, low), high);
        }

        if (low < level && level < high)
        {
            features.Add(Feature.Break(level));
        }
    }

    private SpotFunction Piece(double x) => x > level || (x == level && tieGoesAbove) ? above : below;
}

/// <summary>A function times a power of the price.</summary>
internal sealed class PowerProduct(double power, double spot, SpotFunction unit) : SpotFunction
{
    public override bool IsExact => unit.IsExact;

    public override SpotFunction Part(PremiumPart part) => new PowerProduct(power, spot, unit.Part(part));

    public override LocalValue At(double x, double inside)
    {
        LocalValue local = Factor(x) * unit.At(x, inside);
        return local.TimesPowerOfPrice(power);
    }

    public override void Add(
        Component component,
        double weight,
        double inside,
        ReadOnlySpan<double> x,
        Span<double> sum
    )
    {
        double[] units = ArrayPool<double>.Shared.Rent(x.Length);
        Array.Clear(units, 0, x.Length);
        unit.Add(component, weight, inside, x, units.AsSpan(0, x.Length));
        for (int i = 0; i < x.Length; i++)
        {
            sum[i] += Factor(x[i]) * units[i];
        }

        ArrayPool<double>.Shared.Return(units);
    }

    public override void AddFeatures(List<Feature> features, double low, double high) =>
        unit.AddFeatures(features, low, high);

    private double Factor(double x) => Math.Exp(power * (x + Math.Log(spot)));
}

/// <summary>A function with some error added over a range.</summary>
internal sealed class WithError(SpotFunction function, double from, double to, double error) : SpotFunction
{
    public override bool IsExact => false;

    public static SpotFunction Of(SpotFunction function, double from, double to, double error) =>
        error > 0 ? new WithError(function, from, to, error) : function;

    public override LocalValue At(double x, double inside) => function.At(x, inside).WithMoreError(ErrorAt(x));

    public override void Add(
        Component component,
        double weight,
        double inside,
        ReadOnlySpan<double> x,
        Span<double> sum
    )
    {
        function.Add(component, weight, inside, x, sum);
        if (component == Component.Value)
        {
            return;
        }

        for (int i = 0; i < x.Length; i++)
        {
            sum[i] += weight * ErrorAt(x[i]);
        }
    }

    public override void AddFeatures(List<Feature> features, double low, double high) =>
        function.AddFeatures(features, low, high);

    private double ErrorAt(double x) => from <= x && x <= to ? error : 0;
}
