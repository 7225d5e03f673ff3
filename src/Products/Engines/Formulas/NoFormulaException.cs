namespace PdeBinaries.Products.Formulas;

/// <summary>Ends a walk over a claim at the first part that has no exact formula.</summary>
/// <param name="subject">What has none, as the subject of a sentence.</param>
internal sealed class NoFormulaException(string subject)
    : NotSupportedException($"{subject} has no exact formula; use method pde");
