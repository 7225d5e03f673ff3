using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Custom;

/// <summary>
/// Cuts a claim into pieces that are each written once: the parts that are used twice, and those that would else nest
/// too deeply to be read.
/// </summary>
internal static class Outline
{
    private const int DeepestPiece = 8;

    /// <summary>The pieces, each after those that it uses, and so with the whole claim last.</summary>
    /// <param name="root">The claim.</param>
    /// <param name="standsAlone">Whether a part is a piece in any case.</param>
    public static List<Claim> Pieces(Claim root, Func<Claim, bool> standsAlone)
    {
        List<Claim> ordered = InnerFirst(root);
        Dictionary<Claim, int> uses = ordered.SelectMany(Written).CountBy(part => part).ToDictionary();
        Dictionary<Claim, int> depths = [];
        List<Claim> pieces = [];
        foreach (Claim claim in ordered)
        {
            int depth = 1 + Written(claim).Select(part => depths[part]).DefaultIfEmpty().Max();
            bool isShared = claim is not Payment && uses.GetValueOrDefault(claim) > 1;
            bool isPiece = claim == root || isShared || depth >= DeepestPiece || standsAlone(claim);
            depths[claim] = isPiece ? 0 : depth;
            if (isPiece)
            {
                pieces.Add(claim);
            }
        }

        return pieces;
    }

    /// <summary>The two contracts of which a claim is the cheaper; null if it is no such thing.</summary>
    public static Claim[]? AsMin(Claim claim) =>
        Negated(claim) is Choice choice && Negated(choice.First) is { } first && Negated(choice.Second) is { } second
            ? [first, second]
            : null;

    /// <summary>
    /// What a period acquires on its date, without the last chance to exercise that goes with any right.
    /// </summary>
    public static Claim AtEnd(Period period) =>
        period.Then is Choice choice && choice.First == period.Exercise ? choice.Second : period.Then;

    /// <summary>Whether its barriers, if it has two, deliver the same.</summary>
    public static bool HasOneDelivery(Period period) =>
        (period.Lower ?? period.Upper)?.Delivers == (period.Upper ?? period.Lower)?.Delivers;

    private static Claim? Negated(Claim claim) => claim is Portfolio { Holdings: [(-1, var sold)] } ? sold : null;

    /// <summary>The parts that are written within a claim.</summary>
    private static IEnumerable<Claim> Written(Claim claim) =>
        claim is Period period
            ? new[]
            {
                AtEnd(period),
                period.Exercise,
                period.Lower?.Delivers,
                period.Lower is not null && HasOneDelivery(period) ? null : period.Upper?.Delivers,
            }.OfType<Claim>()
            : AsMin(claim) ?? claim.Parts;

    private static List<Claim> InnerFirst(Claim root)
    {
        List<Claim> ordered = [];
        HashSet<Claim> opened = [];
        var waiting = new Stack<(Claim Claim, bool IsDone)>([(root, false)]);
        while (waiting.TryPop(out (Claim Claim, bool IsDone) next))
        {
            if (next.IsDone)
            {
                ordered.Add(next.Claim);
            }
            else if (opened.Add(next.Claim))
            {
                waiting.Push((next.Claim, true));
                foreach (Claim part in Written(next.Claim))
                {
                    waiting.Push((part, false));
                }
            }
        }

        return ordered;
    }
}
