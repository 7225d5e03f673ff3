using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using PdeBinaries.Solvers.Complementarity;
using PdeBinaries.Solvers.Operators;

namespace PdeBinaries.Solvers;

/// <summary>
/// The direct solver of one factor (Brennan and Schwartz, J. Finance 32, 1977). It eliminates towards the end at which
/// the holder exercises, then substitutes back, lifting each node onto the obstacle as it is found.
/// </summary>
/// <remarks>
/// That is exact when the nodes in contact are one run from that end, so each solve is verified. If the check fails,
/// as between two free boundaries, a pass from the other end follows, and if need be <see cref="PolicyIteration"/>.
/// </remarks>
public sealed class BrennanSchwartz : ComplementaritySolver
{
    internal static readonly BrennanSchwartz Instance = new();

    /// <summary>A free boundary seldom crosses more nodes than this in one solve.</summary>
    private const int Margin = 6;

    internal override bool UsesSmoothFit => true;

    internal override void Solve(in ComplementarityProblem problem)
    {
        var matrix = (TridiagonalOperator)problem.Operator;
        var obstacle = (SmoothFitObstacle)problem.Obstacle;
        TridiagonalFactors factors = matrix.Factors(problem.Weight);
        int? contacts = null;

        // Most of the last contact run needs no solving, if it is guessed to stay and the guess is verified.
        if (obstacle.LastContactRun > Margin && StaysInContact(problem, matrix, factors.FirstNode))
        {
            contacts = Pass(factors, problem.RightSide, obstacle, problem.Values, obstacle.LastContactRun - Margin);
        }

        contacts ??= Pass(factors, problem.RightSide, obstacle, problem.Values, skipped: 0);
        obstacle.LastContactRun = contacts ?? 0;
        if (contacts is null)
        {
            CompleteFromOtherEnd(problem, matrix, obstacle);
        }
    }

    /// <summary>Whether the end node, which the verification leaves out, is in contact and cannot gain.</summary>
    private static bool StaysInContact(in ComplementarityProblem problem, TridiagonalOperator matrix, int end)
    {
        Obstacle obstacle = problem.Obstacle;
        bool isInContact =
            problem.RightSide[end] <= obstacle.Values[end] && problem.Values[end] <= obstacle.Values[end];
        return isInContact && matrix.Rows.Decay[end] >= 0 && ((SmoothFitObstacle)obstacle).Growth is null;
    }

    /// <summary>Writes a lower bound on the solution, which is exact from the last node in contact on.</summary>
    /// <param name="factors">The factors of the step.</param>
    /// <param name="f">The right side.</param>
    /// <param name="obstacle">The obstacle.</param>
    /// <param name="u">Receives the values.</param>
    /// <param name="skipped">How many nodes from the start are in contact already, and are guessed to stay so.</param>
    /// <returns>The length of the run in contact from the start, if that makes it the solution; else null.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int? Pass(
        in TridiagonalFactors factors,
        ReadOnlySpan<double> f,
        SmoothFitObstacle obstacle,
        Span<double> u,
        int skipped
    )
    {
        factors.Eliminate(f, u, skipped);
        ref double values = ref MemoryMarshal.GetReference(u);
        ref double obstacles = ref MemoryMarshal.GetReference(obstacle.Values);
        ref double rises = ref MemoryMarshal.GetReference(obstacle.Rises(fromBelow: factors.StartsLow));
        ref double couplings = ref MemoryMarshal.GetReference(factors.TowardsStart);
        ref double inversePivots = ref factors.InversePivots;
        double weight = factors.Weight;
        nint direction = factors.Direction;

        int done = Math.Max(skipped, 1);
        nint i = factors.FirstNode + ((done - 1) * direction);
        double previous = Math.Max(Unsafe.Add(ref values, i), Unsafe.Add(ref obstacles, i));
        Unsafe.Add(ref values, i) = previous;
        int contacts = previous > Unsafe.Add(ref obstacles, i) ? 0 : done;
        bool isOneRun = true;
        int nodesWithObstacle = factors.StartsLow ? obstacle.End : u.Length - obstacle.Start;
        for (; done < nodesWithObstacle; done++)
        {
            i += direction;
            double inversePivot = Unsafe.Add(ref inversePivots, i * TridiagonalFactors.Lanes);
            double coupling = weight * inversePivot * Unsafe.Add(ref couplings, i);
            double least = Unsafe.Add(ref obstacles, i);
            double rise = Unsafe.Add(ref rises, i);
            previous = double.MultiplyAddEstimate(coupling, previous, Unsafe.Add(ref values, i));
            var fit = new SmoothFit(rise, coupling);
            if (fit.Reaches(previous - least))
            {
                double ghostFactor = obstacle.GhostFactor((int)i, fromBelow: factors.StartsLow);
                double excess = (fit with { Coupling = coupling * ghostFactor }).ExcessWithGhost(previous - least);
                previous = least + excess;
                if (excess == 0)
                {
                    isOneRun &= contacts == done;
                    contacts = done + 1;
                }
            }

            Unsafe.Add(ref values, i) = previous;
        }

        factors.Substitute(u, done, previous);
        bool guessHeld = skipped == 0 || contacts > skipped;
        int firstContact = factors.StartsLow ? 0 : u.Length - contacts;
        bool isSolution = isOneRun && guessHeld && obstacle.WouldAllLose(firstContact, contacts, weight, f);
        return isSolution ? contacts : null;
    }

    /// <summary>With one run of contacts inside the grid, each direction is exact on its far side of it.</summary>
    private static void CompleteFromOtherEnd(
        in ComplementarityProblem problem,
        TridiagonalOperator matrix,
        SmoothFitObstacle obstacle
    )
    {
        Workspace workspace = problem.Resources.Workspace;
        using Workspace.Scope scope = workspace.Open();
        Span<double> u = problem.Values;
        Span<double> other = workspace.Take(u.Length);
        var reversed = TridiagonalFactors.Of(matrix.Rows, problem.Weight, !matrix.StartsLow, workspace);
        Pass(reversed, problem.RightSide, obstacle, other, skipped: 0);
        for (int i = 0; i < u.Length; i++)
        {
            u[i] = Math.Max(u[i], other[i]);
        }

        // A lower bound at which no node gains by waiting is the solution.
        for (int i = 1; i < u.Length - 1; i++)
        {
            if (PolicyIteration.GainsByWaiting(problem, i))
            {
                PolicyIteration.Instance.Solve(problem);
                return;
            }
        }
    }
}
