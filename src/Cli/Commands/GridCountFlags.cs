using System.CommandLine;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Trades;

namespace PdeBinaries.Cli.Commands;

/// <summary>
/// The options that give the number of grids of a convergence study. One of them, --levels, is also the flag of a
/// trade field. It is that field for a trade that is given as flags and takes levels, and otherwise it is the count.
/// </summary>
internal sealed class GridCountFlags
{
    private const int FewestGrids = 2;
    private const int MostGrids = 16;

    public Option<string> Grids { get; } =
        Flag.Create("--grids", "count", "The grids of each ladder. Default: 6, or 4 with two assets.");

    public Option<string> Levels { get; } =
        Flag.Create(
            "--levels",
            "levels or count",
            "The trade's own levels, if it is given as flags and has them: a higher-order-binary, a reset, "
                + "or an m-binary with conditions. Otherwise, and with a book, the same as --grids."
        );

    /// <summary>The number of grids; null if it is not given.</summary>
    /// <exception cref="UsageException">A count is out of range, or the two options give different counts.</exception>
    public int? ReadCount(ParseResult call, BookFlags input)
    {
        int? grids = call.Count(Grids, FewestGrids, MostGrids);
        int? levels = LevelsIsField(call, input) ? null : call.Count(Levels, FewestGrids, MostGrids);
        if (grids.HasValue && levels.HasValue && grids != levels)
        {
            throw new UsageException(
                $"--grids {grids} and --levels {levels} give different numbers of grids; leave out --levels, "
                    + "which is a trade field only for a trade that is given as flags and has levels"
            );
        }

        return grids ?? levels;
    }

    /// <summary>The trade's levels; null if --levels is not given, or is the count.</summary>
    public FieldText? ReadLevelsField(ParseResult call, BookFlags input) =>
        LevelsIsField(call, input) ? BookFlags.ReadField(call, Field.Levels.Info(), Levels) : null;

    private static bool TakesLevels(FieldText[] trade)
    {
        if (TextOf(Field.Product) is not { } name)
        {
            return false;
        }

        return Catalogue.Find(name) switch
        {
            // The trade will fail for its product's name, which a refusal of its levels as a count would hide.
            null => true,

            // An M-binary has a level and a side for each condition, and may have no conditions.
            { Name: "m-binary" } => TextOf(Field.Conditions) is not null || TextOf(Field.Sides) is not null,
            Product product => product.Has(Field.Levels),
        };

        string? TextOf(Field field) => Array.Find(trade, given => given.Info.Field == field)?.Text;
    }

    private bool LevelsIsField(ParseResult call, BookFlags input)
    {
        bool isGiven = call.GetValue(Levels) is not null;
        bool hasBook = call.GetValue(input.Path) is not null;
        return isGiven && !hasBook && TakesLevels(input.ReadFields(call));
    }
}
