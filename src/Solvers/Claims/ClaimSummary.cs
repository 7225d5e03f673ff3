namespace PdeBinaries.Solvers.Claims;

/// <summary>
/// What a solver must know about a whole claim before it starts. It is gathered as the claim is built, so that
/// nothing walks the claim for it.
/// </summary>
internal readonly record struct ClaimSummary
{
    public double Horizon { get; private init; }

    public double FirstDate { get; private init; }

    /// <summary>The last date to which a payment is delayed; 0 if none is.</summary>
    public double LastDelivery { get; init; }

    /// <summary>The lowest power of the price that is paid, or 0 if that is lower.</summary>
    public double LowestPower { get; private init; }

    /// <summary>The highest power of the price that is paid, or 0 if that is higher.</summary>
    public double HighestPower { get; private init; }

    /// <summary>A bound on the cash paid along any one path.</summary>
    public double Cash { get; private init; }

    /// <summary>A bound on the number of (powers of) shares paid along any one path.</summary>
    public double Shares { get; private init; }

    /// <summary>The lowest power among the <see cref="Shares"/>; infinite if only cash is paid.</summary>
    public double LowestSharePower { get; private init; }

    /// <summary>The highest power among the <see cref="Shares"/>; minus infinity if only cash is paid.</summary>
    public double HighestSharePower { get; private init; }

    /// <summary>The most periods that follow one another.</summary>
    public int Depth { get; private init; }

    public bool HasBarriers { get; private init; }

    /// <summary>Whether its value may jump with the price on some date, which takes finer grids than a kink.</summary>
    public bool MayJump { get; private init; }

    /// <summary>Whether what some exercise right pays jumps with the price.</summary>
    public bool ExerciseJumps { get; private init; }

    /// <summary>Whether some period has an exercise right, or a boundary value that moves with time.</summary>
    public bool NeedsSteps { get; private init; }

    public static ClaimSummary Paying(ReadOnlySpan<PowerTerm> terms)
    {
        double cash = 0;
        double shares = 0;
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        foreach ((double coefficient, double power) in terms)
        {
            if (power == 0)
            {
                cash += Math.Abs(coefficient);
                continue;
            }

            shares += Math.Abs(coefficient);
            lowest = Math.Min(lowest, power);
            highest = Math.Max(highest, power);
        }

        return new()
        {
            FirstDate = double.PositiveInfinity,
            LowestPower = Math.Min(lowest, 0),
            HighestPower = Math.Max(highest, 0),
            LowestSharePower = lowest,
            HighestSharePower = highest,
            Cash = cash,
            Shares = shares,
        };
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
        bool isContinuous = below is Payment low && above is Payment high && low.At(level) == high.At(level);
        return isContinuous ? all : all with { MayJump = true };
    }

    public static ClaimSummary Waiting(
        double until,
        Claim then,
        ContinuousBarrier? lower,
        ContinuousBarrier? upper,
        Claim? exercise
    )
    {
        ClaimSummary all = then.Summary;
        foreach (Claim? other in (ReadOnlySpan<Claim?>)[lower?.Delivers, upper?.Delivers, exercise])
        {
            if (other is not null)
            {
                all = all.Or(other.Summary);
            }
        }

        bool hasBarrier = lower is not null || upper is not null;
        bool paysSteadily = ContinuousBarrier.HasSteadyValue(lower) && ContinuousBarrier.HasSteadyValue(upper);
        bool barrierValueMoves = !paysSteadily && ContinuousBarrier.SharedDelivery(lower, upper) is null;
        return all with
        {
            Horizon = Math.Max(all.Horizon, until),
            FirstDate = until,
            Depth = all.Depth + 1,
            ExerciseJumps = all.ExerciseJumps || exercise is { Summary.MayJump: true },
            MayJump = all.MayJump || hasBarrier,
            HasBarriers = all.HasBarriers || hasBarrier,
            NeedsSteps = all.NeedsSteps || exercise is not null || barrierValueMoves,
        };
    }

    /// <summary>The summary of a claim that becomes either this one or another.</summary>
    public ClaimSummary Or(in ClaimSummary other) =>
        new()
        {
            Horizon = Math.Max(Horizon, other.Horizon),
            FirstDate = Math.Min(FirstDate, other.FirstDate),
            LastDelivery = Math.Max(LastDelivery, other.LastDelivery),
            LowestPower = Math.Min(LowestPower, other.LowestPower),
            HighestPower = Math.Max(HighestPower, other.HighestPower),
            LowestSharePower = Math.Min(LowestSharePower, other.LowestSharePower),
            HighestSharePower = Math.Max(HighestSharePower, other.HighestSharePower),
            Cash = Math.Max(Cash, other.Cash),
            Shares = Math.Max(Shares, other.Shares),
            Depth = Math.Max(Depth, other.Depth),
            ExerciseJumps = ExerciseJumps || other.ExerciseJumps,
            MayJump = MayJump || other.MayJump,
            HasBarriers = HasBarriers || other.HasBarriers,
            NeedsSteps = NeedsSteps || other.NeedsSteps,
        };

    /// <summary>The summary of price^power units of this claim, in which its cash becomes shares.</summary>
    public ClaimSummary TimesPower(double power)
    {
        bool paysCash = Cash > 0;
        return this with
        {
            LowestPower = LowestPower + Math.Min(power, 0),
            HighestPower = HighestPower + Math.Max(power, 0),
            LowestSharePower = power + (paysCash ? Math.Min(LowestSharePower, 0) : LowestSharePower),
            HighestSharePower = power + (paysCash ? Math.Max(HighestSharePower, 0) : HighestSharePower),
            Cash = 0,
            Shares = Cash + Shares,
        };
    }
}
