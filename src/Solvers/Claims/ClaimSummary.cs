namespace PdeBinaries.Solvers.Claims;

/// <summary>What a solver must know about a whole claim before it starts, gathered as the claim is built so that nothing walks it twice.</summary>
internal readonly record struct ClaimSummary
{
    public double Horizon { get; private init; }

    public double FirstDate { get; private init; }

    /// <summary>The lowest power of the price that is paid, or 0 if that is lower.</summary>
    public double LowestPower { get; private init; }

    /// <summary>The highest power of the price that is paid, or 0 if that is higher.</summary>
    public double HighestPower { get; private init; }

    /// <summary>A bound on the cash paid along any one path.</summary>
    public double Cash { get; private init; }

    /// <summary>A bound on the number of (powers of) shares paid along any one path.</summary>
    public double Shares { get; private init; }

    /// <summary>The most holds that follow one another.</summary>
    public int Depth { get; private init; }

    public bool HasTriggers { get; private init; }

    /// <summary>Whether its value may jump with the price on some date, which takes finer grids than a kink.</summary>
    public bool MayJump { get; private init; }

    /// <summary>Whether what some exercise right pays jumps with the price.</summary>
    public bool ExerciseJumps { get; private init; }

    /// <summary>Whether some hold has an exercise right, or a boundary value that moves with time.</summary>
    public bool NeedsSteps { get; private init; }

    public static ClaimSummary Paying(ReadOnlySpan<PowerTerm> terms)
    {
        double lowest = 0, highest = 0, cash = 0, shares = 0;
        foreach ((double coefficient, double power) in terms)
        {
            (lowest, highest) = (Math.Min(lowest, power), Math.Max(highest, power));
            (cash, shares) = power == 0 ? (cash + Math.Abs(coefficient), shares) : (cash, shares + Math.Abs(coefficient));
        }

        return new() { FirstDate = double.PositiveInfinity, LowestPower = lowest, HighestPower = highest, Cash = cash, Shares = shares };
    }

    public static ClaimSummary Holding(ReadOnlySpan<(double Quantity, Claim Claim)> holdings)
    {
        ClaimSummary all = Paying([]);
        foreach ((double quantity, Claim claim) in holdings)
        {
            all = all.Or(claim.Summary) with
            {
                Cash = all.Cash + (Math.Abs(quantity) * claim.Summary.Cash),
                Shares = all.Shares + (Math.Abs(quantity) * claim.Summary.Shares),
            };
        }

        return all;
    }

    public static ClaimSummary Branching(double level, Claim below, Claim above)
    {
        ClaimSummary all = below.Summary.Or(above.Summary);
        return below is Payment low && above is Payment high && low.At(level) == high.At(level) ? all : all with { MayJump = true };
    }

    public static ClaimSummary Waiting(double until, Claim then, ContinuousBarrier? lower, ContinuousBarrier? upper, Claim? exercise)
    {
        ClaimSummary all = then.Summary;
        all = lower is null ? all : all.Or(lower.Delivers.Summary);
        all = upper is null ? all : all.Or(upper.Delivers.Summary);
        all = exercise is null ? all : all.Or(exercise.Summary);
        bool steady = lower?.AtLevel is null or Payment && upper?.AtLevel is null or Payment;
        return all with
        {
            Horizon = Math.Max(all.Horizon, until),
            FirstDate = until,
            Depth = all.Depth + 1,
            ExerciseJumps = all.ExerciseJumps || exercise is { Summary.MayJump: true },
            MayJump = all.MayJump || lower is not null || upper is not null,
            HasTriggers = all.HasTriggers || lower is not null || upper is not null,
            NeedsSteps = all.NeedsSteps || exercise is not null || !(steady || SharedFreeDelivery(lower, upper) is not null),
        };
    }

    /// <summary>The claim that every trigger delivers, if they all deliver the same one and it only waits.</summary>
    public static Period? SharedFreeDelivery(ContinuousBarrier? lower, ContinuousBarrier? upper) =>
        (lower ?? upper)?.Delivers is Period { IsFree: true } free && (upper ?? lower)!.Delivers == free ? free : null;

    /// <summary>The traits of a claim that becomes either this one or another.</summary>
    public ClaimSummary Or(in ClaimSummary other) => new()
    {
        Horizon = Math.Max(Horizon, other.Horizon),
        FirstDate = Math.Min(FirstDate, other.FirstDate),
        LowestPower = Math.Min(LowestPower, other.LowestPower),
        HighestPower = Math.Max(HighestPower, other.HighestPower),
        Cash = Math.Max(Cash, other.Cash),
        Shares = Math.Max(Shares, other.Shares),
        Depth = Math.Max(Depth, other.Depth),
        ExerciseJumps = ExerciseJumps || other.ExerciseJumps,
        MayJump = MayJump || other.MayJump,
        HasTriggers = HasTriggers || other.HasTriggers,
        NeedsSteps = NeedsSteps || other.NeedsSteps,
    };

    public ClaimSummary TimesPower(double power) =>
        this with { LowestPower = LowestPower + Math.Min(power, 0), HighestPower = HighestPower + Math.Max(power, 0), Cash = 0, Shares = Cash + Shares };
}
