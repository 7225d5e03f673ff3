using PdeBinaries.Grids;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.OneFactor;
using PdeBinaries.Solvers.Operators;
using PdeBinaries.Solvers.Schemes;

namespace PdeBinaries.Solvers.Averages;

/// <summary>
/// An <see cref="AverageEquation"/> on one mesh for its whole life, in x = z less its start. It has no drift, so the
/// grid is exact for lines, and both ends keep the payoff.
/// </summary>
internal sealed class AverageProblem(AverageEquation equation) : ClaimProblem(SizeOf(equation), ScaleOf(equation))
{
    /// <summary>What one solve costs, with its factors, in passes over the grid.</summary>
    private const double PassesOfSolve = 1.5;

    /// <summary>
    /// The coarse steps of the whole life beyond a lognormal stage's, and more for each unit of variance.
    /// </summary>
    private const double ExtraSteps = 2;

    /// <summary>The most places along q at which a volatile average's mesh is refined.</summary>
    private const int PlacesAlongHolding = 8;

    /// <summary>The kink's cells are at most this share of the range of q, however volatile the price.</summary>
    private const double WidestAtKink = 0.2;

    /// <summary>
    /// A segment's nodes are measured from its lower end, so a far tail is cut at each such multiple of its distance.
    /// Rounding would otherwise run the nodes near the start together.
    /// </summary>
    private const double SpanOfSegment = 1e5;

    private readonly AverageEquation equation = equation;

    public override bool HasOwnEquation => true;

    public override SpotFunction SolveOn(RollbackContext context)
    {
        // A bump must not change the steps, or their errors would not cancel.
        AverageEquation unbumped = ((AverageProblem)context.Unbumped).equation;
        var stages = AverageStages.Of(unbumped, context.Settings.Allowed);

        var whole = new WholeLife(equation);
        (whole.Low, whole.High) = Ends(context.Domain.Deviations);
        Mesh mesh = context.Resolution.IsUnaligned ? Mesh.Even(whole.Low.Position, whole.High.Position) : Lay(whole);
        context.Adopt(mesh);

        using Workspace.Scope scope = context.Workspace.Open();
        var grid = new StageGrid(whole, mesh, context.Resolution.Level, allowed: 0, negligible: 0, context.Workspace);
        var system = new AverageSystem(equation, grid, new SolveResources(context.Workspace, context.Meter, 0));
        int steps = 0;
        for (int stage = stages.Dates.Count - 1; stage > 0; stage--)
        {
            TimeGrid times = Times(unbumped, stages.Dates[stage - 1], stages.Dates[stage], context);
            context.Meter.Spend(grid.Values.Count, PassesOfSolve * times.Solves);
            system.RollBack(stages.Dates[stage], times);
            steps += times.Steps;
        }

        context.CountSteps(whole, steps);
        return new ConstantFunction(LocalValue.Of(new GridReading(grid).At(0), stages.Error));
    }

    private static Period SizeOf(AverageEquation equation)
    {
        double largest = Math.Abs(equation.Start) + Math.Max(Math.Abs(equation.Holding.First), -equation.Holding.Last);
        return new(equation.Life, Payment.Cash(largest));
    }

    private static Market ScaleOf(AverageEquation equation) =>
        new(spot: 1, rate: 0, equation.DeviationAt(equation.Start) / Math.Sqrt(equation.Life));

    private static TimeGrid Times(AverageEquation equation, double from, double to, RollbackContext context)
    {
        TimeScheme scheme = context.Settings.Choice.SteppingScheme;
        double variance = equation.Variance.Integral(from, to);
        double share = variance > 0 ? variance / equation.TotalVariance : 0;
        double pace = 1 + (ExtraSteps * (share + variance));
        return TimeGrid.Equal(
            scheme,
            to - from,
            context.Resolution.Times(scheme, to - from, share, pace, default).Steps
        );
    }

    /// <summary>
    /// The gap between z and q grows at most lognormally, and z never crosses q from above. Above the first q, which
    /// is then positive, it stays above 0 too.
    /// </summary>
    private (Edge Low, Edge High) Ends(double deviations)
    {
        double spread = Math.Min(deviations * Math.Sqrt(equation.TotalVariance), deviations * deviations / 2);
        double least = deviations * equation.DeviationAt(equation.Start);
        double reach = Math.Max(equation.WidestGap * (Math.Exp(spread) - 1), least);
        double room = Math.Min(reach, WidestAtKink * equation.WidestGap);
        bool startsBelow = equation.Start < equation.Holding.First;
        double low = startsBelow ? -reach : Math.Max(-reach, equation.Holding.Last - equation.Start);
        double high = startsBelow ? Math.Min(reach, equation.Holding.First - equation.Start) : reach;
        return (new(Math.Min(low, -room)), new(Math.Max(high, room)));
    }

    /// <summary>
    /// Resolves the kink and the start. A volatile gap also spends long near 0, so that z lingers along q.
    /// </summary>
    private Mesh Lay(Stage whole)
    {
        double range = Math.Max(Math.Abs(equation.Holding.First), Math.Abs(equation.Holding.Last));
        double variance = equation.TotalVariance;
        double atKink = Math.Min(equation.DeviationAt(0), WidestAtKink * range);
        double atStart = Math.Min(
            equation.DeviationAt(equation.Start),
            atKink + (Feature.Grading * Math.Abs(equation.Start))
        );
        List<Feature> features = [new(0, atStart, IsBreak: true), new(-equation.Start, atKink, IsBreak: true)];
        for (int place = 0; variance > 0 && place <= PlacesAlongHolding; place++)
        {
            double time = equation.Life * place / PlacesAlongHolding;
            double holding = equation.Holding.At(equation.Holding.PieceAfter(time), time);
            features.Add(new(holding - equation.Start, range / (1 + (4 * variance * (2 + variance)))));
        }

        double low = whole.Low.Position;
        double high = whole.High.Position;
        for (double far = SpanOfSegment * equation.WidestGap; -2 * far > low; far *= SpanOfSegment)
        {
            features.Add(new(-far, Feature.Grading * far, IsBreak: true));
        }

        features.RemoveAll(feature => feature.Position < low || feature.Position > high);
        return Mesh.Through([.. features], low, high, double.PositiveInfinity, double.PositiveInfinity);
    }

    /// <summary>Gives the grid its payoff, and the operator ½ u_zz.</summary>
    private sealed class WholeLife(AverageEquation equation) : Stage(from: 0, equation.Life)
    {
        public override bool OperatorMoves => false;

        public override bool HasObstacle => false;

        public override void Discretize(ReadOnlySpan<double> x, double time, Tridiagonal rows)
        {
            rows.SetRows(x, new(Diffusion: 0.5, Drift: 0, Rate: 0));
            rows.SetEnds(default, default);
        }

        public override void SampleTerminal(MeshLevel nodes, Span<double> values)
        {
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = Math.Max(equation.Sign * (equation.Start + nodes.Positions[i]), 0);
            }
        }

        public override void SampleObstacle(MeshLevel nodes, double time, Span<double> values) =>
            throw new System.Diagnostics.UnreachableException("An average has no obstacle.");
    }
}
