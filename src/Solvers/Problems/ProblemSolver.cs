using PdeBinaries.Grids;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Refinement;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.Problems;

/// <summary>The mesh of a stage, and what sets its time steps.</summary>
/// <param name="From">The stage's start.</param>
/// <param name="To">Its end.</param>
/// <param name="Mesh">Its mesh, with its coarse cells.</param>
/// <param name="Pace">Its drift in standard deviations, plus its discounting.</param>
internal sealed record StagePlan(double From, double To, Mesh Mesh, double Pace);

/// <summary>
/// Solves a user's problem back to some time on one grid, stage by stage, as the products are solved.
/// </summary>
internal sealed class ProblemSolver
{
    /// <summary>
    /// The time steps follow a drift of at most this many standard deviations; refinement does the rest.
    /// </summary>
    private const double MostPace = 50;

    private readonly SolverChoice choice;
    private readonly ProblemMesh meshes;
    private readonly ILookup<double, ConnectingCondition> conditions;

    public ProblemSolver(ProblemTerms terms, SolverChoice choice, double allowed)
    {
        this.choice = choice;
        Terms = terms;
        Allowed = allowed;
        Domain = ProblemDomain.Of(terms);
        meshes = new(terms, Domain);
        conditions = terms.Conditions.ToLookup(condition => condition.Date);
    }

    public ProblemTerms Terms { get; }

    public ProblemDomain Domain { get; }

    public double Allowed { get; }

    /// <summary>Whether the complementarity solver uses <see cref="SmoothFit"/>, as the default does.</summary>
    public bool PlacesBoundaryBetweenNodes => choice.Complementarity?.UsesSmoothFit ?? true;

    /// <summary>The factor on every error that a ladder estimates.</summary>
    public double SafetyFactor =>
        Terms.Obstacle is not null && choice.Complementarity is OperatorSplitting ? ErrorConstants.SplittingSafety : 1;

    /// <summary>How far x diffuses from a time to expiry; the whole domain if it does not.</summary>
    public double DiffusionLength(double time)
    {
        double deviation = meshes.Usual(time, Terms.Expiry).Deviation(Terms.Expiry - time);
        return deviation > 0 ? Math.Min(deviation, Domain.Width) : Domain.Width;
    }

    /// <summary>The stages from expiry back to a time, latest first. Every level may share them.</summary>
    public StagePlan[] Plan(double time, Resolution resolution)
    {
        double[] dates = Terms.StageDates(time);
        var plans = new StagePlan[dates.Length - 1];
        for (int i = 0; i < plans.Length; i++)
        {
            double from = dates[^(i + 2)];
            double to = dates[^(i + 1)];
            Mesh mesh = meshes.Lay(from, to);
            resolution.Size(mesh);
            Coefficients usual = meshes.Usual(from, to);
            double peclet = usual.Drift == 0 ? 0 : Math.Abs(usual.Drift) * (to - from) / usual.Deviation(to - from);
            plans[i] = new(from, to, mesh, double.MinNumber(peclet + (Math.Abs(usual.Rate) * (to - from)), MostPace));
        }

        return plans;
    }

    /// <exception cref="WorkLimitException">The meter ran out.</exception>
    /// <exception cref="SolutionOverflowException">The values are not finite.</exception>
    /// <exception cref="InvalidInputException">A function gave a bad value.</exception>
    public TimeSlice Solve(StagePlan[] plans, Resolution resolution, WorkMeter meter)
    {
        using var workspace = Workspace.Rent();
        double negligible = Allowed / (ErrorConstants.NegligiblePartsOfStage * (plans.Length + 1));
        double life = Terms.Expiry - plans[^1].From;
        var roughness = new Roughness(HasFreeBoundary: Terms.Obstacle is not null, MayJump: true);
        Func<double, double> later = Terms.Connect(Terms.Expiry, conditions[Terms.Expiry], Terms.TerminalAt);
        TimeSlice? slice = null;
        foreach ((double from, double to, Mesh mesh, double pace) in plans)
        {
            using Workspace.Scope scope = workspace.Open();
            meter.Spend((double)mesh.Cells * resolution.Level, 1);
            var stage = new ProblemStage(Terms, from, to, later, negligible, meter)
            {
                Low = Domain.Low,
                High = Domain.High,
            };
            var grid = new StageGrid(stage, mesh, resolution.Level, negligible, negligible, workspace);
            TimeGrid times = resolution.Times(choice.SteppingScheme, to - from, (to - from) / life, pace, roughness);
            var resources = SolveResources.Sharing(negligible, times, workspace, meter);
            double hiddenError = March(grid, times, resources, negligible);
            slice = new(grid, Terms, conditions[from])
            {
                Steps = times.Steps + (slice?.Steps ?? 0),
                FreeBoundaries = FreeBoundary.Of(grid, negligible),
                HiddenError = hiddenError + (slice?.HiddenError ?? 0),
            };
            later = slice.ValueAt;
        }

        return slice!;
    }

    /// <returns>
    /// The free boundaries' hidden error: its mean over time if the obstacle moves, and else its last.
    /// </returns>
    private double March(StageGrid grid, TimeGrid times, SolveResources resources, double negligible)
    {
        double HiddenError() => FreeBoundary.Of(grid, negligible).Select(end => end.HiddenError).DefaultIfEmpty().Max();

        double mean = 0;
        void AddToMean(TimeStep step) => mean += HiddenError() * step.Length / grid.Stage.Length;

        var system = new OneFactorSystem(grid, choice.Complementarity, resources)
        {
            AfterStep = Terms.ObstacleMoves ? AddToMean : null,
        };
        system.March(times);
        if (!grid.Values.All(double.IsFinite))
        {
            throw new SolutionOverflowException();
        }

        return Terms.ObstacleMoves ? mean : HiddenError();
    }
}

/// <summary>Abandons a grid whose values are no longer finite. No public member lets it escape.</summary>
internal sealed class SolutionOverflowException() : Exception("The solution overflows.");
