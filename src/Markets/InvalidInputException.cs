namespace PdeBinaries.Markets;

/// <summary>A market, contract or option was given a value that it cannot take.</summary>
public sealed class InvalidInputException : ArgumentException
{
    /// <summary>Names the field at fault and the cause.</summary>
    /// <param name="field">The field, as a trade record spells it: <c>vol</c>, <c>barrier_start</c>.</param>
    /// <param name="reason">What is wrong with it.</param>
    public InvalidInputException(string field, string reason)
        : base($"{field}: {reason}")
    {
        Field = field;
        Reason = reason;
    }

    /// <summary>The field at fault, as a trade record spells it.</summary>
    public string Field { get; }

    /// <summary>What is wrong with the field.</summary>
    public string Reason { get; }
}
