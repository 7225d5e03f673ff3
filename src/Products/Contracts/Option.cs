using PdeBinaries.Markets;
using PdeBinaries.Products.Formulas;
using PdeBinaries.Products.Studies;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>
/// A binary or vanilla option with its exercise and barrier terms. It starts European and without a barrier; each
/// method returns a changed copy. A knock-in delivers the same option without the barrier, early exercise included.
/// </summary>
public sealed class Option : Contract
{
    private Claim? claim;

    internal Option(OptionType type, double strike, double expiry, Payoff? binaryPayoff)
    {
        Type = Require.Defined(type, "type");
        Strike = Require.Positive(strike, "strike");
        Expiry = Require.Date(expiry, "expiry");
        BinaryPayoff = binaryPayoff;
    }

    /// <summary>Call or put.</summary>
    public OptionType Type { get; }

    /// <summary>The strike.</summary>
    public double Strike { get; }

    /// <inheritdoc/>
    public override double Expiry { get; }

    /// <summary>When the holder may exercise.</summary>
    public ExerciseStyle Exercise { get; private set; }

    /// <summary>A Bermudan option's exercise dates, besides expiry.</summary>
    public IReadOnlyList<double> ExerciseDates { get; private set; } = [];

    /// <summary>The barrier terms, if any.</summary>
    public BarrierTerms? Barrier { get; private set; }

    /// <summary>What a binary pays, cash or one share; null for a vanilla.</summary>
    internal Payoff? BinaryPayoff { get; }

    internal override Payoff? Measure => BinaryPayoff;

    internal override Claim Claim => claim ??= OptionClaimBuilder.Build(this, exercisesAtStrike: false);

    internal override bool MayHaveKnownExercise => Exercise == ExerciseStyle.American;

    internal override bool IsConvex => BinaryPayoff is null && Barrier is null;

    internal override (double Rate, double Yield) WaysThatFavourWaiting =>
        BinaryPayoff is null && Exercise != ExerciseStyle.European
            ? (Type.Sign(), -Type.Sign())
            : base.WaysThatFavourWaiting;

    internal override Contract? WithoutEarlyExercise => Exercise == ExerciseStyle.European ? null : European();

    internal override IEnumerable<PriceLevel> Levels =>
        [.. PriceLevel.Strike(Strike), .. PriceLevel.Barriers(Barrier?.Lower, Barrier?.Upper)];

    /// <summary>The same option, exercisable at expiry only.</summary>
    public Option European() => With(ExerciseStyle.European, [], Barrier);

    /// <summary>The same option, exercisable at any time.</summary>
    public Option American() => With(ExerciseStyle.American, [], Barrier);

    /// <summary>The same option, exercisable on these dates and at expiry.</summary>
    public Option Bermudan(IEnumerable<double> dates) =>
        With(ExerciseStyle.Bermudan, Array.AsReadOnly(Require.Dates(dates, "exercise_dates", Expiry)), Barrier);

    /// <summary>The same option with these barrier terms, in place of any that it had.</summary>
    public Option WithBarrier(BarrierTerms barrier)
    {
        ArgumentNullException.ThrowIfNull(barrier);
        return With(Exercise, ExerciseDates, barrier.Within(Expiry));
    }

    /// <summary>Dies, paying the rebate, when the price rises to a level.</summary>
    public Option UpAndOut(double level, double rebate = 0) =>
        WithBarrier(BarrierTerms.At(BarrierType.UpOut, level, rebate));

    /// <summary>Comes alive when the price rises to a level; if it never does, pays the rebate at expiry.</summary>
    public Option UpAndIn(double level, double rebate = 0) =>
        WithBarrier(BarrierTerms.At(BarrierType.UpIn, level, rebate));

    /// <summary>Dies, paying the rebate, when the price falls to a level.</summary>
    public Option DownAndOut(double level, double rebate = 0) =>
        WithBarrier(BarrierTerms.At(BarrierType.DownOut, level, rebate));

    /// <summary>Comes alive when the price falls to a level; if it never does, pays the rebate at expiry.</summary>
    public Option DownAndIn(double level, double rebate = 0) =>
        WithBarrier(BarrierTerms.At(BarrierType.DownIn, level, rebate));

    /// <summary>Dies, paying the rebate, when the price reaches either level.</summary>
    public Option DoubleOut(double lower, double upper, double rebate = 0) =>
        WithBarrier(BarrierTerms.Between(BarrierType.DoubleOut, lower, upper, rebate));

    /// <summary>Comes alive at either level; if the price reaches neither, pays the rebate at expiry.</summary>
    public Option DoubleIn(double lower, double upper, double rebate = 0) =>
        WithBarrier(BarrierTerms.Between(BarrierType.DoubleIn, lower, upper, rebate));

    /// <summary>
    /// What is left if the barrier was touched before today: of a knock-in, the plain option; of a knock-out, nothing,
    /// since its rebate was paid at the hit.
    /// </summary>
    public Contract AfterTouch() => Barrier is { KnocksIn: false } ? Nothing : With(Exercise, ExerciseDates, null);

    /// <summary>
    /// What is left if the barrier lapsed untouched before today: of a knock-out, the plain option; of a knock-in, its
    /// rebate at expiry.
    /// </summary>
    public Contract AfterLapse() =>
        Barrier is { KnocksIn: true } ? At(Expiry, Pay(Barrier.Rebate)) : With(Exercise, ExerciseDates, null);

    internal override Claim ClaimIn(Market market)
    {
        if (WaitsBetweenDividends(market) && market.DividendsUntil(Expiry).IsEmpty)
        {
            return European().Claim;
        }

        return ExercisesAtStrike(market) ? OptionClaimBuilder.Build(this, exercisesAtStrike: true) : Claim;
    }

    internal override Claim ClaimForFormulas(Market market) => EarlyExercise.WithKnownDates(this, market);

    internal override ExerciseRules? ExerciseRulesIn(Market market) =>
        Exercise == ExerciseStyle.European ? null : OptionExerciseRules.Of(this, market);

    /// <summary>
    /// Whether this is an American binary that is best exercised as soon as it is in the money (Gao and Wei, section
    /// 4). That is so when its discounted payoff can only lose by waiting, and no rebate is worth more than it.
    /// </summary>
    internal bool ExercisesAtStrike(Market market)
    {
        if (Exercise != ExerciseStyle.American || BinaryPayoff?.Payment is not { Terms: [var paid] } payment)
        {
            return false;
        }

        TermStructure earnedOnceExercised = paid.Power == 0 ? market.Rate : market.Yield;
        if (paid.Coefficient <= 0 || earnedOnceExercised.Minimum(Expiry) < 0)
        {
            return false;
        }

        if (Barrier is not { KnocksIn: false } barrier)
        {
            return true;
        }

        // A dividend can drop the price through both the strike and a barrier that is first read on that date.
        foreach (Dividend dividend in market.DividendsUntil(Expiry))
        {
            if (dividend.Date == barrier.Start || barrier.MonitoringDates.Contains(dividend.Date))
            {
                return false;
            }
        }

        // A price that can jump past a lower barrier, or be found beyond it, may be any distance below the rebate.
        bool landsOnBarrier =
            barrier.Start == 0 && barrier.MonitoringDates.Count == 0 && market.DividendsUntil(Expiry).IsEmpty;
        double lowestAtKnockOut =
            barrier.Lower is not null && !landsOnBarrier ? 0 : barrier.Lower ?? barrier.Upper!.Value;
        return barrier.Rebate <= payment.At(lowestAtKnockOut);
    }

    /// <summary>
    /// Whether this is an American vanilla whose exercise between dividends never pays (Merton, 1973): what the holder
    /// would receive earns nothing or less, and what the holder would give up earns nothing or more.
    /// </summary>
    internal bool WaitsBetweenDividends(Market market)
    {
        if (Exercise != ExerciseStyle.American || BinaryPayoff is not null || Barrier is { KnocksIn: false })
        {
            return false;
        }

        bool isCall = Type == OptionType.Call;
        TermStructure onReceived = isCall ? market.Yield : market.Rate;
        TermStructure onGivenUp = isCall ? market.Rate : market.Yield;
        return market.IsLognormal && onGivenUp.Minimum(Expiry) >= 0 && onReceived.Maximum(Expiry) <= 0;
    }

    private Option With(ExerciseStyle exercise, IReadOnlyList<double> dates, BarrierTerms? barrier) =>
        new(Type, Strike, Expiry, BinaryPayoff)
        {
            Exercise = exercise,
            ExerciseDates = dates,
            Barrier = barrier,
        };
}
