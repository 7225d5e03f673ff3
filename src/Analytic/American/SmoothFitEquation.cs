using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using PdeBinaries.Analytic.Images;
using PdeBinaries.Analytic.Piecewise;

namespace PdeBinaries.Analytic.American;

/// <summary>
/// The integral equation of one free boundary. The put is the European one plus the carry earned beyond the boundary
/// (Kim, Rev. Financial Studies 3, 1990), on the paths that have not touched a barrier (Gao, Huang and Subrahmanyam,
/// J. Economic Dynamics and Control 24, 2000). On the boundary its slope must be the payoff's. Newton's method makes
/// that so at the nodes of one panel at a time, with the earlier panels known.
/// </summary>
internal sealed class SmoothFitEquation(FlatMarket market, FreeBoundary boundary)
{
    private const int Nodes = BoundaryPanel.Nodes;
    private const int MostSteps = 25;

    // The equation is like a normal tail in the distance, so a step is limited: to a share of the distance, and to
    // some standard deviations.
    private const double MostShareOfDistance = 0.4;
    private const double MostDeviations = 0.7;

    private readonly LinearAmount carry = LinearAmount.CarryOfPut(market);
    private readonly double tilt = market.Tilt;
    private readonly bool exercisesAbove = boundary.Side < 0;

    /// <summary>The European put with the barrier, at expiry; made only if there is a barrier.</summary>
    private PiecewiseFunction Payoff =>
        field ??= PiecewiseFunction.Splice(
            PiecewiseFunction.Exact([ExponentialTerm.Constant(1), new(-1, Power: 1)]),
            cut: exercisesAbove ? double.PositiveInfinity : 0,
            PiecewiseFunction.Zero
        );

    /// <summary>
    /// Solves the last panel from the guess that it holds, until no node moves by more than a distance.
    /// </summary>
    /// <returns>Whether the steps converged.</returns>
    public bool Solve(double lastMove)
    {
        for (int step = 0; step < MostSteps; step++)
        {
            double move = Step();
            if (!(move > lastMove))
            {
                return move <= lastMove;
            }
        }

        return false;
    }

    /// <summary>Takes one step of Newton's method on the last panel.</summary>
    /// <returns>How far it asks the nodes to move, in the root of the mean square; not a number if it fails.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Step()
    {
        BoundaryPanel panel = boundary.Panels[^1];
        Lanes roots = panel.NodeRoots;
        Lanes distances = panel.Distances;
        Lanes logPrices = boundary.LogPrices(distances);
        (Lanes slopes, Lanes curvatures) = EuropeanLessPayoff(logPrices, roots);
        InlineArray8<Lanes> byCoefficient = default;
        foreach (BoundaryPanel each in boundary.Panels)
        {
            foreach (TimeQuadrature.Piece piece in panel.Quadrature.Over(each.Roots, roots))
            {
                (Lanes slope, Lanes curvature) = Premium(
                    each,
                    piece,
                    logPrices,
                    each == panel ? byCoefficient : Span<Lanes>.Empty
                );
                slopes += slope;
                curvatures += curvature;
            }
        }

        // A node's own log-price also moves the point at which the slope is taken.
        InlineArray8<Lanes> columns = default;
        for (int node = 0; node < Nodes; node++)
        {
            columns[node] = BoundaryPanel.ByNode(node, byCoefficient) + (IsLane(node) & curvatures);
        }

        Lanes move = -boundary.Side * SolveLinear(columns, slopes);
        Lanes limit = Vector512.MinNative(MostShareOfDistance * distances, MostDeviations * market.Volatility * roots);
        panel.Distances = distances - Vector512.ClampNative(move, -limit, limit);
        return Math.Sqrt(Vector512.Dot(move, move) / Nodes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes IsLane(int lane) =>
        Vector512.Equals(Vector512<long>.Indices, Vector512.Create((long)lane)).AsDouble();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Broadcast(Lanes lanes, int lane) =>
        Vector512.ShuffleNative(lanes, Vector512.Create((long)lane));

    /// <summary>Gauss-Jordan elimination. The diagonal is strong, as in any equation of the second kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes SolveLinear(Span<Lanes> columns, Lanes rightSide)
    {
        for (int pivot = 0; pivot < Nodes; pivot++)
        {
            // Taking these multiples of the pivot's row off the rows leaves a unit vector in its column.
            Lanes multiples = (columns[pivot] - (IsLane(pivot) & Lanes.One)) / Broadcast(columns[pivot], pivot);
            for (int column = pivot + 1; column < Nodes; column++)
            {
                columns[column] -= multiples * Broadcast(columns[column], pivot);
            }

            rightSide -= multiples * Broadcast(rightSide, pivot);
        }

        return rightSide;
    }

    /// <summary>What one piece of one panel adds to the premium's derivatives at the nodes.</summary>
    /// <param name="panel">The panel.</param>
    /// <param name="piece">The piece.</param>
    /// <param name="x">The nodes' log-prices.</param>
    /// <param name="byCoefficient">Gathers the slope's derivatives in the panel's coefficients, unless empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Lanes Slope, Lanes Curvature) Premium(
        BoundaryPanel panel,
        in TimeQuadrature.Piece piece,
        Lanes x,
        Span<Lanes> byCoefficient
    )
    {
        Lanes slope = default;
        Lanes curvature = default;
        for (int index = 0; index < TimeQuadrature.Piece.Order; index++)
        {
            TimeQuadrature.Points points = piece.Point(index);
            Lanes edge = boundary.LogPrices(panel.At(points.RootOfLife));
            var earned = HalfLine.Of(
                market,
                carry,
                Source.At(x, exercisesAbove),
                edge,
                points.RootOfWait,
                needsValue: false
            );
            if (boundary.HasBarrier)
            {
                earned -= KnockedOut(x, edge, points.RootOfWait);
            }

            Lanes weight = boundary.Side * points.Weight;
            slope += weight * earned.Slope;
            curvature += weight * earned.Curvature;
            panel.AddGradient(points.RootOfLife, weight * earned.SlopePerEdge, byCoefficient);
        }

        return (slope, curvature);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private HalfLine KnockedOut(Lanes x, Lanes edge, Lanes rootOfWait)
    {
        var image = Source.Image(x, Vector512.Create(2 * boundary.Barrier) - x, tilt);
        return HalfLine.Of(market, carry, image, edge, rootOfWait, needsValue: true).Mirrored(tilt);
    }

    /// <summary>The derivatives at each node of the European value less the payoff.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Lanes Slopes, Lanes Curvatures) EuropeanLessPayoff(Lanes logPrices, Lanes roots)
    {
        Lanes prices = Exponential.Of(logPrices);
        if (boundary.HasBarrier)
        {
            (Lanes slopes, Lanes curvatures) = EuropeanKnockOut(logPrices, roots);
            return (slopes + prices, curvatures + prices);
        }

        // By parity it is a forward and a call, in which a tiny time value is not lost to cancellation.
        Lanes forward = -prices * Exponential.LessOne(-market.Yield * roots * roots);
        if (exercisesAbove)
        {
            return (forward, forward);
        }

        var source = new Source(logPrices, LogWeight: default, TakesAbove: true);
        var call = HalfLine.Of(market, new(Cash: 1, Shares: -1), source, edge: default, roots, needsValue: false);
        return (forward + call.Slope, forward + call.Curvature);
    }

    private (Lanes Slopes, Lanes Curvatures) EuropeanKnockOut(Lanes logPrices, Lanes roots)
    {
        Interval alive = exercisesAbove ? Interval.Above(boundary.Barrier) : Interval.Below(boundary.Barrier);
        TouchSequence? touch = TouchSequence.ToLower(null, alive) ?? TouchSequence.ToUpper(null, alive);
        Span<double> slopes = stackalloc double[Nodes];
        Span<double> curvatures = stackalloc double[Nodes];
        for (int node = 0; node < Nodes; node++)
        {
            var formula = new StepFormula(market.Over(roots[node] * roots[node]));
            formula.PayAtEnd(quantity: 1, touches: null, alive, Payoff);
            formula.PayAtTouch(boundary.PaidAtBarrier, touch);
            (_, slopes[node], curvatures[node], _) = formula.At(logPrices[node]);
        }

        return (Vector512.Create<double>(slopes), Vector512.Create<double>(curvatures));
    }
}
