using PdeBinaries.Solvers.Refinement;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>How far a result can be trusted.</summary>
public enum PriceStatus
{
    /// <summary>The error bar is within the tolerance.</summary>
    Ok,

    /// <summary>The tolerance was missed, and the message says why. The error bar is as reliable as ever.</summary>
    Inexact,

    /// <summary>The method asked for cannot price this trade; the message says which can.</summary>
    Unsupported,

    /// <summary>The trade cannot be priced; the message names the field and the cause.</summary>
    Failed,
}

/// <summary>A price with its error bar.</summary>
public sealed class PriceResult
{
    private readonly double value;
    private readonly double error;

    private PriceResult(
        PriceStatus status,
        PricingMethod method,
        double value,
        double error,
        string? message,
        Greeks? greeks
    )
    {
        this.value = value;
        this.error = error;
        Status = status;
        Method = method;
        Message = message;
        Greeks = greeks;
    }

    /// <summary>How far the result can be trusted.</summary>
    public PriceStatus Status { get; }

    /// <summary>The engine that answered.</summary>
    public PricingMethod Method { get; }

    /// <summary>Whether there is a value: the status is ok or inexact.</summary>
    public bool HasValue => Status is PriceStatus.Ok or PriceStatus.Inexact;

    /// <summary>The price.</summary>
    /// <exception cref="InvalidOperationException">There is none; see <see cref="HasValue"/>.</exception>
    public double Value => HasValue ? value : throw new InvalidOperationException(ToString());

    /// <summary>The price's error bar, in its own units: a cautious estimate, checked by experiment.</summary>
    /// <exception cref="InvalidOperationException">There is no price; see <see cref="HasValue"/>.</exception>
    public double Error => HasValue ? error : throw new InvalidOperationException(ToString());

    /// <summary>Why the status is not ok, and which Greeks miss their aims; null if all is well.</summary>
    public string? Message { get; }

    /// <summary>The sensitivities, if <see cref="PricingOptions.Greeks"/> asked for them.</summary>
    public Greeks? Greeks { get; }

    /// <summary>The value and its error, or the reason that there is none.</summary>
    public override string ToString() =>
        Status switch
        {
            PriceStatus.Ok => Invariant($"{value:G10} ± {error:0.0e+0}"),
            PriceStatus.Inexact => Invariant($"{value:G10} ± {error:0.0e+0} (inexact)"),
            _ => $"{Status}: {Message}",
        };

    internal static PriceResult OfPde(
        double value,
        double error,
        ErrorGoal goal,
        Shortfall shortfall,
        Greeks? greeks = null
    ) => Of(PricingMethod.Pde, value, error, goal, shortfall, greeks);

    /// <summary>A closed form has no work to limit, so all its error is rounding.</summary>
    internal static PriceResult OfFormula(
        double value,
        double error,
        ErrorGoal goal,
        bool isClosedForm,
        Greeks? greeks
    ) =>
        Of(PricingMethod.Analytic, value, error, goal, isClosedForm ? Shortfall.Rounding : Shortfall.WorkLimit, greeks);

    internal static PriceResult Unsupported(PricingMethod method, string reason) =>
        new(PriceStatus.Unsupported, method, value: 0, error: 0, reason, greeks: null);

    internal static PriceResult Failed(PricingMethod method, string reason) =>
        new(PriceStatus.Failed, method, value: 0, error: 0, reason, greeks: null);

    internal static PriceResult Overflowed(PricingMethod method) =>
        Failed(method, "the trade's numbers overflow double precision; check rate, yield, vol, power and expiry");

    /// <summary>The same result, with a note of any Greek that misses its aim. The status is the price's.</summary>
    internal PriceResult WithGreeksJudged(Trade trade, PricingOptions options)
    {
        // A fixed grid has no aim.
        if (
            Greeks is null
            || options.Grid is not null
            || GreekAim.Of(trade, options).Misses(Greeks, trade) is not { } misses
        )
        {
            return this;
        }

        return new(Status, Method, value, error, Message is null ? misses : $"{Message}; {misses}", Greeks);
    }

    /// <summary>Ok or inexact, by whether the error is allowed. Nothing that is not finite gets past here.</summary>
    private static PriceResult Of(
        PricingMethod method,
        double value,
        double error,
        ErrorGoal goal,
        Shortfall shortfall,
        Greeks? greeks
    )
    {
        if (!double.IsFinite(value) || !double.IsFinite(error) || greeks is { IsFinite: false })
        {
            return Overflowed(method);
        }

        return error <= goal.Allowed
            ? new(PriceStatus.Ok, method, value, error, message: null, greeks)
            : new(PriceStatus.Inexact, method, value, error, goal.WhyMissed(value, error, shortfall), greeks);
    }
}
