namespace PdeBinaries.Products.Studies;

/// <summary>The status and the message with which a <see cref="PremiumSplit"/> ends.</summary>
internal sealed record PremiumVerdict(PriceStatus Status, string? Message)
{
    public static PremiumVerdict Ok => new(PriceStatus.Ok, null);

    public static PremiumVerdict OkAsPrinted =>
        new(
            PriceStatus.Ok,
            "local_time uses the free density, as printed, so the residual is the excess of that formula"
        );

    public static PremiumVerdict DoesNotAddUp =>
        new(PriceStatus.Inexact, "the residual is larger than all the errors together, so one of them is too small");

    public static PremiumVerdict NoEarlyExercise =>
        new(PriceStatus.Unsupported, "only a trade with American or Bermudan exercise has an early-exercise premium");

    public static PremiumVerdict DoesNotApply(string reason) =>
        new(PriceStatus.Unsupported, $"the split does not apply: {reason}; premium is American minus European");
}
