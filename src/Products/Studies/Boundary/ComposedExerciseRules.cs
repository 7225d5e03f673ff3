using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Studies;

/// <summary>When a contract that is built from parts may be ended early, by its holder or by its issuer.</summary>
internal sealed class ComposedExerciseRules : ExerciseRules
{
    private readonly Right[] rights;

    private ComposedExerciseRules(Contract contract, Market market, Right[] rights)
        : base(contract, market) => this.rights = rights;

    public override double[]? ExerciseDates =>
        Array.TrueForAll(rights, right => right.From == right.Until)
            ? [.. rights.Select(right => right.From).Distinct()]
            : null;

    public override double ExerciseStart => rights[0].From;

    public override double ExerciseEnd => rights.Max(right => right.Until);

    /// <summary>Null if it has no right, or two at one time, whose regions could not be told apart.</summary>
    public static ComposedExerciseRules? Of(Contract contract, Market market)
    {
        Right[] rights =
        [
            .. RightsIn(contract.Claim!).Distinct().OrderBy(right => right.From).ThenBy(right => right.Until),
        ];
        bool Overlap(Right earlier, Right later) =>
            later.Owner != earlier.Owner
            && (later.From < earlier.Until || (later.From, later.Until) == (earlier.From, earlier.Until));

        return rights.Length == 0 || rights.Zip(rights.Skip(1), Overlap).Contains(true)
            ? null
            : new(contract, market, rights);
    }

    public override bool AllowsExercise(double time) =>
        Array.Exists(rights, right => right.From <= time && time <= right.Until);

    /// <summary>Follows the claim forward. What a barrier delivers is taken as acquired as soon as it can be.</summary>
    private static IEnumerable<Right> RightsIn(Claim root)
    {
        HashSet<(Claim, double)> seen = [];
        var waiting = new Stack<(Claim Claim, double Time)>([(root, 0)]);
        while (waiting.TryPop(out (Claim Claim, double Time) next))
        {
            (Claim claim, double time) = next;
            if (!seen.Add(next))
            {
                continue;
            }

            if (claim is Period { Exercise: not null } or Choice { IsEarlyExercise: true })
            {
                yield return new(claim, time, claim is Period window ? window.Until : time);
            }

            foreach (Claim part in claim.Horizon > 0 ? claim.Parts : [])
            {
                waiting.Push((part, claim is Period period && part == period.Then ? period.Until : time));
            }
        }
    }

    /// <param name="Owner">The period or the choice that gives it.</param>
    /// <param name="From">When it starts.</param>
    /// <param name="Until">When it ends, which is the same for a choice.</param>
    private readonly record struct Right(Claim Owner, double From, double Until);
}
