using System.Numerics;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.TwoAsset;

namespace PdeBinaries.Products.TwoAsset;

/// <summary>
/// What a rainbow pays: a sign times the larger or smaller price, plus cash, between a floor and a cap.
/// </summary>
internal sealed record RainbowExercise(
    bool OnLarger,
    double Sign,
    double Cash = 0,
    double Floor = 0,
    double Cap = double.PositiveInfinity
) : ITwoAssetExercise
{
    public bool HasRidge => OnLarger ? Sign < 0 : Sign > 0;

    public bool HasCap => double.IsFinite(Cap);

    public bool IsLeastOfLegs => HasRidge && Cash == 0;

    public static RainbowExercise Of(Rainbow rainbow)
    {
        double strike = rainbow.Strike ?? 0;
        bool onLarger = rainbow.Pays is RainbowPayoff.BestOf or RainbowPayoff.CallOnMax or RainbowPayoff.PutOnMax;
        return rainbow.Pays switch
        {
            RainbowPayoff.BestOf => new(onLarger, Sign: 1, Floor: strike),
            RainbowPayoff.WorstOf => new(onLarger, Sign: 1, Cap: rainbow.Strike ?? double.PositiveInfinity),
            RainbowPayoff.CallOnMax or RainbowPayoff.CallOnMin => new(onLarger, Sign: 1, Cash: -strike),
            _ => new(onLarger, Sign: -1, Cash: strike),
        };
    }

    public double At(double first, double second)
    {
        double counted = OnLarger ? Math.Max(first, second) : Math.Min(first, second);
        return Math.Clamp((Sign * counted) + Cash, Floor, Cap);
    }

    public void Raise(PriceLine first, PriceLine second, double discount, Span<double> values)
    {
        var slope = new Vector<double>(discount * Sign);
        var cash = new Vector<double>(discount * Cash);
        var floor = new Vector<double>(discount * Floor);
        var cap = new Vector<double>(discount * Cap);
        var firstOfRow = new Vector<double>(first.OfRow);
        var secondOfRow = new Vector<double>(second.OfRow);
        ref double firstOfColumns = ref Lines.Start(first.OfColumns, values.Length);
        ref double secondOfColumns = ref Lines.Start(second.OfColumns, values.Length);
        ref double target = ref Lines.Start(values, values.Length);
        bool onLarger = OnLarger;
        int i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            Vector<double> one = firstOfRow * Lines.Load(ref firstOfColumns, i);
            Vector<double> other = secondOfRow * Lines.Load(ref secondOfColumns, i);
            Vector<double> counted = onLarger ? Vector.MaxNative(one, other) : Vector.MinNative(one, other);
            Vector<double> amount = Vector.ClampNative(Vector.MultiplyAddEstimate(slope, counted, cash), floor, cap);
            Lines.Store(Vector.MaxNative(amount, Lines.Load(ref target, i)), ref target, i);
        }

        for (; i < values.Length; i++)
        {
            values[i] = Math.Max(values[i], discount * At(first[i], second[i]));
        }
    }
}
