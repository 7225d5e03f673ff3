using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>How far a result can be trusted.</summary>
public enum PriceStatus
{
    /// <summary>The error is within the tolerance, and bounds the true error.</summary>
    Ok,

    /// <summary>The work limit came first: the value is the best found, and the error still bounds it.</summary>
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

    private PriceResult(PriceStatus status, PricingMethod method, double value, double error, string? message, Greeks? greeks) =>
        (Status, Method, this.value, this.error, Message, Greeks) = (status, method, value, error, message, greeks);

    /// <summary>How far the result can be trusted.</summary>
    public PriceStatus Status { get; }

    /// <summary>The engine that answered.</summary>
    public PricingMethod Method { get; }

    /// <summary>Whether there is a value: the status is ok or inexact.</summary>
    public bool HasValue => Status is PriceStatus.Ok or PriceStatus.Inexact;

    /// <summary>The price.</summary>
    /// <exception cref="InvalidOperationException">There is none; see <see cref="HasValue"/>.</exception>
    public double Value => HasValue ? value : throw new InvalidOperationException(ToString());

    /// <summary>A bound on the price's error, in the price's own units.</summary>
    /// <exception cref="InvalidOperationException">There is no price; see <see cref="HasValue"/>.</exception>
    public double Error => HasValue ? error : throw new InvalidOperationException(ToString());

    /// <summary>Why the status is not ok; null when it is.</summary>
    public string? Message { get; }

    /// <summary>The sensitivities, if <see cref="PricingOptions.Greeks"/> asked for them.</summary>
    public Greeks? Greeks { get; }

    /// <summary>The value and its error, or the reason that there is none.</summary>
    public override string ToString() => Status == PriceStatus.Ok ? Invariant($"{value:G10} ± {error:0.0e+0}")
        : HasValue ? Invariant($"{value:G10} ± {error:0.0e+0} (inexact)") : $"{Status}: {Message}";

    /// <summary>Ok or inexact, by whether the error is within the absolute amount allowed. Nothing non-finite gets past here.</summary>
    internal static PriceResult Of(PricingMethod method, double value, double error, double allowed, Greeks? greeks = null)
    {
        if (!double.IsFinite(value) || !double.IsFinite(error) || greeks is { IsFinite: false })
        {
            return Failed(method, "the trade's numbers overflow double precision; check rate, yield, vol, power and expiry");
        }

        return error <= allowed
            ? new(PriceStatus.Ok, method, value, error, null, greeks)
            : new(PriceStatus.Inexact, method, value, error, Invariant($"the work limit came first: the error is {error:0.0e+0} where {allowed:0.0e+0} was asked"), greeks);
    }

    internal static PriceResult Unsupported(PricingMethod method, string reason) => new(PriceStatus.Unsupported, method, 0, 0, reason, null);

    internal static PriceResult Failed(PricingMethod method, string reason) => new(PriceStatus.Failed, method, 0, 0, reason, null);
}
