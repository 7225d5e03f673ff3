using PdeBinaries.Grids;
using PdeBinaries.Solvers.Induction;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>A problem's value today, as a function of log-price with its error.</summary>
internal abstract class OneFactorSolution
{
    public abstract LocalValue At(double x);

    /// <summary>How much more a slightly different problem is worth at a log-price, solved on the same grids so that their errors cancel; null if they no longer fit it.</summary>
    public abstract double? Sensitivity(ClaimProblem bumped, double x);
}

/// <summary>One sweep's result.</summary>
/// <param name="Value">Today's value.</param>
/// <param name="Resolution">How finely it was solved.</param>
/// <param name="Meshes">The mesh of each stage.</param>
/// <param name="Nodes">The most nodes of any stage.</param>
/// <param name="Steps">The steps over the whole life; counted on fixed grids only.</param>
internal readonly record struct GridSolution(SpotFunction Value, Resolution Resolution, List<Mesh> Meshes, int Nodes, int Steps);

/// <summary>Solves one problem, on grids of its own choice or of the caller's.</summary>
internal sealed class OneFactorSolver(ClaimProblem problem, SolverSettings settings)
{
    /// <summary>The share of the allowed error that cutting off the grids may take.</summary>
    private const double TruncationShare = 0.03;

    private const int ProbesInRange = 41;

    public ClaimProblem Problem { get; } = problem;

    public SolverSettings Settings { get; } = settings;

    public TruncatedDomain Domain { get; } = new(problem.Dynamics, problem.Claim.Summary, settings.Low, settings.High, TruncationShare * settings.Allowed);

    /// <summary>Refines until the error is within what is allowed, or the work limit comes.</summary>
    public OneFactorSolution Solve()
    {
        OneFactorSolution? best = Characteristics.Suits(this) ? new Characteristics(this) : null;
        best = Meets(best) ? best : Better(best, OnGrids(WorkMeter.UsualLimit));
        best = Meets(best) || !VanishingDiffusion.Suits(this) ? best : Better(best, VanishingDiffusion.Approach(this));
        return best ?? new Characteristics(this);
    }

    /// <summary>The best solution that grids give within a work limit; null if they give none.</summary>
    public OneFactorSolution? OnGrids(double workLimit)
    {
        Dynamics dynamics = Problem.Dynamics;
        if (Settings.Scheme != Scheme.Auto || Problem.Claim.Summary.NeedsSteps || dynamics.Market.LocalVolatility is not null
            || (dynamics.IsEscrowed && (Problem.Claim.Summary.HasBarriers || !dynamics.Market.IsLognormal)))
        {
            return LevelLadder.Climb(this, new(workLimit));
        }

        // Contour steps grow in number with the square of the drift, and time steps only in proportion.
        OneFactorSolution? best = StagewiseSolution.Refine(this, new(workLimit));
        return Meets(best) || (best is not null && dynamics.Market.IsLognormal)
            ? best
            : Better(best, LevelLadder.Climb(new(Problem, Settings with { Scheme = Scheme.TrBdf2 }), new(workLimit)));
    }

    public bool Meets(OneFactorSolution? solution) => solution is not null && Worst(solution) <= Settings.Allowed;

    /// <summary>Makes one sweep back through the chain, of this problem or of a bumped one within the same domain.</summary>
    /// <exception cref="WorkLimitException">The meter ran out.</exception>
    public GridSolution Run(Resolution resolution, WorkMeter meter, List<Mesh>? pattern = null, ClaimProblem? bumped = null, List<ExerciseInterval>? exerciseLog = null)
    {
        ClaimProblem solved = bumped ?? Problem;
        using var workspace = Workspace.Rent();
        var sweep = new RollbackContext(solved.Claim, Settings, resolution, workspace, meter) { Pattern = pattern, ExerciseLog = exerciseLog };
        SpotFunction value = new BackwardInduction(solved.Dynamics, Domain, sweep).Value(solved.Claim, 0);
        return new(value, resolution, sweep.Meshes, sweep.Nodes, sweep.Steps);
    }

    /// <summary>The change in value of a bumped problem on the grids of an earlier pass; null if it needed other grids.</summary>
    public double? Change(GridSolution pass, ClaimProblem bumped, double x)
    {
        GridSolution again = Run(pass.Resolution, new WorkMeter(double.PositiveInfinity), pass.Meshes, bumped);
        bool same = again.Meshes.Count == pass.Meshes.Count && again.Meshes.Zip(pass.Meshes).All(pair => pair.First.HasCellsOf(pair.Second));
        return same || pass.Resolution.Cells > 0 ? again.Value.At(x).Value - pass.Value.At(x).Value : null;
    }

    /// <summary>The largest error over the log-prices that are wanted; infinite if any number is not finite.</summary>
    public double Worst(OneFactorSolution solution)
    {
        int probes = Settings.Low == Settings.High ? 1 : ProbesInRange;
        double worst = 0;
        for (int i = 0; i < probes; i++)
        {
            LocalValue jet = solution.At(Settings.Low + ((Settings.High - Settings.Low) * i / (ProbesInRange - 1)));
            worst = double.IsFinite(jet.Value + jet.Error) ? Math.Max(worst, jet.Error) : double.PositiveInfinity;
        }

        return worst;
    }

    public OneFactorSolution? Better(OneFactorSolution? one, OneFactorSolution? other) => one is null || (other is not null && Worst(other) < Worst(one)) ? other : one;
}
