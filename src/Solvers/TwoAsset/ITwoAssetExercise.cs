namespace PdeBinaries.Solvers.TwoAsset;

/// <summary>What early exercise pays, as a function of two prices. Its kinks are its claim's leg conditions.</summary>
internal interface ITwoAssetExercise
{
    /// <summary>
    /// Whether the amount peaks where the prices are equal. The holder then exercises on that very line, with no
    /// smooth fit.
    /// </summary>
    bool HasRidge { get; }

    /// <summary>Whether it also peaks where one price meets a level.</summary>
    bool HasCap { get; }

    /// <summary>Whether it is always the least of what the claim's legs would each pay.</summary>
    bool IsLeastOfLegs { get; }

    double At(double first, double second);

    /// <summary>Raises a line of values to the discounted amount at the prices of their nodes.</summary>
    void Raise(PriceLine first, PriceLine second, double discount, Span<double> values);
}

/// <summary>One asset's price along a row of a grid: a factor of the row times one of each column.</summary>
internal readonly ref struct PriceLine(double ofRow, ReadOnlySpan<double> ofColumns)
{
    public double OfRow { get; } = ofRow;

    public ReadOnlySpan<double> OfColumns { get; } = ofColumns;

    public double this[int column] => OfRow * OfColumns[column];
}
