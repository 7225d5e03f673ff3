namespace PdeBinaries.Analytic.Multivariate;

/// <summary>The normal variable that is positive when a condition holds, in the measure of an M-binary's payoff.</summary>
internal readonly record struct Margin(PowerCondition Condition, Estimate Mean, double[] Loadings, double Deviation);
