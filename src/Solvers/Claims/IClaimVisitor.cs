namespace PdeBinaries.Solvers.Claims;

/// <summary>
/// A computation with one case for each kind of claim. A new kind adds a method here, and the compiler then lists
/// every computation that must learn it.
/// </summary>
/// <typeparam name="TState">What the computation needs besides the claim, such as the time of acquisition.</typeparam>
/// <typeparam name="TResult">What it gives.</typeparam>
internal interface IClaimVisitor<in TState, out TResult>
{
    TResult Visit(Payment payment, TState state);

    TResult Visit(SmoothPayment payment, TState state);

    TResult Visit(DelayedPayment payment, TState state);

    TResult Visit(Portfolio portfolio, TState state);

    TResult Visit(PowerUnits units, TState state);

    TResult Visit(Choice choice, TState state);

    TResult Visit(Branch branch, TState state);

    TResult Visit(Period period, TState state);
}
