using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace PdeBinaries.Solvers.Kernels;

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
    /// <returns>Whether it is the whole solution: the contacts are one run from the start, and none would gain by waiting.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(int lane, double theta, ReadOnlySpan<double> f, Obstacle obstacle, Span<double> u)
    {
        Recur<Scaled>(lane, theta, Far, f, u, u.Length - 1 - First, -Step, u.Length, 0);
        ReadOnlySpan<double> floor = obstacle.Floor, rise = obstacle.Rise(StartsLow), loss = obstacle.Loss, near = Near, inverse = inversePivots;
        int step = Step, i = First, guarded = Math.Max(1, StartsLow ? obstacle.End : u.Length - obstacle.Start);
        double last = u[i] = Math.Max(u[i], floor[i]);
        bool free = false, exact = true;
        for (int k = 1; k < guarded; k++)
        {
            i += step;
            double coupling = theta * inverse[(i * Lanes) + lane] * near[i], under = floor[i];
            last = double.MultiplyAddEstimate(coupling, last, u[i]);
            if (last - under >= rise[i])
            {
                free = true;
            }
            else if (Obstacle.Excess(last - under, coupling, rise[i]) is > 0 and double excess)
            {
                (last, free) = (under + excess, true);
            }
            else
            {
                last = under;
                exact &= !free & (f[i] - under <= theta * loss[i]);
            }

            u[i] = last;
        }

        Recur<Plain>(lane, theta, near, u, u, i + step, step, u.Length - guarded, last);
        return exact;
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
