using PdeBinaries.Grids;
using PdeBinaries.Solvers.Induction;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers.Problems;

/// <summary>Lays the mesh of each stage of a user's problem. It depends on no solution, so all levels nest.</summary>
internal sealed class ProblemMesh(ProblemTerms terms, ProblemDomain domain)
{
    // As shares of the domain: the widest scale, the widest after a connecting condition at least, and the finest.
    private const double WidestShare = 1.0 / 16;
    private const double LeastWidestShare = 1.0 / 400;
    private const double FinestShare = 1e-7;

    /// <summary>
    /// After a condition a break may be anywhere, so no scale is above this many standard deviations.
    /// </summary>
    private const double DeviationsAfterCondition = 1.5;

    /// <summary>A break found this near a named point, as a share of the domain, is that point.</summary>
    public const double SamePoint = 1e-9;

    /// <summary>The diffusion is sampled this many times, to find its usual size.</summary>
    private const int DiffusionSamples = 9;

    private readonly double[] points = SteadyPoints(terms, domain);

    /// <summary>The coefficients at the point of median diffusion, in the middle of a stage.</summary>
    public Coefficients Usual(double from, double to)
    {
        Bounds range = domain.Readable;
        return Enumerable
            .Range(0, DiffusionSamples)
            .Select(i => double.Lerp(range.Low, range.High, (i + 0.5) / DiffusionSamples))
            .Select(x => terms.Equation.At(x, (from + to) / 2))
            .OrderBy(at => at.Diffusion)
            .ElementAt(DiffusionSamples / 2);
    }

    public Mesh Lay(double from, double to)
    {
        double length = to - from;
        double middle = from + (length / 2);
        double[] breaks = terms.ObstacleMoves ? WithBreaks(points, x => terms.ObstacleAt(x, middle), domain) : points;
        double usualDeviation = Usual(from, to).Deviation(length);
        double sharpening = terms.Obstacle is null ? 1 : StageMesh.ExerciseSharpening;
        double ScaleOf(Coefficients at)
        {
            double deviation = Math.Max(at.Deviation(length), FinestShare * domain.Width);
            double scale = deviation * sharpening * StageMesh.DriftSharpening(Math.Abs(at.Drift) * length / deviation);
            return Math.Max(scale, FinestShare * domain.Width);
        }

        List<Feature> features = [];
        foreach (double x in breaks.Where(x => x > domain.Low.Position && x < domain.High.Position))
        {
            features.Add(new(x, ScaleOf(terms.Equation.At(x, middle)), IsBreak: true));
        }

        foreach (Edge edge in new[] { terms.Lower, terms.Upper }.OfType<Edge>())
        {
            // The diffusion may vanish on a boundary, so the usual one sets the scale there.
            features.Add(new(edge.Position, ScaleOf(Usual(from, to)), IsBreak: true));
        }

        double widest = WidestShare * domain.Width;
        if (terms.Conditions.Exists(condition => condition.Date >= to) || terms.ObstacleMoves)
        {
            widest = Math.Clamp(DeviationsAfterCondition * usualDeviation, LeastWidestShare * domain.Width, widest);
        }

        return Mesh.Through([.. features], domain.Low.Position, domain.High.Position, widest, widest);
    }

    /// <summary>The points named, and the breaks of the terminal value and of an obstacle that stands still.</summary>
    private static double[] SteadyPoints(ProblemTerms terms, ProblemDomain domain)
    {
        double[] found = WithBreaks(domain.Points, terms.TerminalAt, domain);
        bool hasSteadyObstacle = terms.Obstacle is not null && !terms.ObstacleMoves;
        return hasSteadyObstacle ? WithBreaks(found, x => terms.ObstacleAt(x, 0), domain) : found;
    }

    private static double[] WithBreaks(double[] known, Func<double, double> function, ProblemDomain domain)
    {
        bool IsNew(double x) => Array.TrueForAll(known, point => Math.Abs(point - x) > SamePoint * domain.Width);

        return [.. known, .. BreakFinder.Find(function, domain.Low.Position, domain.High.Position).Where(IsNew)];
    }
}
