using System.Runtime.CompilerServices;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>A recursive function of a claim and the time at which it is acquired, safe on chains that are deep or share their parts.</summary>
internal abstract class ClaimMemo<TResult>
{
    /// <summary>A contract of no more parts than this is cheaper to walk than to remember.</summary>
    private const int FewParts = 8;

    private Dictionary<(Claim, double), TResult>? known;
    private int visits;

    public TResult Of(Claim claim, double time)
    {
        if (known is not null && known.TryGetValue((claim, time), out TResult? result))
        {
            return result;
        }

        bool isWorthKeeping = ++visits > FewParts || (time > 0 && claim.Horizon > time);
        result = RuntimeHelpers.TryEnsureSufficientExecutionStack()
            ? Compute(claim, time)
            : DeepRecursion.OnFreshStack((Memo: this, claim, time), static call => call.Memo.Compute(call.claim, call.time));
        if (isWorthKeeping)
        {
            (known ??= [])[(claim, time)] = result;
        }

        return result;
    }

    protected abstract TResult Compute(Claim claim, double time);
}
