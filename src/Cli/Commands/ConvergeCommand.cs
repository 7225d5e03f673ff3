using System.CommandLine;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Results;
using PdeBinaries.Cli.Trades;
using PdeBinaries.Plotting;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Commands;

internal sealed class ConvergeCommand()
    : BookCommand(
        "converge",
        "Measures the error on a ladder of grids, for each scheme, with the observed order and the time taken.",
        "pdebin converge --product binary --type put --pays cash --strike 10 --expiry 1 "
            + "--spot 10.5 --rate 5% --vol 10% --extrapolate",
        "pdebin converge book.csv --scheme \"crank-nicolson|undamped-crank-nicolson\" --unaligned --plot errors.png",
        "pdebin converge --product higher-order-binary --dates \"0.5|1\" --levels \"95|105\" "
            + "--sides \"above|above\" --pays cash --spot 100 --rate 5% --vol 20% --grids 4"
    )
{
    private const int OrderDecimals = 3;

    private static readonly Vocabulary<RefinedDirection> Directions = new(
        Enum.GetValues<RefinedDirection>(),
        ["both", "space", "time"]
    );

    private readonly PricingFlags pricing = new();
    private readonly Option<string> schemes = Flag.Create(
        "--scheme",
        "names",
        $"Any of {string.Join(", ", PricingFlags.Schemes.Words)}, joined by |. Default: the first three."
    );
    private readonly Option<string> obstacles = Flag.Create(
        "--obstacle",
        "names",
        $"Any of {string.Join(", ", PricingFlags.Obstacles.Words)}, joined by |. Default: auto."
    );
    private readonly Option<string> refine = Flag.Create(
        "--refine",
        Directions,
        "What each grid halves. Default: both."
    );
    private readonly GridCountFlags gridCount = new();
    private readonly Option<bool> extrapolate = Flag.CreateSwitch(
        "--extrapolate",
        "Add each ladder after one Richardson extrapolation."
    );
    private readonly Option<bool> unaligned = Flag.CreateSwitch(
        "--unaligned",
        "Add each ladder on even grids that ignore the strike and the spot."
    );
    private readonly Option<string> plot = PlotFile.CreateFlag();

    protected override IEnumerable<System.CommandLine.Option> Flags
    {
        get
        {
            pricing.Nodes.Description =
                "The nodes of the coarsest grid. Alone, it takes half as many steps. "
                + "Default: 33, or 17 with two assets.";
            pricing.Steps.Description = "The steps of the coarsest grid. Alone, it takes twice as many nodes.";
            pricing.Tolerance.Description =
                "The tolerance of the PDE reference, where there is no formula. "
                + "Default: 1e-8, or 1e-5 with two assets.";
            return
            [
                schemes,
                obstacles,
                refine,
                gridCount.Grids,
                gridCount.Levels,
                pricing.Nodes,
                pricing.Steps,
                extrapolate,
                unaligned,
                pricing.Tolerance,
                plot,
            ];
        }
    }

    public override FieldText[] ReadFields(ParseResult call)
    {
        FieldText[] fields = base.ReadFields(call);
        return gridCount.ReadLevelsField(call, Input) is { } levels ? [.. fields, levels] : fields;
    }

    protected override Job Plan(ParseResult call, Host host)
    {
        ConvergenceOptions options = ReadOptions(call);
        var picture = PlotFile.Of(call, plot, host);
        string[] columns =
        [
            "scheme",
            "nodes",
            "steps",
            "price",
            "error",
            "order",
            "seconds",
            "reference",
            "reference_error",
            "psor_sweeps",
            "stalled_steps",
        ];
        return new(columns, Study) { Picture = picture };

        void Study(BookTrade entry, ResultRows rows)
        {
            var study = ConvergenceStudy.Of(entry.Trade, options);
            if (study.Ladders.All(ladder => ladder.Rungs.Count == 0))
            {
                rows.Add(study.Status, study.Message);
                return;
            }

            AddRows(study, rows);
            picture?.Add(entry, title => Draw(study, title));
        }
    }

    private static Figure Draw(ConvergenceStudy study, string title) =>
        Figure.Join(ConvergencePlots.ErrorAgainstGrid(study, title), ConvergencePlots.ErrorAgainstTime(study, title));

    private static void AddRows(ConvergenceStudy study, ResultRows rows)
    {
        string reference = study.Reference.Method == PricingMethod.Analytic ? "formula" : "extrapolated";
        foreach (ConvergenceLadder ladder in study.Ladders)
        {
            foreach (ConvergenceRung rung in ladder.Rungs)
            {
                double? order = rung.Order is { } observed ? Math.Round(observed, OrderDecimals) : null;
                bool usedPsor = rung.PsorSweeps > 0;
                rows.Add(
                    study.Status,
                    study.Message,
                    [
                        ladder.Name,
                        rung.Nodes,
                        rung.Steps,
                        Cell.Estimate(rung.Price, rung.Error),
                        Cell.Error(rung.Error),
                        order,
                        Cell.Error(rung.Seconds),
                        reference,
                        Cell.Error(study.Reference.Error),
                        usedPsor ? rung.PsorSweeps : (double?)null,
                        usedPsor ? rung.StalledSteps : (double?)null,
                    ]
                );
            }
        }
    }

    private ConvergenceOptions ReadOptions(ParseResult call)
    {
        var defaults = new ConvergenceOptions();
        return new()
        {
            Schemes = call.Words(schemes, PricingFlags.Schemes) ?? defaults.Schemes,
            Obstacles = call.Words(obstacles, PricingFlags.Obstacles) ?? defaults.Obstacles,
            Refine = call.Word(refine, Directions, defaults.Refine),
            Levels = gridCount.ReadCount(call, Input),
            Coarsest = pricing.Read(call).Grid,
            Extrapolated = call.GetValue(extrapolate),
            Unaligned = call.GetValue(unaligned),
            Tolerance = call.Number(pricing.Tolerance),
        };
    }
}
