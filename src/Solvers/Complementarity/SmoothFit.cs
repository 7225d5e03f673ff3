using System.Runtime.CompilerServices;

namespace PdeBinaries.Solvers.Complementarity;

/// <summary>
/// Places a free boundary between a node in contact with the obstacle and its free neighbour.
/// </summary>
/// <remarks>
/// Where the solution leaves the obstacle smoothly, its excess over the obstacle is a parabola whose curvature the PDE
/// fixes. The free node should see that parabola continued to the node in contact: a ghost excess of
/// (sqrt(Rise) - sqrt(v))^2, where v is its own. Without it the error swings with the boundary's place in its cell,
/// and no extrapolation can be trusted.
/// </remarks>
/// <param name="Rise">How far the parabola rises from its vertex over the cell; 0 where no boundary can lie.</param>
/// <param name="Coupling">The weight of the node in contact in the free node's own equation.</param>
internal readonly record struct SmoothFit(double Rise, double Coupling)
{
    /// <summary>The ghost excess of the node in contact, given the free node's excess.</summary>
    public static double Ghost(double rise, double excess) => Math.Pow(Math.Sqrt(rise) - Math.Sqrt(excess), 2);

    /// <summary>Whether a node with this excess, before any ghost, is in contact or within a cell of it.</summary>
    public bool Reaches(double plain) => plain < Rise;

    /// <summary>Solves <c>v = plain + Coupling * Ghost(v)</c> for the excess v; 0 if the node is in contact.</summary>
    /// <param name="plain">The excess that the node would have without a ghost. It is within reach.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ExcessWithGhost(double plain)
    {
        double constant = plain + (Coupling * Rise);
        if (constant <= 0)
        {
            return 0;
        }

        // A quadratic in sqrt(v), solved in the form that does not cancel.
        double halfLinear = Coupling * Math.Sqrt(Rise);
        double root = constant / (halfLinear + Math.Sqrt((halfLinear * halfLinear) + ((1 - Coupling) * constant)));
        return root * root;
    }
}
