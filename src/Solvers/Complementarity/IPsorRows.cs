namespace PdeBinaries.Solvers.Complementarity;

/// <summary>The system <c>(I - weight A) u = f</c> as <see cref="Psor"/> reads it, in one factor or two.</summary>
internal interface IPsorRows
{
    /// <summary>The sweeps after which the iteration has stalled.</summary>
    int MostSweeps { get; }

    /// <summary>The number of runs of nodes that make up a sweep.</summary>
    int Runs { get; }

    NodeRun Run(int index);

    /// <summary>One row of A u.</summary>
    double Apply(ReadOnlySpan<double> u, int node);

    /// <summary>One over the row's diagonal entry in I - weight A.</summary>
    double InverseDiagonal(int node);

    /// <summary>The factor by which the node overshoots its Gauss-Seidel value, from 1 to 2.</summary>
    double Relaxation(int node);

    /// <summary>How a free boundary beside the node is placed between nodes; the default puts it on one.</summary>
    SmoothFit SmoothFitAt(ReadOnlySpan<double> u, int node);
}

/// <summary>The nodes First, First + Stride and so on, up to but without End.</summary>
internal readonly record struct NodeRun(int First, int End, int Stride);

internal readonly record struct PsorOutcome(bool Converged, int Sweeps);
