using PdeBinaries.Markets;
using PdeBinaries.Products.Studies;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.OneFactor;
using static System.FormattableString;

namespace PdeBinaries.Products;

/// <summary>Prices at which the holder exercises at one time. Equal ends are a single price: a strike, or a barrier about to be hit.</summary>
/// <param name="Time">The time, in years from today.</param>
/// <param name="Lower">The lowest such price; null if the range is open below.</param>
/// <param name="Upper">The highest; null if it is open above.</param>
/// <param name="Error">An estimate of the ends' error: how far they lie from those of two coarser grids. Null if neither had such a range.</param>
public readonly record struct ExerciseRange(double Time, double? Lower, double? Upper, double? Error);

/// <summary>The exercise region of an American or Bermudan trade through time, located between the nodes of a grid.</summary>
public sealed class ExerciseBoundary
{
    private const int EvenTimes = 100;
    private const double LeastDeviation = 1e-4;

    private ExerciseBoundary(Contract contract, PriceStatus status, string? message)
    {
        (Status, Message, Expiry) = (status, message, contract.Expiry);
        (Levels, IsContinuous) = (Array.AsReadOnly(PriceLevel.Of(contract)), contract is not Option { Exercise: ExerciseStyle.Bermudan });
    }

    /// <summary>Ok, or why there is no region to show.</summary>
    public PriceStatus Status { get; }

    /// <summary>Why the status is not ok, or what else a reader must know.</summary>
    public string? Message { get; }

    /// <summary>The times looked at, in rising order.</summary>
    public IReadOnlyList<double> Times { get; private init; } = [];

    /// <summary>The ranges, by time and then by price. A time at which the holder exercises nowhere has none.</summary>
    public IReadOnlyList<ExerciseRange> Ranges { get; private init; } = [];

    /// <summary>The contract's strikes and barriers.</summary>
    public IReadOnlyList<PriceLevel> Levels { get; }

    /// <summary>The contract's last date.</summary>
    public double Expiry { get; }

    /// <summary>Whether the holder may exercise between <see cref="Times"/> too.</summary>
    public bool IsContinuous { get; }

    /// <summary>Finds the region. On an ex-date it includes the prices at which the holder exercises just before the drop.</summary>
    /// <param name="trade">An American or Bermudan option, or a contract made by <see cref="Contract.Anytime"/>.</param>
    /// <param name="times">
    /// The times wanted; those at which the holder may not exercise have no range. By default a Bermudan's dates, or a hundred
    /// even times with more near expiry and at ex-dates.
    /// </param>
    /// <param name="options">The scheme, the obstacle solver, and a grid or else a tolerance that sets one.</param>
    /// <exception cref="InvalidInputException">A time is negative.</exception>
    public static ExerciseBoundary Of(Trade trade, IEnumerable<double>? times = null, PricingOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(trade);
        Contract contract = trade.Contract;
        double[]? asked = times is null ? null : Require.Each(times, "at", Require.Date);
        string? refusal = trade switch
        {
            { Contract: Rainbow { IsAmerican: true } } => "with several assets the exercise region is not a range of one price",
            { Contract: not (Option { Exercise: not ExerciseStyle.European } or ComposedContract { Claim: Period { Exercise: not null, Then.Horizon: 0 } }) } =>
                "only an American or Bermudan trade has an exercise boundary",
            _ => null,
        };
        try
        {
            return refusal is null ? Find(contract, trade.Market!, asked, options ?? PricingOptions.Default) : new(contract, PriceStatus.Unsupported, refusal);
        }
        catch (InvalidInputException fault)
        {
            // A local volatility function shows a bad value only when the grid reaches it.
            return new(contract, PriceStatus.Failed, fault.Message);
        }
    }

    private static ExerciseBoundary Find(Contract whole, Market market, double[]? asked, PricingOptions options)
    {
        Contract contract = Delivered(whole);
        (double expiry, var dynamics) = (contract.Expiry, new Dynamics(market, contract.Expiry));
        double[] allowed = contract is Option { Exercise: ExerciseStyle.Bermudan } bermudan ? [.. bermudan.ExerciseDates, expiry] : [];
        double[] times = [.. (asked ?? (allowed.Length > 0 ? allowed : UsualTimes(dynamics))).Distinct().Order()];
        bool isKnown = contract is Option option && (expiry == 0 || option.ExercisesAtStrike(market));
        (ExerciseHistory? fine, ExerciseHistory?[] coarse) = (null, [null]);
        (double low, double high) = Searched(contract, dynamics);
        if (!isKnown)
        {
            if (PriceLevel.Deviation(market, expiry) < LeastDeviation)
            {
                return new(whole, PriceStatus.Unsupported, Invariant($"a grid cannot place the boundary while vol * sqrt(expiry) is below {LeastDeviation}"));
            }

            // A price's error is of the order of the square of a cell.
            int nodes = options.Grid?.Nodes ?? (int)Math.Clamp(2 / Math.Sqrt(options.Tolerance), 200, 8000), steps = options.Grid?.Steps ?? (nodes / 2);
            var settings = new SolverSettings(Math.Min(options.Tolerance, 1e-8) * contract.Size(market.Spot), options.Scheme, options.Obstacle, low, high);
            ExerciseHistory? On(double share) =>
                ExerciseHistory.Of(contract, market, settings, new() { Cells = (int)Math.Ceiling(share * (nodes - 1)), Steps = (int)Math.Ceiling(share * steps), Level = 1, TimeLevel = 1 });

            // Grids that shared their nodes could agree on one by luck.
            if ((fine = On(1)) is null || Array.Exists(coarse = [On(0.43), On(0.59)], history => history is null))
            {
                return new(whole, PriceStatus.Failed, "nodes: this grid is beyond the work limit; use fewer nodes or steps");
            }
        }

        LogRange[] Region(ExerciseHistory? history, double time) =>
            time > expiry || (allowed.Length > 0 && !allowed.Contains(time)) ? []
            : history is null || (time == expiry && contract is Option && (allowed.Length > 0 || !dynamics.JumpsOn(time))) ? InTheMoney((Option)contract, dynamics, time)
            : [.. history.At(time).Where(range => range.High >= low && range.Low <= high).Select(range => new LogRange(
                range.Low < low ? double.NegativeInfinity : range.Low, range.High > high ? double.PositiveInfinity : range.High))];
        PriceLevel[] levels = PriceLevel.Of(contract);
        ExerciseRange[] ranges = [.. times.SelectMany(time => InPrices(time, Region(fine, time), [.. coarse.Select(history => Region(history, time))], market.Spot, levels))];
        double[] barred = [.. times.Where(time => time > expiry || (allowed.Length > 0 && !allowed.Contains(time)))];
        string? note = barred.Length > 0 ? Invariant($"{barred[0]} is {(barred[0] > expiry ? "after expiry" : "not one of the exercise dates")}, so it has no range")
            : ranges.Length == 0 ? Invariant($"at these times the holder exercises at no price from {market.Spot * Math.Exp(low):G4} to {market.Spot * Math.Exp(high):G4}")
            : contract != whole ? "once knocked in" : null;
        return new(whole, PriceStatus.Ok, note) { Times = Array.AsReadOnly(times), Ranges = Array.AsReadOnly(ranges) };
    }

    private static Contract Delivered(Contract contract)
    {
        if (contract is not Option { Barrier.KnocksIn: true } option)
        {
            return contract;
        }

        var plain = new Option(option.Type, option.Strike, option.Expiry, option.BinaryPayoff);
        return option.Exercise == ExerciseStyle.American ? plain.American() : plain.Bermudan(option.ExerciseDates);
    }

    /// <summary>The region at expiry, and at all times for a binary that is exercised as soon as it can be.</summary>
    private static LogRange[] InTheMoney(Option option, Dynamics dynamics, double time) =>
        ExerciseRules.Plausible(option.European(), dynamics, time, LogRange.All) is { IsEmpty: false } range ? [range] : [];

    private static double[] UsualTimes(Dynamics dynamics)
    {
        double expiry = dynamics.Horizon;
        IEnumerable<double> shares = Enumerable.Range(0, EvenTimes).Select(i => (double)i / EvenTimes).Concat([0.995, 0.998, 0.999, 0.9999]);
        return [.. shares.Select(share => double.Parse(Invariant($"{share * expiry:G14}"), System.Globalization.CultureInfo.InvariantCulture)), .. dynamics.JumpDates];
    }

    /// <summary>The log-prices around the contract's levels and, for a vanilla, around the price at which yield and interest cancel.</summary>
    private static (double Low, double High) Searched(Contract contract, Dynamics dynamics)
    {
        (Market market, double expiry) = (dynamics.Market, dynamics.Horizon);
        List<double> centres = [.. PriceLevel.Of(contract).Select(level => dynamics.LogOf(level.Price)).DefaultIfEmpty(0)];
        for (double time = 0; time < expiry && contract is Option { BinaryPayoff: null } option; time = dynamics.NextKnot(time, expiry))
        {
            double balance = Math.Log(market.Rate.Forward(time) / market.Yield.Forward(time));
            if (option.Type.Sign() * balance is > 0 and < 7)
            {
                centres.Add(dynamics.LogOf(option.Strike) + balance);
            }
        }

        double margin = Math.Min(5 * PriceLevel.Deviation(market, expiry), 7) + Math.Abs(market.Rate.Integral(0, expiry) - market.Yield.Integral(0, expiry));
        double dividends = market.DividendValue(0, expiry) / market.Spot;
        return (Math.Max(centres.Min() - margin - dividends, Math.Log(1.01 * dynamics.Escrow(0))), Math.Max(centres.Max() + margin + dividends, 0));
    }

    private static IEnumerable<ExerciseRange> InPrices(double time, LogRange[] fine, LogRange[][] coarse, double spot, PriceLevel[] levels)
    {
        // An end on a strike or a barrier is that very number, not its rounding through a logarithm.
        double? Price(double x) => double.IsFinite(x) ? levels.Select(level => level.Price).FirstOrDefault(price => Math.Abs(Math.Log(price / spot) - x) < 1e-13, spot * Math.Exp(x)) : null;
        double? Moved(double x, double other) => x == other ? 0 : Price(x) - Price(other) is { } change ? Math.Abs(change) : null;
        double? Error(LogRange range, LogRange other) => (Moved(range.Low, other.Low), Moved(range.High, other.High)) is ({ } below, { } above) ? Math.Max(below, above) : null;
        return fine.Select((range, i) => new ExerciseRange(time, Price(range.Low), Price(range.High), coarse.Max(other => other.Length == fine.Length ? Error(range, other[i]) : null)));
    }
}
