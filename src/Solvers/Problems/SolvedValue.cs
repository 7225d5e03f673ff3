using static System.FormattableString;

namespace PdeBinaries.Solvers;

/// <summary>A number read from a <see cref="BackwardSolution"/>, with its error bar.</summary>
public readonly record struct SolvedValue
{
    internal SolvedValue(double value, double error, bool isConverged)
    {
        Value = value;
        Error = error;
        IsConverged = isConverged;
    }

    /// <summary>The number.</summary>
    public double Value { get; }

    /// <summary>An estimate of its error, in its own units.</summary>
    public double Error { get; }

    /// <summary>Whether the error is as small as the tolerance asks. If not, the work limit came first.</summary>
    public bool IsConverged { get; }

    /// <summary>The number and its error.</summary>
    public override string ToString() => Invariant($"{Value:G10} ± {Error:0.0e+0}{(IsConverged ? "" : " (inexact)")}");
}
