using System.CommandLine;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Results;
using PdeBinaries.Plotting;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Commands;

internal sealed class ConvergeCommand() : BookCommand(
    "converge",
    "Measures the error on a ladder of grids, for each scheme, with the observed order and the time taken.",
    "pdebin converge --product binary --type put --pays cash --strike 10 --expiry 1 --spot 10.5 --rate 5% --vol 10% --extrapolate",
    "pdebin converge book.csv --scheme \"crank-nicolson|undamped-crank-nicolson\" --unaligned --plot errors.png")
{
    private static readonly Vocabulary<RefinedDirection> Directions = new(Enum.GetValues<RefinedDirection>(), ["both", "space", "time"]);

    private readonly PricingFlags pricing = new();
    private readonly Option<string> schemes = Flag.Create("--scheme", "names", $"Any of {string.Join(", ", PricingFlags.Schemes.Words)}, joined by |. Default: the first three.");
    private readonly Option<string> obstacles = Flag.Create("--obstacle", "names", $"Any of {string.Join(", ", PricingFlags.Obstacles.Words)}, joined by |. Default: auto.");
    private readonly Option<string> refine = Flag.Create("--refine", Directions, "What each grid halves. Default: both.");
    private readonly Option<string> levels = Flag.Create("--levels", "count", "The grids of each ladder. Default: 6, or 4 with two assets.");
    private readonly Option<bool> extrapolate = new("--extrapolate") { Arity = ArgumentArity.Zero, Description = "Add each ladder after one Richardson extrapolation." };
    private readonly Option<bool> unaligned = new("--unaligned") { Arity = ArgumentArity.Zero, Description = "Add each ladder on even grids that ignore the strike and the spot." };
    private readonly Option<string> plot = PlotFile.CreateFlag();

    protected override IEnumerable<System.CommandLine.Option> Flags
    {
        get
        {
            pricing.Nodes.Description = "The nodes of the coarsest grid. Alone, it takes half as many steps. Default: 33, or 17 with two assets.";
            pricing.Steps.Description = "The steps of the coarsest grid. Alone, it takes twice as many nodes.";
            pricing.Tolerance.Description = "The tolerance of the PDE reference, where there is no formula. Default: 1e-8, or 1e-5 with two assets.";
            return [schemes, obstacles, refine, levels, pricing.Nodes, pricing.Steps, extrapolate, unaligned, pricing.Tolerance, plot];
        }
    }

    protected override Job Plan(ParseResult call, Host host)
    {
        var usual = new ConvergenceOptions();
        var options = new ConvergenceOptions
        {
            Schemes = Words(call, schemes, PricingFlags.Schemes) ?? usual.Schemes,
            Obstacles = Words(call, obstacles, PricingFlags.Obstacles) ?? usual.Obstacles,
            Refine = call.Word(refine, Directions, usual.Refine),
            Levels = call.Count(levels, 2, 16),
            Coarsest = pricing.Read(call).Grid,
            Extrapolated = call.GetValue(extrapolate),
            Unaligned = call.GetValue(unaligned),
            Tolerance = call.Number(pricing.Tolerance),
        };
        var picture = PlotFile.Of(call, plot, host);
        return new(["scheme", "nodes", "steps", "price", "error", "order", "seconds", "reference", "reference_error"], (entry, rows) =>
        {
            (var study, string title) = (ConvergenceStudy.Of(entry.Trade, options), PlotFile.Title(entry.Id));
            if (study.Ladders.All(ladder => ladder.Rungs.Count == 0))
            {
                rows.Add(study.Status, study.Message);
                return;
            }

            Add(study, rows);
            picture?.Add(entry.Number, () => Figure.Join(ConvergencePlots.ErrorAgainstGrid(study, title), ConvergencePlots.ErrorAgainstTime(study, title)));
        })
        {
            Finish = () => picture?.Save(),
        };
    }

    private static T[]? Words<T>(ParseResult call, Option<string> flag, Vocabulary<T> words) => call.GetValue(flag)?.Split('|', ',')
        .Select(word => words.Find(word) is >= 0 and int index ? words[index] : throw new UsageException($"{flag.Name}: {words.Refusal(word)}")).ToArray();

    private static void Add(ConvergenceStudy study, ResultRows rows)
    {
        string reference = study.Reference.Method == PricingMethod.Analytic ? "formula" : "extrapolated";
        foreach (ConvergenceLadder ladder in study.Ladders)
        {
            foreach (ConvergenceRung rung in ladder.Rungs)
            {
                double? order = rung.Order is { } observed ? Math.Round(observed, 3) : null;
                rows.Add(
                    study.Status,
                    study.Message,
                    [ladder.Name, rung.Nodes, rung.Steps, Cell.Estimate(rung.Price, rung.Error), Cell.Error(rung.Error), order, Cell.Error(rung.Seconds), reference, Cell.Error(study.Reference.Error)]);
            }
        }
    }
}
