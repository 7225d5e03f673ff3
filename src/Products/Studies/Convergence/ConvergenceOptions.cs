using System.Collections.ObjectModel;
using PdeBinaries.Markets;
using PdeBinaries.Solvers;

namespace PdeBinaries.Products;

/// <summary>What a ladder halves from one grid to the next.</summary>
public enum RefinedDirection
{
    /// <summary>Cells and time steps together.</summary>
    Both,

    /// <summary>Cells, with the steps of the finest grid throughout.</summary>
    Space,

    /// <summary>Time steps, with the cells of the finest grid throughout.</summary>
    Time,
}

/// <summary>Which ladders of grids a convergence study climbs: one for each scheme with each obstacle solver.</summary>
public sealed record ConvergenceOptions
{
    private const int FewestLevels = 2;
    private const int MostLevels = 16;

    /// <summary>The time steppers.</summary>
    public IReadOnlyList<Scheme> Schemes
    {
        get;
        init => field = Each(value, "scheme");
    } = [Scheme.Auto, Scheme.CrankNicolson, Scheme.TrBdf2];

    /// <summary>Schemes of your own. Their ladders come after those of <see cref="Schemes"/>.</summary>
    public IReadOnlyList<TimeScheme> OwnSchemes
    {
        get;
        init => field = Array.AsReadOnly(Require.Each(value, "scheme", (scheme, _) => scheme));
    } = [];

    /// <summary>
    /// The complementarity solvers. Naming one makes an American binary a stopping problem, even where its boundary is
    /// known.
    /// </summary>
    public IReadOnlyList<ObstacleSolver> Obstacles
    {
        get;
        init => field = Each(value, "obstacle");
    } = [ObstacleSolver.Auto];

    /// <summary>What is refined.</summary>
    public RefinedDirection Refine
    {
        get;
        init => field = Require.Defined(value, "refine");
    }

    /// <summary>The coarsest grid. By default 33 nodes and 16 steps for one asset, and 17 and 8 for two.</summary>
    public FixedGrid? Coarsest { get; init; }

    /// <summary>The grids of each ladder, from 2 to 16. By default 6 for one asset and 4 for two.</summary>
    public int? Levels
    {
        get;
        init =>
            field = value is < FewestLevels or > MostLevels
                ? throw new InvalidInputException("levels", "must be from 2 to 16")
                : value;
    }

    /// <summary>Whether to add each ladder after one Richardson extrapolation of its second-order error.</summary>
    public bool Extrapolated { get; init; }

    /// <summary>Whether to add each ladder on even grids that ignore the strike and the spot.</summary>
    public bool Unaligned { get; init; }

    /// <summary>
    /// The tolerance of the PDE reference, if there is no formula. By default 1e-8; 1e-5 on two assets.
    /// </summary>
    public double? Tolerance
    {
        get;
        init => field = value is { } given ? Require.Positive(given, "tolerance") : null;
    }

    private static ReadOnlyCollection<T> Each<T>(IEnumerable<T> values, string name)
        where T : struct, Enum
    {
        T[] given = Require.NotEmpty(Require.Each(values, name, Require.Defined), name);
        return Array.AsReadOnly([.. given.Distinct()]);
    }
}
