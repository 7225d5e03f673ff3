using PdeBinaries.Markets;
using PdeBinaries.Products.Formulas;
using PdeBinaries.Products.Studies;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products;

/// <summary>
/// A binary or vanilla option with its exercise and barrier terms. It starts European and without a barrier; each
/// method returns a changed copy. A knock-in delivers the same option without that barrier, early exercise included.
/// </summary>
public sealed partial class Option : Contract
{
    private Claim? claim;

    internal Option(OptionType type, double strike, double expiry, Payoff? binaryPayoff)
    {
        Type = Require.Defined(type, "type");
        Strike = Require.Positive(strike, "strike");
        Maturity = Maturity.At(expiry);
        BinaryPayoff = binaryPayoff;
    }

    /// <summary>Call or put.</summary>
    public OptionType Type { get; }

    /// <summary>The strike.</summary>
    public double Strike { get; }

    /// <inheritdoc/>
    public override double Expiry => Maturity.Expiry;

    /// <summary>The date on which what falls due at expiry is paid.</summary>
    public double Delivery => Maturity.Delivery;

    /// <summary>When the holder may exercise.</summary>
    public ExerciseStyle Exercise { get; private set; }

    /// <summary>A Bermudan option's exercise dates, besides expiry.</summary>
    public IReadOnlyList<double> ExerciseDates { get; private set; } = [];

    /// <summary>The first date on which an American option may be exercised.</summary>
    public double ExerciseStart { get; private set; }

    /// <summary>The barrier terms, if any.</summary>
    public BarrierTerms? Barrier { get; private set; }

    /// <summary>What a binary pays, cash or one share; null for a vanilla.</summary>
    internal Payoff? BinaryPayoff { get; }

    internal Maturity Maturity { get; private set; }

    /// <summary>The same option once any knock-in has happened.</summary>
    internal Option OnceAlive => With(Barrier?.OnceAlive);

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
    public Option European() => With(ExerciseStyle.European, []);

    /// <summary>The same option, exercisable at any time.</summary>
    public Option American() => With(ExerciseStyle.American, []);

    /// <summary>The same option, exercisable at any time from a date on. Barriers still count before it.</summary>
    public Option AmericanFrom(double start) =>
        With(ExerciseStyle.American, [], Require.NotAfter(start, "exercise_start", Expiry, "expiry"));

    /// <summary>The same option, exercisable on these dates and at expiry.</summary>
    public Option Bermudan(IEnumerable<double> dates) =>
        With(ExerciseStyle.Bermudan, Array.AsReadOnly(Require.Dates(dates, "exercise_dates", Expiry)));

    /// <summary>
    /// The same option, with what it would pay at expiry fixed in cash then and paid on a later date. A rebate at the
    /// hit is not delayed, and nor is an early exercise.
    /// </summary>
    public Option DeliveredOn(double date)
    {
        Option copy = Copy();
        copy.Maturity = Maturity.DeliveredOn(date);
        return copy;
    }

    /// <summary>The same option with these barrier terms, in place of any that it had.</summary>
    public Option WithBarrier(BarrierTerms barrier)
    {
        ArgumentNullException.ThrowIfNull(barrier);
        return With(barrier.Within(Expiry));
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
    /// What is left if the barrier was touched before today: of a knock-in, the option that it delivers; of a
    /// knock-out, its rebate if that is paid at expiry, and else nothing. With both, the knock-in was touched.
    /// </summary>
    /// <exception cref="InvalidInputException">What is still owed depends on which side was touched.</exception>
    public Contract AfterTouch()
    {
        if (Barrier is not { KnocksIn: false } knockOut)
        {
            return OnceAlive;
        }

        if (knockOut.RebatePaid == PaymentTime.AtHit || knockOut.Rebate == 0)
        {
            return Nothing;
        }

        return knockOut.LowerRebate == knockOut.UpperRebate
            ? RebateAtExpiry()
            : throw new InvalidInputException(
                "touched",
                "does not say which side's rebate is owed; give that one as rebate"
            );
    }

    /// <summary>
    /// What is left if the barrier lapsed untouched before today: of a knock-out, the plain option; of a knock-in, its
    /// rebate at expiry.
    /// </summary>
    public Contract AfterLapse() => Barrier is { KnocksIn: true } ? RebateAtExpiry() : With(barrier: null);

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

    private Contract RebateAtExpiry() => Delivered(Expiry, Pay(Barrier!.Rebate), Delivery);

    private Option With(ExerciseStyle exercise, IReadOnlyList<double> dates, double start = 0)
    {
        Option copy = Copy();
        copy.Exercise = exercise;
        copy.ExerciseDates = dates;
        copy.ExerciseStart = start;
        return copy;
    }

    private Option With(BarrierTerms? barrier)
    {
        Option copy = Copy();
        copy.Barrier = barrier;
        return copy;
    }

    private Option Copy()
    {
        var copy = (Option)MemberwiseClone();
        copy.claim = null;
        return copy;
    }
}
