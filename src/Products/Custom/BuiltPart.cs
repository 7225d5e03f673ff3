namespace PdeBinaries.Products.Custom;

/// <summary>How much of a contract acts at one moment, with a named part counted each time that it is used.</summary>
/// <param name="Parts">How many parts.</param>
/// <param name="Depth">The most that lie within each other.</param>
internal readonly record struct Extent(double Parts, int Depth)
{
    /// <summary>That of one part made of some others.</summary>
    public static Extent Around(IEnumerable<Extent> inner)
    {
        var all = new Extent(Parts: 1, Depth: 1);
        foreach (Extent part in inner)
        {
            all = new(all.Parts + part.Parts, Math.Max(all.Depth, part.Depth + 1));
        }

        return all;
    }
}

/// <summary>
/// A part of a contract, and how much of it an engine must look at together. A few names can spell more parts than any
/// machine could visit, and this is how they are noticed.
/// </summary>
/// <param name="Contract">The part.</param>
/// <param name="Early">Its extent if it is acquired before its first date.</param>
/// <param name="OnFirstDate">Its extent if it is acquired on that date.</param>
internal sealed record BuiltPart(Contract Contract, Extent Early, Extent OnFirstDate)
{
    public static BuiltPart Nothing { get; } = Of(Contract.Nothing, []);

    /// <summary>
    /// Whether it may go on to the rest of a schedule. Only parts on dates that have passed are asked.
    /// </summary>
    public bool LeadsOn { get; init; }

    public double FirstDate => Contract.Claim!.FirstDate;

    public bool PaysAtOnce => double.IsPositiveInfinity(FirstDate);

    /// <param name="contract">The part.</param>
    /// <param name="now">Those of its own parts that may act as soon as it is acquired.</param>
    /// <param name="later">The one that it acquires on its date, if it has one.</param>
    public static BuiltPart Of(Contract contract, BuiltPart[] now, BuiltPart? later = null)
    {
        double date = contract.Claim!.FirstDate;
        IEnumerable<BuiltPart> all = later is null ? now : now.Append(later);
        return new(
            contract,
            Extent.Around(now.Select(part => part.Early)),
            Extent.Around(all.Select(part => part.FirstDate == date ? part.OnFirstDate : part.Early))
        )
        {
            LeadsOn = all.Any(part => part.LeadsOn),
        };
    }
}
