using PdeBinaries.Markets;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Studies;

/// <summary>
/// What a contract's terms say of its exercise region before any grid is solved. This class assumes only that the
/// holder may exercise at any time; <see cref="OptionExerciseRules"/> knows more.
/// </summary>
internal class ExerciseRules(Contract contract, Market market)
{
    /// <summary>The contract that is exercised.</summary>
    public Contract Contract { get; } = contract;

    public Market Market { get; } = market;

    public Dynamics Dynamics { get; } = new(market, contract.Expiry);

    public double Expiry => Contract.Expiry;

    /// <summary>The only dates on which the holder may exercise; null if any time up to expiry will do.</summary>
    public virtual double[]? ExerciseDates => null;

    /// <summary>The first time at which the holder may exercise.</summary>
    public virtual double ExerciseStart => 0;

    /// <summary>The last.</summary>
    public virtual double ExerciseEnd => Expiry;

    /// <summary>Whether <see cref="KnownRegion"/> has the answer at all times, so that no grid is needed.</summary>
    public virtual bool IsRegionKnown => false;

    /// <summary>What the reader of the region must know.</summary>
    public virtual string? Note => null;

    public virtual bool AllowsExercise(double time) =>
        time >= ExerciseStart && time <= Expiry && (ExerciseDates?.Contains(time) ?? true);

    /// <summary>The region at a time if the terms settle it; null if it takes a grid.</summary>
    public virtual LogRange[]? KnownRegion(double time) => null;

    /// <summary>
    /// The part of a range in which the holder can gain by exercise at all. Elsewhere a grid's value meets the payoff
    /// only by a tie or by rounding.
    /// </summary>
    public virtual LogRange Plausible(double time, LogRange range) => range;

    /// <summary>The log-prices around which a boundary may lie.</summary>
    public virtual IEnumerable<double> Landmarks() =>
        PriceLevel.Of(Contract).Select(level => Dynamics.LogOf(level.Price)).DefaultIfEmpty(0);
}
