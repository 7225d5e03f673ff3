using PdeBinaries.Analytic;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;
using PdeBinaries.Solvers.OneFactor;

namespace PdeBinaries.Products.Studies;

/// <summary>
/// The slope D of an American binary at its strike, on the side where the holder waits, from the finite-difference
/// solution. D grows like 1 / s in the square root s of the remaining life, so it is s D that is tabulated, by
/// Chebyshev panels.
/// </summary>
internal sealed class StrikeSlope
{
    /// <summary>
    /// The Lebesgue constant of the fit: the most by which interpolation magnifies its nodes' errors.
    /// </summary>
    private const double LebesgueConstant = 2.5;

    private const int MostBisections = 4;

    /// <summary>The share of the allowed error that the table's truncation may add to the local-time term.</summary>
    private const double TruncationShare = 0.3;

    /// <summary>After this many time constants an exponential decay is below rounding.</summary>
    private const double TimeConstantsToSettle = 40;

    private static readonly ChebyshevFit Fit = ChebyshevFit.AtInteriorNodes(10);

    private readonly Option option;
    private readonly Market marketAtStrike;
    private readonly double volatility;
    private readonly double allowed;

    /// <summary>Past this life the slope is the perpetual one to rounding, and a solve would only cost more.</summary>
    private readonly double settledLife;

    private readonly List<Panel> panels = [];

    /// <param name="option">A binary that is exercised at its strike, with at most a barrier on the other side.</param>
    /// <param name="market">A flat market.</param>
    /// <param name="allowed">The error allowed in a price.</param>
    public StrikeSlope(Option option, Market market, double allowed)
    {
        this.option = option;
        this.allowed = allowed;
        marketAtStrike = market.WithSpot(option.Strike);

        var law = new KilledLaw(market, barrier: null);
        volatility = law.Volatility;

        // The slope nears its perpetual value exponentially, at this rate.
        double decayRate = (law.Drift * law.Drift / (2 * volatility * volatility)) + market.Rate.Forward(0);
        settledLife = TimeConstantsToSettle / Math.Max(decayRate, 0);
        Tabulate(law.Drift);
    }

    /// <summary>The values of s at which the table's panels meet.</summary>
    public IEnumerable<double> PanelJoints => panels.Skip(1).Select(panel => panel.From);

    /// <summary>
    /// D with some life remaining, by solves of its own. A grid's error bounds values only, so two grids give the
    /// slope's.
    /// </summary>
    public Estimate WithLife(double life)
    {
        // The fine solve takes a small share of the allowed error, kept within these fractions of the option's size.
        const double SharesOfAllowed = 30;
        const double TightestTolerance = 2e-10;
        const double LoosestTolerance = 1e-7;
        const double CoarseOverFine = 10;

        // On the strike itself the option is already exercised, so the slope is read just on the waiting side.
        const double OffsetInDeviations = 1e-13;
        const double LeastOffset = 1e-17;

        life = Math.Min(life, settledLife);
        double deviation = volatility * Math.Sqrt(life);
        double offset = -option.Type.Sign() * Math.Max(OffsetInDeviations * deviation, LeastOffset);
        double size = option.Size(option.Strike);
        double fineError = Math.Clamp(allowed / SharesOfAllowed, TightestTolerance * size, LoosestTolerance * size);

        Claim claim = OptionWithLife(life).ClaimIn(marketAtStrike);
        (double fineSlope, double valueError) = Solve(claim, offset, fineError);
        (double coarseSlope, _) = Solve(claim, offset, CoarseOverFine * fineError);

        // The value's error may vary over a standard deviation, or as fast as the value itself falls.
        double inverseLength = (1 / deviation) + Math.Abs(fineSlope / size);
        double error = Math.Abs(fineSlope - coarseSlope) + (valueError * inverseLength);
        return new(fineSlope / option.Strike, error / option.Strike);
    }

    /// <summary>s D, from the table.</summary>
    public Estimate Scaled(double rootOfLife)
    {
        int index = 0;
        while (index < panels.Count - 1 && rootOfLife > panels[index].To)
        {
            index++;
        }

        return panels[index].At(rootOfLife);
    }

    private Option OptionWithLife(double life)
    {
        Option american = new Option(option.Type, option.Strike, life, option.BinaryPayoff).American();
        if (option.Barrier is not { } barrier)
        {
            return american;
        }

        double level = barrier.Lower ?? barrier.Upper!.Value;
        return american.WithBarrier(BarrierTerms.At(barrier.Type, level, barrier.Rebate));
    }

    /// <summary>The slope in log-price at an offset from the strike, and the error of the value there.</summary>
    private (double Slope, double ValueError) Solve(Claim claim, double offset, double allowedError)
    {
        var settings = new SolverSettings(
            allowedError,
            Low: Math.Min(offset, 2 * offset),
            High: Math.Max(offset, 2 * offset)
        );
        LocalValue local = new OneFactorSolver(new ClaimProblem(claim, marketAtStrike), settings)
            .Solve()
            .Result.At(offset);
        return (local.Slope, local.Error);
    }

    /// <summary>Lays panels that widen geometrically, from the first s at which s D can bend.</summary>
    private void Tabulate(double drift)
    {
        const double NarrowestFraction = 1e-7;
        const double Growth = 3;

        // A panel stretches by up to this factor, rather than leave a sliver for the last.
        const double MostStretch = 1.2;

        // s D bends where the diffusion reaches the barrier, and where the drift overtakes the diffusion.
        double toBarrier = Math.Abs(Math.Log((option.Barrier?.Lower ?? option.Barrier?.Upper ?? 0) / option.Strike));
        double reachesBarrier = toBarrier / (3 * volatility);
        double driftOvertakes = 2 * volatility / Math.Abs(drift);

        double last = Math.Sqrt(option.Expiry);
        double from = 0;
        double next = Math.Max(Math.Min(reachesBarrier, driftOvertakes), NarrowestFraction * last);
        while (from < last)
        {
            double to = MostStretch * next < last ? next : last;
            AddPanels(from, to, depth: 0);
            from = to;
            next = Growth * to;
        }
    }

    /// <summary>Fits a panel, and bisects it while its series has not converged.</summary>
    private void AddPanels(double from, double to, int depth)
    {
        // An error e in s D moves the local-time term by at most about volatility * strike * e.
        double allowedTail = TruncationShare * allowed / (volatility * option.Strike);
        Panel panel = FitPanel(from, to);
        if (panel.Tail > Math.Max(panel.Noise, allowedTail) && depth < MostBisections)
        {
            double middle = (from + to) / 2;
            AddPanels(from, middle, depth + 1);
            AddPanels(middle, to, depth + 1);
        }
        else
        {
            panels.Add(panel);
        }
    }

    private Panel FitPanel(double from, double to)
    {
        var range = new Interval(from, to);
        double[] samples = new double[Fit.Nodes.Length];
        double noise = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            double rootOfLife = Fit.Point(range, i);
            Estimate slope = WithLife(rootOfLife * rootOfLife);
            samples[i] = rootOfLife * slope.Value;
            noise = Math.Max(noise, rootOfLife * slope.Error);
        }

        return new(from, to, Fit.Interpolate(range, samples), noise);
    }

    /// <summary>A Chebyshev series for s D. Its noise is the largest error at its nodes.</summary>
    private readonly record struct Panel(double From, double To, ChebyshevSeries Series, double Noise)
    {
        /// <summary>The size of the last two terms, which estimates the truncation error.</summary>
        public double Tail { get; } = Series.Tail(terms: 2);

        public Estimate At(double rootOfLife) => new(Series.At(rootOfLife), Tail + (LebesgueConstant * Noise));
    }
}
