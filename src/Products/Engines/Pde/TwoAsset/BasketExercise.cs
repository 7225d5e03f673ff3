using System.Numerics;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products.TwoAsset;

/// <summary>What a basket pays: so many shares of each asset, plus cash, if that is positive.</summary>
internal sealed record BasketExercise(Pair Shares, double Cash) : ITwoAssetExercise
{
    public bool HasRidge => false;

    public bool HasCap => false;

    public bool IsLeastOfLegs => false;

    public double At(double first, double second) => Math.Max(Shares.Dot(new(first, second)) + Cash, 0);

    public void Raise(PriceLine first, PriceLine second, double discount, Span<double> values)
    {
        double ofFirst = discount * Shares.First * first.OfRow;
        double ofSecond = discount * Shares.Second * second.OfRow;
        var cash = new Vector<double>(discount * Cash);
        ref double firstOfColumns = ref Lines.Start(first.OfColumns, values.Length);
        ref double secondOfColumns = ref Lines.Start(second.OfColumns, values.Length);
        ref double target = ref Lines.Start(values, values.Length);
        int i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> shares =
                (ofFirst * Lines.Load(ref firstOfColumns, i)) + (ofSecond * Lines.Load(ref secondOfColumns, i));
            Vector<double> amount = Vector.MaxNative(shares + cash, Vector<double>.Zero);
            Lines.Store(Vector.MaxNative(amount, Lines.Load(ref target, i)), ref target, i);
        }

        for (; i < values.Length; i++)
        {
            values[i] = Math.Max(values[i], discount * At(first[i], second[i]));
        }
    }
}
