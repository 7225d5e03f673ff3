using PdeBinaries.Products;
using static System.FormattableString;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>
/// Draws contracts that are built from every part. The tool cannot read them, so each is noted as C#.
/// </summary>
internal static class RandomContracts
{
    private const int Depth = 3;

    public static Contract Composed(Draw draw)
    {
        (Contract contract, string code) = Waiting(draw, from: 0, Depth);
        draw.NoteWord("terms", $"'{code}'");
        return contract;
    }

    private static (Contract Contract, string Code) Any(Draw draw, double from, int depth)
    {
        if (depth == 0 || from >= draw.Expiry)
        {
            return Immediate(draw);
        }

        if (draw.Chance(0.5))
        {
            return Waiting(draw, from, depth);
        }

        (Contract first, string firstCode) = Any(draw, from, depth - 1);
        (Contract second, string secondCode) = Any(draw, from, depth - 1);
        double level = draw.Level();
        double quantity = draw.Uniform(-1, 1);
        return draw.Count(0, 2) switch
        {
            0 => (Contract.Max(first, second), $"Max({firstCode}, {secondCode})"),
            1 => (
                Contract.If(Side.Above, level, first, second),
                Invariant($"If(Side.Above, {level}, {firstCode}, {secondCode})")
            ),
            _ => (first + (quantity * second), Invariant($"{firstCode} + {quantity} * ({secondCode})")),
        };
    }

    private static (Contract Contract, string Code) Waiting(Draw draw, double from, int depth)
    {
        double until = draw.Chance(0.3) ? draw.Expiry : from + ((draw.Expiry - from) * draw.Uniform(0.05, 0.9));
        (Contract then, string thenCode) = Any(draw, until, depth - 1);
        if (draw.Chance(0.45))
        {
            return (Contract.At(until, then), Invariant($"At({until}, {thenCode})"));
        }

        if (draw.Chance(0.3))
        {
            (Contract exercise, string exerciseCode) = Immediate(draw);
            return (
                Contract.Anytime(until, exercise, then),
                Invariant($"Anytime({until}, {exerciseCode}, {thenCode})")
            );
        }

        string sides = draw.Pick("upper", "lower", "both");
        double? lower = sides == "upper" ? null : draw.Below();
        double? upper = sides == "lower" ? null : draw.Above();
        (Contract touched, string touchedCode) = Any(draw, until, draw.Count(0, Math.Min(depth - 1, 1)));
        return (
            Contract.Watch(lower, upper, until, touched, then),
            $"Watch({Text(lower)}, {Text(upper)}, {Text(until)}, {touchedCode}, {thenCode})"
        );
    }

    /// <summary>Cash, a share, a call's or a put's payoff, or a binary's.</summary>
    private static (Contract Contract, string Code) Immediate(Draw draw)
    {
        OptionType type = draw.Pick(OptionType.Call, OptionType.Put);
        Side side = type == OptionType.Call ? Side.Above : Side.Below;
        double level = draw.Level();
        double cash = draw.Spot * draw.Uniform(0, 0.5);
        Contract gap = Contract.Pay(Payoff.Gap(type, level));
        string gapCode = Invariant($"Pay(Payoff.Gap(OptionType.{type}, {level}))");
        return draw.Count(0, 4) switch
        {
            0 => (Contract.Pay(cash), Invariant($"Pay({cash})")),
            1 => (Contract.Pay(Payoff.Asset), "Pay(Payoff.Asset)"),
            2 => (Contract.If(side, level, Contract.Pay(cash)), Invariant($"If(Side.{side}, {level}, Pay({cash}))")),
            3 => (Contract.Max(gap, Contract.Nothing), $"Max({gapCode}, Nothing)"),
            _ => (Contract.If(side, level, gap), Invariant($"If(Side.{side}, {level}, {gapCode})")),
        };
    }

    private static string Text(double? number) => number is { } value ? Invariant($"{value}") : "null";
}
