using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using PdeBinaries.Solvers.Complementarity;

namespace PdeBinaries.Solvers.Operators;

/// <summary>
/// The system (1 - theta A) u = f, eliminated towards one end. Substituting back from that end, and lifting each node
/// onto an obstacle as it is found, solves the complementarity problem when the contact set touches that end
/// (Brennan and Schwartz, 1977). The pivots of eight values of theta are found at once, one to a vector lane.
/// </summary>
internal readonly ref struct ImplicitSystem
{
    public const int Lanes = 8;

    private readonly Tridiagonal a;
    private readonly Span<double> inversePivots;

    public ImplicitSystem(Tridiagonal a, bool startsLow, Workspace workspace)
    {
        this.a = a;
        inversePivots = workspace.Take(a.Length * Lanes);
        StartsLow = startsLow;
    }

    /// <summary>Whether substitution starts at the low end.</summary>
    public bool StartsLow { get; }

    private Span<double> Near => StartsLow ? a.Lower : a.Upper;

    private Span<double> Far => StartsLow ? a.Upper : a.Lower;

    private int First => StartsLow ? 0 : a.Length - 1;

    private int Step => StartsLow ? 1 : -1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(Vector512<double> thetas)
    {
        ReadOnlySpan<double> near = Near, far = Far, decay = a.Decay;
        Span<Vector512<double>> inverse = MemoryMarshal.Cast<double, Vector512<double>>(inversePivots);
        Vector512<double> leak = default, one = Vector512<double>.One;
        for (int left = decay.Length, step = Step, i = decay.Length - 1 - First; left > 0; left--, i -= step)
        {
            Vector512<double> own = Vector512.MultiplyAddEstimate(thetas, Vector512.Create(decay[i]), one), toFar = thetas * far[i];
            inverse[i] = one / Vector512.MultiplyAddEstimate(toFar, leak, Vector512.MultiplyAddEstimate(thetas, Vector512.Create(near[i]), own));
            leak = Vector512.MultiplyAddEstimate(toFar, leak, own) * inverse[i];
        }
    }

    public void Solve(int lane, double theta, ReadOnlySpan<double> f, Span<double> u)
    {
        Recur<Scaled>(lane, theta, Far, f, u, u.Length - 1 - First, -Step, u.Length, 0);
        Recur<Plain>(lane, theta, Near, u, u, First, Step, u.Length, 0);
    }

    /// <summary>Gives a lower bound on the solution above an obstacle, exact from the last contact on.</summary>
    /// <param name="lane">The lane of theta's pivots.</param>
    /// <param name="theta">The weight on the operator.</param>
    /// <param name="f">The right-hand side.</param>
    /// <param name="obstacle">The floor.</param>
    /// <param name="u">Receives the solution.</param>
    /// <param name="skipped">How many nodes from the start are on the floor already, and are guessed to stay there.</param>
    /// <returns>The length of the run of contacts from the start, if that gives the whole solution; else -1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Solve(int lane, double theta, ReadOnlySpan<double> f, Obstacle obstacle, Span<double> u, int skipped = 0)
    {
        Recur<Scaled>(lane, theta, Far, f, u, u.Length - 1 - First, -Step, u.Length - skipped, 0);
        ref double floors = ref MemoryMarshal.GetReference(obstacle.Floor), rises = ref MemoryMarshal.GetReference(obstacle.Rise(StartsLow));
        ref double inverse = ref inversePivots[lane], near = ref MemoryMarshal.GetReference(Near), values = ref MemoryMarshal.GetReference(u);
        int k = Math.Max(skipped, 1), guarded = Math.Max(k, StartsLow ? obstacle.End : u.Length - obstacle.Start);
        nint step = Step, i = First + ((k - 1) * step);
        double last = Unsafe.Add(ref values, i) = Math.Max(Unsafe.Add(ref values, i), Unsafe.Add(ref floors, i));
        int resting = last > Unsafe.Add(ref floors, i) ? 0 : k;
        bool oneRun = true;
        for (; k < guarded; k++)
        {
            i += step;
            double coupling = theta * Unsafe.Add(ref inverse, i * Lanes) * Unsafe.Add(ref near, i), floor = Unsafe.Add(ref floors, i), rise = Unsafe.Add(ref rises, i);
            last = double.MultiplyAddEstimate(coupling, last, Unsafe.Add(ref values, i));
            if (last - floor < rise)
            {
                double excess = Obstacle.Excess(last - floor, coupling, rise);
                last = floor + excess;
                if (excess == 0)
                {
                    (oneRun, resting) = (oneRun && resting == k, k + 1);
                }
            }

            Unsafe.Add(ref values, i) = last;
        }

        Recur<Plain>(lane, theta, Near, u, u, i + step, step, u.Length - guarded, last);
        return oneRun && (skipped == 0 || resting > skipped) && obstacle.WouldAllLose(StartsLow ? 0 : u.Length - resting, resting, theta, f) ? resting : -1;
    }

    /// <summary>Runs u[i] = source[i] + theta coupling[i] u[i - step] / pivot[i], two nodes at a time to halve the chain of dependent operations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Recur<TSource>(int lane, double theta, ReadOnlySpan<double> coupling, ReadOnlySpan<double> source, Span<double> u, nint i, nint step, int count, double last)
        where TSource : struct, ISource
    {
        ref double inverse = ref inversePivots[lane], couplings = ref MemoryMarshal.GetReference(coupling);
        ref double sources = ref MemoryMarshal.GetReference(source), results = ref MemoryMarshal.GetReference(u);
        for (; count >= 2; count -= 2, i += 2 * step)
        {
            nint j = i + step;
            double inverseI = Unsafe.Add(ref inverse, i * Lanes), carryI = theta * Unsafe.Add(ref couplings, i) * inverseI, ownI = TSource.Of(Unsafe.Add(ref sources, i), inverseI);
            double inverseJ = Unsafe.Add(ref inverse, j * Lanes), carryJ = theta * Unsafe.Add(ref couplings, j) * inverseJ, ownJ = TSource.Of(Unsafe.Add(ref sources, j), inverseJ);
            Unsafe.Add(ref results, i) = double.MultiplyAddEstimate(carryI, last, ownI);
            Unsafe.Add(ref results, j) = last = double.MultiplyAddEstimate(carryI * carryJ, last, double.MultiplyAddEstimate(carryJ, ownI, ownJ));
        }

        if (count == 1)
        {
            double inverseI = Unsafe.Add(ref inverse, i * Lanes);
            Unsafe.Add(ref results, i) = double.MultiplyAddEstimate(theta * Unsafe.Add(ref couplings, i) * inverseI, last, TSource.Of(Unsafe.Add(ref sources, i), inverseI));
        }
    }

    private interface ISource
    {
        static abstract double Of(double value, double inversePivot);
    }

    private readonly struct Scaled : ISource
    {
        public static double Of(double value, double inversePivot) => value * inversePivot;
    }

    private readonly struct Plain : ISource
    {
        public static double Of(double value, double inversePivot) => value;
    }
}
