using PdeBinaries.Grids;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Refinement;

namespace PdeBinaries.Solvers.OneFactor;

/// <summary>Solves one problem, on grids of its own choice or of the caller's.</summary>
internal sealed class OneFactorSolver(ClaimProblem problem, SolverSettings settings)
{
    /// <summary>The points at which the error is judged, if a range is wanted.</summary>
    private const int ProbesInRange = 41;

    /// <summary>
    /// Parts of a claim may cancel at the spot, so its size there is at least this share of the largest.
    /// </summary>
    private const double LeastShareOfSize = 0.03;

    public ClaimProblem Problem { get; } = problem;

    public SolverSettings Settings { get; } = settings;

    public TruncatedDomain Domain { get; } =
        new(
            problem.Dynamics,
            problem.Claim.Summary,
            settings.Low,
            settings.High,
            ErrorConstants.TruncationShare * settings.Allowed
        );

    /// <summary>
    /// The distance in log-price over which an error that is made far from the spot can change there.
    /// </summary>
    public double Scale => Math.Clamp(Problem.Dynamics.Deviation(), ErrorConstants.SmallDeviation, 1);

    /// <summary>Whether some stage must take time steps, because it is asked to or is not steady and linear.</summary>
    private bool TakesSteps
    {
        get
        {
            Dynamics dynamics = Problem.Dynamics;
            ref readonly ClaimSummary claim = ref Problem.Claim.Summary;
            bool escrowMeetsStillGrid = dynamics.IsEscrowed && (claim.HasBarriers || !dynamics.Market.IsLognormal);
            bool coefficientsMove = dynamics.Market.LocalVolatility is not null || escrowMeetsStillGrid;

            // A wall leaves odd powers of the spacing in the error, which only a ladder's extrapolation allows for.
            bool isUnusual = dynamics.Wall is not null || Problem.HasOwnEquation;
            return Settings.Choice.Scheme is not null || claim.NeedsSteps || coefficientsMove || isUnusual;
        }
    }

    /// <summary>
    /// Refines until the error is within what is allowed, or no method can do better. The limit of no volatility comes
    /// before the grids, and that of vanishing variance after.
    /// </summary>
    public Attempt<OneFactorSolution> Solve()
    {
        Attempt<OneFactorSolution>? best = Characteristics.Suits(Problem) ? AlongCharacteristics() : null;
        if (FallsShort(best))
        {
            best = Refiner.Better(best, OnGrids(WorkMeter.UsualLimit));
        }

        if (FallsShort(best) && !Problem.HasOwnEquation && VanishingDiffusion.Suits(Problem.Dynamics))
        {
            best = Refiner.Better(best, VanishingDiffusion.Refine(this));
        }

        return best ?? AlongCharacteristics();
    }

    /// <summary>The best solution that grids give within a work limit; null if they give none.</summary>
    public Attempt<OneFactorSolution>? OnGrids(double workLimit)
    {
        if (TakesSteps)
        {
            return LevelLadder.Refine(this, new(workLimit));
        }

        Attempt<OneFactorSolution>? byContour = StagewiseSolution.Refine(this, new(workLimit));
        bool stepsMayHelp = byContour is null || (FallsShort(byContour) && !Problem.Dynamics.Market.IsLognormal);
        if (!stepsMayHelp)
        {
            return byContour;
        }

        // Contour steps grow in number with the square of the drift, and time steps only in proportion.
        SolverChoice choice = Settings.Choice with { Scheme = SolverChoice.DefaultScheme };
        var stepping = new OneFactorSolver(Problem, Settings with { Choice = choice });
        return Refiner.Better(byContour, LevelLadder.Refine(stepping, new(workLimit)));
    }

    /// <summary>One pass of backward induction, of this problem or of a bumped one in the same domain.</summary>
    /// <exception cref="WorkLimitException">The meter ran out.</exception>
    public GridSolution Run(
        Resolution resolution,
        WorkMeter meter,
        List<Mesh>? pattern = null,
        ClaimProblem? bumped = null,
        List<ExerciseInterval>? exerciseLog = null
    )
    {
        ClaimProblem solved = bumped ?? Problem;
        using var workspace = Workspace.Rent();
        var context = new RollbackContext(solved, this, resolution, workspace, meter)
        {
            Pattern = pattern,
            ExerciseLog = exerciseLog,
        };
        return new(solved.SolveOn(context), resolution, context.Meshes, context.Steps);
    }

    /// <summary>The same problem, to a share of the allowed error.</summary>
    public OneFactorSolver Tightened(double share) =>
        new(Problem, Settings with { Allowed = share * Settings.Allowed });

    public GridAtSpot Read(GridSolution solved)
    {
        bool mayTakeContour =
            solved.Resolution.ExtrapolatesStages || solved.Meshes.Count > 1 || Problem.Dynamics.Wall is not null;
        double rounding =
            Settings.Choice.Scheme is null && mayTakeContour
                ? ErrorConstants.RoundingOfContourChange * Math.Sqrt(Math.Max(solved.Meshes.Count, 1))
                : ErrorConstants.RoundingOfChange;
        LocalValue local = solved.Value.At(0);
        double size = SizeNearSpot(local);
        return new(local, bumped => Change(solved, bumped), size, rounding * size);
    }

    /// <summary>A solution with its largest error where it is wanted; infinite if any number is not finite.</summary>
    public Attempt<OneFactorSolution> AsAttempt(OneFactorSolution solution)
    {
        int probes = Settings.WantsOnePoint ? 1 : ProbesInRange;
        double worst = 0;
        for (int i = 0; i < probes; i++)
        {
            LocalValue at = solution.At(Settings.Low + ((Settings.High - Settings.Low) * i / (ProbesInRange - 1)));
            worst = double.IsFinite(at.Value + at.Error) ? Math.Max(worst, at.Error) : double.PositiveInfinity;
        }

        return new(solution, worst);
    }

    /// <summary>
    /// A value that cannot jump is about as large within two standard deviations as its derivatives say.
    /// </summary>
    private double SizeNearSpot(LocalValue local)
    {
        double reach = 2 * Scale;
        double byDerivatives =
            Math.Abs(local.Value) + (reach * (Math.Abs(local.Slope) + (reach * Math.Abs(local.Curvature))));
        double ifSmooth = Math.Min(byDerivatives + (LeastShareOfSize * Domain.Largest), Domain.Largest);
        return Problem.Claim.Summary.MayJump ? Domain.Largest : ifSmooth;
    }

    private double Change(GridSolution solved, ClaimProblem bumped)
    {
        try
        {
            GridSolution again = Run(solved.Resolution, new(WorkMeter.FixedGridLimit), solved.Meshes, bumped);
            bool hasSameGrids = again.Meshes.Count == solved.Meshes.Count;
            for (int i = 0; hasSameGrids && i < again.Meshes.Count; i++)
            {
                hasSameGrids = again.Meshes[i].HasCellsOf(solved.Meshes[i]);
            }

            bool isComparable = hasSameGrids || solved.Resolution.IsFixed;
            return isComparable ? again.Value.At(0).Value - solved.Value.At(0).Value : double.NaN;
        }
        catch (WorkLimitException)
        {
            return double.NaN;
        }
    }

    private bool FallsShort(in Attempt<OneFactorSolution>? attempt) => !(attempt?.Error <= Settings.Allowed);

    /// <summary>
    /// If this falls short and is the answer, it is because no grid within the work limit did better.
    /// </summary>
    private Attempt<OneFactorSolution> AlongCharacteristics()
    {
        Attempt<OneFactorSolution> attempt = AsAttempt(new Characteristics(this));
        return FallsShort(attempt) ? attempt with { Shortfall = Shortfall.WorkLimit } : attempt;
    }
}
