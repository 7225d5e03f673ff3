namespace PdeBinaries.Solvers.Claims;

/// <summary>
/// A contract as data, in the language that both engines read. A claim has a value at each price and each time at
/// which it may be acquired. Claims share their parts, so a walk over them must remember the nodes that it has seen.
/// </summary>
internal abstract class Claim(ClaimSummary summary)
{
    private readonly ClaimSummary summary = summary;

    public ref readonly ClaimSummary Summary => ref summary;

    /// <summary>The last date on which anything can happen; 0 if all happens on acquisition.</summary>
    public double Horizon => summary.Horizon;

    /// <summary>The first date that it waits for; infinite if all happens on acquisition.</summary>
    public double FirstDate => summary.FirstDate;

    /// <summary>The claims that this one is made of.</summary>
    public abstract IEnumerable<Claim> Parts { get; }

    /// <summary>Calls the visitor's method for this kind of claim.</summary>
    public abstract TResult Accept<TState, TResult>(IClaimVisitor<TState, TResult> visitor, TState state);

    /// <summary>What this claim comes to if acquired at a price, once branches are taken and barriers read.</summary>
    public virtual Claim SettledAt(double price) => this;

    /// <summary>This claim and everything within it, each once.</summary>
    /// <param name="within">If given, only the claims that meet it are opened.</param>
    public IEnumerable<Claim> AllParts(Func<Claim, bool>? within = null)
    {
        HashSet<Claim> seen = [];
        var waiting = new Stack<Claim>([this]);
        while (waiting.TryPop(out Claim? claim))
        {
            if (!seen.Add(claim))
            {
                continue;
            }

            yield return claim;
            bool isOpened = within is null || within(claim);
            foreach (Claim part in isOpened ? claim.Parts : [])
            {
                waiting.Push(part);
            }
        }
    }
}
