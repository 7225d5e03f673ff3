using PdeBinaries.Analytic;

namespace PdeBinaries.Products.Formulas;

/// <summary>What the formulas give for a claim today.</summary>
/// <param name="Price">Its value.</param>
/// <param name="Greeks">Its Greeks, if they were asked for.</param>
/// <param name="IsClosedForm">Whether all its error is rounding.</param>
internal readonly record struct FormulaValue(Estimate Price, Greeks? Greeks, bool IsClosedForm)
{
    public FormulaValue Plus(FormulaValue other) =>
        new(
            Price.Plus(other.Price),
            Greeks?.With(other.Greeks!, (own, others) => own + others),
            IsClosedForm && other.IsClosedForm
        );

    public FormulaValue Times(double quantity) =>
        new(Price.Times(quantity), Greeks?.With(Greeks, (own, _) => quantity * own), IsClosedForm);
}
