using PdeBinaries.Analytic;

namespace PdeBinaries.Products.Formulas;

/// <summary>A value with its derivatives in the log-price, and its change as time passes at a fixed price.</summary>
internal readonly record struct ValueWithTheta(Jet Jet, double Theta = 0)
{
    /// <summary>Whether a quadrature went into it, and not closed forms alone.</summary>
    public bool IsTabulated { get; init; }

    /// <summary>The shortest distance in log-price over which the value's error can change.</summary>
    public double Scale { get; init; } = 1;

    public static ValueWithTheta operator +(ValueWithTheta a, ValueWithTheta b) =>
        new(a.Jet + b.Jet, a.Theta + b.Theta);

    public static ValueWithTheta operator *(double quantity, ValueWithTheta a) =>
        new(quantity * a.Jet, quantity * a.Theta);

    /// <summary>The greater of two values. Either may truly be the greater, so it takes the larger error.</summary>
    public static ValueWithTheta Max(ValueWithTheta first, ValueWithTheta second)
    {
        ValueWithTheta greater = first.Jet.Value > second.Jet.Value ? first : second;
        return greater.WithError(Math.Max(first.Jet.Error, second.Jet.Error));
    }

    public ValueWithTheta WithError(double error) => this with { Jet = Jet with { Error = error } };
}
