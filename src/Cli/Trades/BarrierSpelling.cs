using System.Text;
using System.Text.RegularExpressions;
using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Trades;

/// <summary>
/// Puts a barrier's type together from its two halves, a direction and a knock, which may be in one column or in
/// several. Neither half is ever guessed: a spot beyond a level may have touched it.
/// </summary>
internal static partial class BarrierSpelling
{
    private static readonly Field[] Columns = [Field.BarrierType, Field.Knock, Field.BarrierDirection];

    private static readonly FieldSet Parts = FieldSet.Between(Field.BarrierDirection, Field.KnockInLevel);

    /// <summary>The fields that may hold a barrier's level.</summary>
    public static FieldSet Levels { get; } =
        FieldSet.Between(Field.Barrier, Field.UpperBarrier).With(Field.KnockOutLevel).With(Field.KnockInLevel);

    /// <summary>The trade's type of barrier; null if it has none.</summary>
    public static BarrierType? ReadType(TradeFields fields)
    {
        if (!fields.Present.Meets(Parts))
        {
            if (!fields.Has(Field.BarrierType))
            {
                return null;
            }

            int exact = Words.BarrierTypes.FindExact(fields.Take(Field.BarrierType));
            if (exact >= 0)
            {
                return Words.BarrierTypes[exact];
            }
        }

        return FromHalves(fields);
    }

    /// <summary>The field that holds a single barrier's level.</summary>
    public static Field LevelField(TradeFields fields)
    {
        Field named = fields.Has(Field.KnockOutLevel) ? Field.KnockOutLevel : Field.KnockInLevel;
        if (!fields.Has(named))
        {
            return Field.Barrier;
        }

        if (fields.Has(Field.Barrier) && fields.Number(Field.Barrier) != fields.Number(named))
        {
            throw new InvalidInputException(named.Name(), "differs from barrier; give one or the other");
        }

        return named;
    }

    private static BarrierType? FromHalves(TradeFields fields)
    {
        Half direction = default;
        Half knock = default;
        BarrierType? whole = null;
        foreach (Field column in Columns.Where(fields.Has))
        {
            string text = Encoding.UTF8.GetString(fields.Take(column));
            if (column == Field.BarrierType && Words.BarrierTypes.TryFind(text, out BarrierType type))
            {
                whole = type;
                text = Words.BarrierTypes.WordFor(type);
            }

            if (whole is BarrierType.UpInDownOut or BarrierType.DownInUpOut)
            {
                // It has both directions and both knocks, so any other part is left over, and refused for that.
                return whole;
            }

            // A column that only may be part of the barrier is needed only if nothing else has said as much.
            Match halves = Halves().Match(Spelling.Fold(text));
            bool isSpare =
                fields.SourceOf(column)?.Standing == Standing.Loose
                && (direction.Word is not null || !fields.Present.Meets(Levels));
            bool isUnneeded = !halves.Success && (whole is not null || SaysNoBarrier(text));
            if (isSpare || isUnneeded)
            {
                continue;
            }

            if (!halves.Success)
            {
                throw new InvalidInputException(column.Name(), Refusal(column, text));
            }

            direction = direction.With(halves.Groups["direction"].Value, column);
            knock = knock.With(halves.Groups["knock"].Value, column);
        }

        knock = knock.With(fields.Has(Field.KnockOutLevel) ? "out" : "", Field.KnockOutLevel);
        knock = knock.With(fields.Has(Field.KnockInLevel) ? "in" : "", Field.KnockInLevel);
        return whole ?? Join(direction, knock, fields);
    }

    private static BarrierType? Join(Half direction, Half knock, TradeFields fields)
    {
        bool hasTwoLevels = fields.Has(Field.LowerBarrier) && fields.Has(Field.UpperBarrier);
        return (direction.Word ?? (hasTwoLevels && knock.Word is not null ? "double" : null), knock.Word) switch
        {
            (null, null) => null,
            (null, _) => throw new InvalidInputException(
                knock.Source.Name(),
                "does not say whether the barrier is up or down; add barrier_direction, or give barrier_type in full"
            ),
            (_, null) => throw new InvalidInputException(
                direction.Source.Name(),
                "does not say whether the barrier knocks in or out; add knock, or give barrier_type in full"
            ),
            (string way, string effect) => Words.BarrierTypes[Words.BarrierTypes.Find(way + effect)],
        };
    }

    private static bool SaysNoBarrier(string text) =>
        Spelling.Fold(text) is "none" or "no" or "n" or "false" or "nobarrier";

    private static string Refusal(Field column, string text) =>
        column == Field.BarrierType
            ? Words.BarrierTypes.Refusal(text)
            : $"{Spelling.Quote(text)} is not {(column == Field.Knock ? "in or out" : "up, down or double")}";

    /// <summary>Either half or both, folded: down, knockin, ko, upandknockout, koup.</summary>
    [GeneratedRegex(
        "^(?=.)(?:(?<direction>up|down|double)(?:and)?)?"
            + "(?:(?:knock)?(?<knock>in|out)|k(?<knock>i|o))?(?(direction)|(?<direction>up|down)?)(?:barrier)?$"
    )]
    private static partial Regex Halves();

    /// <summary>One half of a barrier's type, and the field that gave it.</summary>
    private readonly record struct Half(string? Word, Field Source)
    {
        /// <exception cref="InvalidInputException">The word contradicts the one already given.</exception>
        public Half With(string written, Field source)
        {
            string word = written switch
            {
                "i" => "in",
                "o" => "out",
                _ => written,
            };
            if (word.Length == 0 || word == Word)
            {
                return this;
            }

            return Word is null
                ? new(word, source)
                : throw new InvalidInputException(
                    source.Name(),
                    $"makes the barrier {word}, but {Source.Name()} makes it {Word}"
                );
        }
    }
}
