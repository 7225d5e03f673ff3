namespace PdeBinaries.Solvers.Kernels;

/// <summary>
/// The system (1 - theta A) u = f, eliminated towards one end. Substituting back from that end, and lifting each node
/// onto an obstacle as it is found, solves the complementarity problem when the contact set touches that end
/// (Brennan and Schwartz, 1977).
/// </summary>
internal readonly ref struct ImplicitSystem
{
    private readonly Span<double> inverse;
    private readonly Span<double> fromFar;
    private readonly Span<double> fromNear;

    public ImplicitSystem(Workspace workspace, int nodes, bool startsLow)
    {
        inverse = workspace.Take(nodes);
        fromFar = workspace.Take(nodes);
        fromNear = workspace.Take(nodes);
        StartsLow = startsLow;
    }

    /// <summary>Whether substitution starts at the low end.</summary>
    public bool StartsLow { get; }

    public void Factor(Tridiagonal a, double theta)
    {
        ReadOnlySpan<double> near = StartsLow ? a.Lower : a.Upper, far = StartsLow ? a.Upper : a.Lower;
        double leak = 0;
        for (int k = 0, step = StartsLow ? -1 : 1, i = StartsLow ? a.Length - 1 : 0; k < a.Length; k++, i += step)
        {
            double own = 1 + (theta * a.Decay[i]), toFar = theta * far[i], toNear = theta * near[i];
            double pivot = double.MultiplyAddEstimate(toFar, leak, own + toNear), scale = 1 / pivot;
            leak = double.MultiplyAddEstimate(toFar, leak, own) * scale;
            (inverse[i], fromFar[i], fromNear[i]) = (scale, toFar * scale, toNear * scale);
        }
    }

    public void Solve(ReadOnlySpan<double> f, Span<double> u)
    {
        Eliminate(f, u);
        double last = 0;
        for (int k = 0, step = StartsLow ? 1 : -1, i = StartsLow ? 0 : u.Length - 1; k < u.Length; k++, i += step)
        {
            u[i] = last = double.MultiplyAddEstimate(fromNear[i], last, u[i]);
        }
    }

    /// <summary>Gives a lower bound on the solution above an obstacle, exact from the last contact on.</summary>
    /// <returns>How many runs of free nodes were followed by a contact; with none, the whole solution is exact.</returns>
    public int Solve(Tridiagonal a, double theta, ReadOnlySpan<double> f, Obstacle obstacle, Span<double> u)
    {
        Eliminate(f, u);
        ReadOnlySpan<double> floor = obstacle.Floor, rise = obstacle.Rise;
        int step = StartsLow ? 1 : -1, i = StartsLow ? 0 : u.Length - 1, gaps = 0;
        double last = u[i] = Math.Max(u[i], floor[i]);
        bool free = fromNear[i] != 0 && last > floor[i];
        for (int k = 1; k < u.Length; k++)
        {
            i += step;
            last = double.MultiplyAddEstimate(fromNear[i], last, u[i]);
            double plain = last - floor[i];
            if (plain < rise[i])
            {
                double excess = Obstacle.Excess(plain, theta * (a.Lower[i] + a.Upper[i]) / 2 * inverse[i], rise[i]);
                gaps += free && excess == 0 ? 1 : 0;
                (last, free) = (floor[i] + excess, excess > 0);
            }
            else
            {
                free = true;
            }

            u[i] = last;
        }

        return gaps;
    }

    private void Eliminate(ReadOnlySpan<double> f, Span<double> u)
    {
        double last = 0;
        for (int k = 0, step = StartsLow ? -1 : 1, i = StartsLow ? u.Length - 1 : 0; k < u.Length; k++, i += step)
        {
            u[i] = last = double.MultiplyAddEstimate(fromFar[i], last, f[i] * inverse[i]);
        }
    }
}
