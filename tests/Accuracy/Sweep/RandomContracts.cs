using System.Text.Json;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>Draws custom contracts: any tree of the parts, and the notes that desks sell.</summary>
internal static class RandomContracts
{
    private const int Depth = 3;

    public static Contract Composed(Draw draw) => Noted(draw, ContractTerms.ToJson(Waiting(draw, from: 0, Depth)));

    /// <summary>An autocallable or a callable note of any notional, whose put may have to knock in.</summary>
    public static Contract Note(Draw draw)
    {
        double notional = draw.LogUniform(1e-3, 1e7);
        double coupon = notional * draw.Uniform(0, 0.05);
        double strike = draw.Level();
        double[] dates = [.. draw.Dates(draw.Count(1, 6)), draw.Expiry];
        object redeemed = draw.Chance(0.6)
            ? new
            {
                @if = "above",
                level = dates.Select(_ => draw.Above()).ToArray(),
                then = notional,
                @else = "next",
            }
            : new { min = new object[] { notional, "next" } };
        var onDate = new
        {
            sum = new[]
            {
                new
                {
                    @if = "above",
                    level = draw.Below(),
                    then = coupon,
                },
                redeemed,
            },
        };
        var atRisk = new
        {
            @if = "above",
            level = strike,
            then = notional,
            @else = new { pay = new { asset = notional / strike } },
        };
        object terms = draw.Chance(0.5)
            ? new
            {
                each = dates,
                @do = onDate,
                last = atRisk,
            }
            : new
            {
                each = dates,
                states = new
                {
                    safe = new
                    {
                        watch = new { lower = draw.Below() },
                        touched = new { next = "exposed" },
                        @do = onDate,
                        last = notional,
                    },
                    exposed = new { @do = onDate, last = atRisk },
                },
            };
        return Noted(draw, JsonSerializer.Serialize(terms));
    }

    private static Contract Noted(Draw draw, string terms)
    {
        draw.NoteWord("product", "custom");
        draw.NoteWord("terms", $"'{terms}'");
        return ContractTerms.FromJson(terms);
    }

    private static Contract Any(Draw draw, double from, int depth)
    {
        if (depth == 0 || from >= draw.Expiry)
        {
            return Immediate(draw);
        }

        if (draw.Chance(0.5))
        {
            return Waiting(draw, from, depth);
        }

        Contract first = Any(draw, from, depth - 1);
        Contract second = Any(draw, from, depth - 1);
        double level = draw.Level();
        double quantity = draw.Uniform(-1, 1);
        return draw.Count(0, 2) switch
        {
            0 => Contract.Max(first, second),
            1 => Contract.If(Side.Above, level, first, second),
            _ => first + (quantity * second),
        };
    }

    private static Contract Waiting(Draw draw, double from, int depth)
    {
        double until = draw.Chance(0.3) ? draw.Expiry : from + ((draw.Expiry - from) * draw.Uniform(0.05, 0.9));
        Contract then = Any(draw, until, depth - 1);
        if (draw.Chance(0.45))
        {
            return Contract.At(until, then);
        }

        if (draw.Chance(0.3))
        {
            return Contract.Anytime(until, Immediate(draw), then);
        }

        string sides = draw.Pick("upper", "lower", "both");
        double? lower = sides == "upper" ? null : draw.Below();
        double? upper = sides == "lower" ? null : draw.Above();
        Contract touched = Any(draw, until, draw.Count(0, Math.Min(depth - 1, 1)));
        return Contract.Watch(lower, upper, until, touched, then);
    }

    /// <summary>Cash, a share, a call's or a put's payoff, or a binary's.</summary>
    private static Contract Immediate(Draw draw)
    {
        OptionType type = draw.Pick(OptionType.Call, OptionType.Put);
        Side side = type == OptionType.Call ? Side.Above : Side.Below;
        double level = draw.Level();
        double cash = draw.Spot * draw.Uniform(0, 0.5);
        Contract gap = Contract.Pay(Payoff.Gap(type, level));
        return draw.Count(0, 4) switch
        {
            0 => Contract.Pay(cash),
            1 => Contract.Pay(Payoff.Asset),
            2 => Contract.If(side, level, Contract.Pay(cash)),
            3 => Contract.Max(gap, Contract.Nothing),
            _ => Contract.If(side, level, gap),
        };
    }
}
