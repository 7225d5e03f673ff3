using System.Buffers;
using PdeBinaries.Grids;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A function read at the price plus some cash, or at zero: a dividend's connecting condition.</summary>
/// <param name="function">The function of the shifted price.</param>
/// <param name="cash">The shift, as a fraction of today's spot.</param>
internal sealed class CashShifted(SpotFunction function, double cash) : SpotFunction
{
    private const double AlmostZero = 1e-100;

    /// <summary>The finest scale at the price that a dividend takes to zero.</summary>
    private const double SharpestFloor = 1e-5;

    /// <summary>A smooth feature reaches this many of its scales towards zero.</summary>
    private const double TailScales = 3;

    public override bool IsExact => function.IsExact;

    public static SpotFunction Of(SpotFunction function, double cash) =>
        cash == 0 ? function : new CashShifted(function, cash);

    public static double Shift(double x, double cash) =>
        cash == 0 ? x : Math.Log(Math.Max(Math.Exp(x) + cash, AlmostZero));

    public override SpotFunction Part(PremiumPart part) => Of(function.Part(part), cash);

    public override LocalValue At(double x, double inside)
    {
        LocalValue local = function.At(Shift(x, cash), Shift(inside, cash));

        double stretch = Math.Exp(inside) + cash > 0 ? Math.Exp(x - Shift(x, cash)) : 0;
        return local.Through(slope: stretch, curvature: stretch * (1 - stretch));
    }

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
            shifted[i] = Shift(x[i], cash);
        }

        function.Add(component, weight, Shift(inside, cash), shifted.AsSpan(0, x.Length), sum);
        ArrayPool<double>.Shared.Return(shifted);
    }

    public override void AddFeatures(List<Feature> features, double low, double high)
    {
        int first = features.Count;
        int kept = first;
        function.AddFeatures(features, Shift(low, cash), Shift(high, cash));
        double lowestTail = 1;
        for (int i = first; i < features.Count; i++)
        {
            Feature feature = features[i];
            double price = Math.Exp(feature.Position);
            if (!feature.IsBreak)
            {
                lowestTail = Math.Min(lowestTail, price * Math.Exp(-TailScales * feature.Scale));
            }

            if (price > cash)
            {
                features[kept++] = new(Math.Log(price - cash), feature.Scale * price / (price - cash), feature.IsBreak);
            }
        }

        features.RemoveRange(kept, features.Count - kept);
        if (cash < 0)
        {
            // The floor is a kink, and all that the function does at small prices is squeezed in just above it.
            double floor = Math.Log(-cash);
            features.Add(Feature.Break(floor));
            features.Add(new(floor, Math.Max(lowestTail / -cash, SharpestFloor)));
        }
    }
}
