using PdeBinaries.Grids;
using PdeBinaries.Solvers.Functions;
using PdeBinaries.Solvers.Stages;

namespace PdeBinaries.Solvers.Refinement;

/// <summary>A problem's value today, as a function of log-price with its error.</summary>
internal abstract class Solution
{
    public abstract Jet At(double x);

    /// <summary>How much more a slightly different problem is worth at a log-price, solved on the same grids so that their errors cancel; null if they no longer fit it.</summary>
    public abstract double? Sensitivity(Problem bumped, double x);
}

/// <summary>One sweep's result.</summary>
/// <param name="Value">Today's value.</param>
/// <param name="Resolution">How finely it was solved.</param>
/// <param name="Meshes">The mesh of each stage.</param>
/// <param name="Nodes">The most nodes of any stage.</param>
/// <param name="Steps">The steps over the whole life; counted on fixed grids only.</param>
internal readonly record struct Pass(SpotFunction Value, Resolution Resolution, List<Mesh> Meshes, int Nodes, int Steps);

/// <summary>Solves one problem, on grids of its own choice or of the caller's.</summary>
internal sealed class Solver(Problem problem, SolverSettings settings)
{
    /// <summary>The share of the allowed error that cutting off the grids may take.</summary>
    private const double TruncationShare = 0.03;

    private const int ProbesInRange = 41;

    public Problem Problem { get; } = problem;

    public SolverSettings Settings { get; } = settings;

    public Cone Cone { get; } = new(problem.Dynamics, problem.Claim.Traits, settings.Low, settings.High, TruncationShare * settings.Allowed);

    /// <summary>Refines until the error is within what is allowed, or the work limit comes.</summary>
    public Solution Solve()
    {
        Solution? best = Characteristics.Suits(this) ? new Characteristics(this) : null;
        best = Meets(best) ? best : Better(best, OnGrids(WorkMeter.UsualLimit));
        best = Meets(best) || !VanishingDiffusion.Suits(this) ? best : Better(best, VanishingDiffusion.Approach(this));
        return best ?? new Characteristics(this);
    }

    /// <summary>The best solution that grids give within a work limit; null if they give none.</summary>
    public Solution? OnGrids(double workLimit)
    {
        Dynamics dynamics = Problem.Dynamics;
        if (Settings.Scheme != Scheme.Auto || Problem.Claim.Traits.NeedsSteps || dynamics.Market.LocalVolatility is not null
            || (dynamics.IsEscrowed && (Problem.Claim.Traits.HasTriggers || !dynamics.Market.IsLognormal)))
        {
            return LevelLadder.Climb(this, new(workLimit));
        }

        // Contour steps grow in number with the square of the drift, and time steps only in proportion.
        Solution? best = StagewiseSolution.Refine(this, new(workLimit));
        return Meets(best) || (best is not null && dynamics.Market.IsLognormal)
            ? best
            : Better(best, LevelLadder.Climb(new(Problem, Settings with { Scheme = Scheme.TrBdf2 }), new(workLimit)));
    }

    public bool Meets(Solution? solution) => solution is not null && Worst(solution) <= Settings.Allowed;

    /// <summary>Makes one sweep back through the chain, of this problem or of a bumped one within the same cone.</summary>
    /// <exception cref="WorkLimitException">The meter ran out.</exception>
    public Pass Run(Resolution resolution, WorkMeter meter, List<Mesh>? pattern = null, Problem? bumped = null, List<ExerciseInterval>? exerciseLog = null)
    {
        Problem solved = bumped ?? Problem;
        using var workspace = Workspace.Rent();
        var sweep = new Sweep(solved.Claim, Settings, resolution, workspace, meter) { Pattern = pattern, ExerciseLog = exerciseLog };
        SpotFunction value = new Chain(solved.Dynamics, Cone, sweep).Value(solved.Claim, 0);
        return new(value, resolution, sweep.Meshes, sweep.Nodes, sweep.Steps);
    }

    /// <summary>The change in value of a bumped problem on the grids of an earlier pass; null if it needed other grids.</summary>
    public double? Change(Pass pass, Problem bumped, double x)
    {
        Pass again = Run(pass.Resolution, new WorkMeter(double.PositiveInfinity), pass.Meshes, bumped);
        bool same = again.Meshes.Count == pass.Meshes.Count && again.Meshes.Zip(pass.Meshes).All(pair => pair.First.HasCellsOf(pair.Second));
        return same || pass.Resolution.Cells > 0 ? again.Value.At(x).Value - pass.Value.At(x).Value : null;
    }

    /// <summary>The largest error over the log-prices that are wanted; infinite if any number is not finite.</summary>
    public double Worst(Solution solution)
    {
        int probes = Settings.Low == Settings.High ? 1 : ProbesInRange;
        double worst = 0;
        for (int i = 0; i < probes; i++)
        {
            Jet jet = solution.At(Settings.Low + ((Settings.High - Settings.Low) * i / (ProbesInRange - 1)));
            worst = double.IsFinite(jet.Value + jet.Error) ? Math.Max(worst, jet.Error) : double.PositiveInfinity;
        }

        return worst;
    }

    public Solution? Better(Solution? one, Solution? other) => one is null || (other is not null && Worst(other) < Worst(one)) ? other : one;
}
