using System.Runtime.CompilerServices;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>
/// A recursive function of a claim and the time at which it is acquired. It remembers its results and borrows a fresh
/// stack when it must, so it is safe on chains that are deep or share their parts.
/// </summary>
internal abstract class ClaimMemo<TResult> : IClaimVisitor<double, TResult>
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

        visits++;
        bool needsQuadrature = time > 0 && claim.Horizon > time;
        bool isWorthKeeping = visits > FewParts || needsQuadrature;
        result = RuntimeHelpers.TryEnsureSufficientExecutionStack()
            ? claim.Accept(this, time)
            : OnFreshStack(claim, time);
        if (isWorthKeeping)
        {
            known ??= [];
            known[(claim, time)] = result;
        }

        return result;
    }

    public abstract TResult Visit(Payment payment, double time);

    public abstract TResult Visit(SmoothPayment payment, double time);

    public abstract TResult Visit(DelayedPayment payment, double time);

    public abstract TResult Visit(Portfolio portfolio, double time);

    public abstract TResult Visit(PowerUnits units, double time);

    public abstract TResult Visit(Choice choice, double time);

    public abstract TResult Visit(Branch branch, double time);

    public abstract TResult Visit(Period period, double time);

    private TResult OnFreshStack(Claim claim, double time) =>
        DeepRecursion.OnFreshStack((Memo: this, Claim: claim, Time: time), static call =>
            call.Claim.Accept(call.Memo, call.Time)
        );
}
