namespace PdeBinaries.Tests.Accuracy;

/// <summary>A price or a Greek of the PDE against its reference, in units of the error that was allowed.</summary>
/// <param name="Name">What is compared.</param>
/// <param name="ClaimedError">The PDE's error bar.</param>
/// <param name="Distance">How far the PDE is from the reference.</param>
/// <param name="ReferenceError">The reference's own error bar; infinite if either number is missing.</param>
internal readonly record struct Comparison(string Name, double ClaimedError, double Distance, double ReferenceError)
{
    /// <summary>
    /// The loosest reference that can judge a number, against its bar or the allowed error if that is more.
    /// </summary>
    private const double LargestReferenceError = 0.5;

    /// <summary>The least that the true error can be.</summary>
    public double LeastError => Math.Max(0, Distance - ReferenceError);

    public bool IsCovered => LeastError <= ClaimedError;

    public bool MeetsAim => ClaimedError <= 1;

    public bool IsJudged => ReferenceError <= LargestReferenceError * Math.Max(1, ClaimedError);

    public static Comparison Missing(string name) => new(name, 0, 0, double.PositiveInfinity);

    public static Comparison Of(
        string name,
        (double Value, double Error) own,
        (double Value, double Error) reference,
        double allowed
    ) => new(name, own.Error / allowed, Math.Abs(own.Value - reference.Value) / allowed, reference.Error / allowed);
}
