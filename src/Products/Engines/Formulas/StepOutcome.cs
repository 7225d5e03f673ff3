using PdeBinaries.Analytic;
using PdeBinaries.Analytic.Images;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>One way in which a step of a period can end.</summary>
/// <param name="Quantity">
/// How many of the next claim are acquired; if there is none, cash paid at the last touch.
/// </param>
/// <param name="Touches">The barriers that a path touches first, if any.</param>
/// <param name="Corridor">The log-prices within which it then stays until the end of the step.</param>
/// <param name="Next">The claim that is acquired at the end of the step.</param>
internal readonly record struct StepOutcome(double Quantity, TouchSequence? Touches, Interval Corridor, Claim? Next);
