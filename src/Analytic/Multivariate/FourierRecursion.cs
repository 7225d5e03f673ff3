namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// The Markov recursion for a few assets together: each condition looks at one asset on one date, but on the last
/// date a condition may also set an asset against one common asset, the pivot. That is a rainbow with discrete
/// barriers. Each asset is measured from its mean in units of its volatility, which makes it a Brownian motion, and a
/// <see cref="FourierDensity"/> carries the surviving paths from date to date.
/// </summary>
internal sealed class FourierRecursion
{
    /// <summary>Plackett's identity is cheaper for fewer conditions.</summary>
    private const int FewestConditions = 5;

    /// <summary>Plackett's identity costs about this many times more for each further condition.</summary>
    private const double PlackettGrowth = 10;

    /// <summary>The tight aim is taken only if it needs no more than this share of the work.</summary>
    private const double TightAimShare = 0.1;

    private const double MostModes = 1e7;

    /// <summary>A correlation matrix is singular if the root of its determinant is less than this.</summary>
    private const double LeastRootDeterminant = 1e-6;

    private const double RoundingPerDate = 2e-14;

    /// <summary>Twenty Gauss nodes integrate a wave to rounding over this many radians.</summary>
    private const double RadiansPerPanel = 26;

    private readonly List<AssetLimit> limits;
    private readonly List<DateLayout> dates = [];
    private readonly double[][] correlation;

    /// <summary>The standard deviations at which every Gaussian tail is cut, in space and in frequency.</summary>
    private readonly double reach;

    private readonly double error;
    private readonly bool isSingular;

    private FourierRecursion(double[][] directions, List<AssetLimit> limits, double tolerance)
    {
        this.limits = limits;
        correlation =
        [
            .. directions.Select(first => directions.Select(second => Vectors.Dot(first, second)).ToArray()),
        ];
        double rootDeterminant = RootDeterminant(directions);
        isSingular = rootDeterminant < LeastRootDeterminant;

        // A date loses the tails in space, and those in frequency by Parseval's and Cauchy and Schwarz's inequalities.
        List<IGrouping<double, AssetLimit>> limitsByDate =
        [
            .. limits.GroupBy(limit => limit.Time).OrderBy(date => date.Key),
        ];
        int assets = directions.Length;
        double tailsLost = limitsByDate.Count * (assets + Math.Sqrt(Math.Pow(5, assets) / rootDeterminant));
        reach = Math.Min(Math.Sqrt(2 * Math.Log(tailsLost / tolerance)), LinearConstraint.Far);
        error = (tailsLost * Math.Exp(-reach * reach / 2)) + (RoundingPerDate * limitsByDate.Count);
        LayOut(limitsByDate, directions);
    }

    private bool NoPathSurvives => dates.Exists(date => date.Axes.Any(axis => axis.Range.IsEmpty));

    /// <summary>
    /// The probability that every margin is positive; null if they lack this form or it costs too much.
    /// </summary>
    public static Estimate? Probability(LognormalModel model, List<ConditionMargin> margins, IntegrationBudget budget)
    {
        if (model.Spots.Length < 2 || margins.Count < FewestConditions || !model.HasSteadyCorrelations)
        {
            return null;
        }

        if (AssetLimit.Recognise(model, margins) is not (int[] assets, List<AssetLimit> limits) || assets.Length < 2)
        {
            return null;
        }

        double[][] directions = [.. assets.Select(asset => model.Directions[asset])];
        double work = Math.Min(budget.Work, Math.Pow(PlackettGrowth, margins.Count));
        return new FourierRecursion(directions, limits, budget.TightAim).ProbabilityWithin(TightAimShare * work)
            ?? new FourierRecursion(directions, limits, budget.LooseAim).ProbabilityWithin(work);
    }

    private static double RootDeterminant(double[][] directions)
    {
        double[][] triangle = Vectors.Triangular(directions);
        double product = 1;
        for (int k = 0; k < triangle.Length; k++)
        {
            product *= triangle[k][k];
        }

        return product;
    }

    /// <summary>What is left of one asset's unit deviation once all the others are known.</summary>
    private static double DeviationGivenOthers(double[][] directions, int asset)
    {
        IEnumerable<double[]> others = directions.Where((_, other) => other != asset);
        return Vectors.Triangular([.. others, directions[asset]])[^1][^1];
    }

    /// <summary>The values of the pivot at which an asset's limits cross each other or the ends of its axis.</summary>
    private static IEnumerable<double> Crossings(Interval range, AssetLimit[] slopingLimits)
    {
        foreach (AssetLimit limit in slopingLimits)
        {
            foreach (AssetLimit other in slopingLimits)
            {
                yield return (other.Level - limit.Level) / (limit.Slope - other.Slope);
            }

            yield return (range.Lower - limit.Level) / limit.Slope;
            yield return (range.Upper - limit.Level) / limit.Slope;
        }
    }

    /// <summary>Chooses each date's box and modes.</summary>
    private void LayOut(List<IGrouping<double, AssetLimit>> limitsByDate, double[][] directions)
    {
        double[] ownDeviations = [.. directions.Select((_, asset) => DeviationGivenOthers(directions, asset))];
        double previousTime = 0;
        var previousAxes = new FourierAxis[directions.Length];
        foreach (IGrouping<double, AssetLimit> date in limitsByDate)
        {
            double elapsed = date.Key - previousTime;
            double furthestMove = reach * Math.Sqrt(elapsed);
            double furthest = reach * Math.Sqrt(date.Key);
            var axes = new FourierAxis[directions.Length];
            for (int asset = 0; asset < axes.Length; asset++)
            {
                Interval before = previousAxes[asset].Range;
                var reached = new Interval(
                    Math.Max(before.Lower - furthestMove, -furthest),
                    Math.Min(before.Upper + furthestMove, furthest)
                );
                IEnumerable<AssetLimit> fixedLimits = date.Where(limit =>
                    limit.Asset == asset && !limit.DependsOnPivot
                );
                Interval surviving = AssetLimit.Narrow(reached, fixedLimits, pivot: 0);

                // With this period, no periodic copy of the density overlaps the surviving range.
                double period = Math.Max(reached.Upper - surviving.Lower, surviving.Upper - reached.Lower);
                double highestFrequency = reach / (Math.Sqrt(elapsed) * ownDeviations[asset]);
                int order = (int)Math.Min(Math.Ceiling(highestFrequency * period / Math.Tau), MostModes);
                axes[asset] = new(surviving, period, order);
            }

            dates.Add(new(elapsed, axes));
            previousTime = date.Key;
            previousAxes = axes;
        }
    }

    private Estimate? ProbabilityWithin(double work)
    {
        if (isSingular)
        {
            return null;
        }

        if (NoPathSurvives)
        {
            return new Estimate(0, error).AtMost(1);
        }

        return Work() <= work ? new Estimate(Integrate(), error).AtMost(1) : null;
    }

    /// <summary>A forecast of the work, in the units of <see cref="IntegrationBudget"/>.</summary>
    private double Work()
    {
        // For each mode: the damping on one axis, and the waves per unit of work in a cut and in the last integral.
        const double DampingWork = 0.1;
        const double WavesPerCutWork = 800;
        const double WavesPerIntegralWork = 600;
        if (dates.Exists(date => date.Modes > MostModes))
        {
            return double.PositiveInfinity;
        }

        double ofSteps = dates.Sum(date =>
            date.Modes * date.Axes.Sum(axis => DampingWork + (axis.Count / WavesPerCutWork))
        );
        double ofIntegral = dates[^1].Modes * dates[^1].Axes.Sum(axis => axis.Count) / WavesPerIntegralWork;
        return ofSteps + ofIntegral;
    }

    /// <summary>
    /// Steps the density to the last date and integrates it there. Given the pivot the region is a box, whose ends
    /// move linearly between the places where two limits cross, so only the pivot needs quadrature.
    /// </summary>
    private double Integrate()
    {
        var density = new FourierDensity(correlation);
        foreach (DateLayout date in dates)
        {
            density.Advance(date.Elapsed, date.Axes, reach);
        }

        FourierAxis[] axes = dates[^1].Axes;
        AssetLimit[][] slopingLimits = [.. axes.Select((_, asset) => SlopingLimitsOn(asset))];
        GaussRule rule = GaussRule.Twenty;
        double sum = 0;
        foreach (Interval stretch in StretchesOfPivot(axes, slopingLimits))
        {
            if (BoxAt(stretch.Middle).Any(side => side.IsEmpty))
            {
                continue;
            }

            double phase = LargestPhase(stretch, BoxAt(stretch.Lower), BoxAt(stretch.Upper), axes);
            int panels = (int)(phase / RadiansPerPanel) + 1;
            double halfWidth = stretch.Width / (2 * panels);
            for (int panel = 0; panel < panels; panel++)
            {
                for (int node = 0; node < rule.Nodes.Length; node++)
                {
                    double pivot = stretch.Lower + (halfWidth * ((2 * panel) + 1 + rule.Nodes[node]));
                    sum += halfWidth * rule.Weights[node] * density.Section(pivot, BoxAt(pivot));
                }
            }
        }

        return sum;

        Interval[] BoxAt(double pivot) =>
            [.. axes.Select((axis, asset) => AssetLimit.Narrow(axis.Range, slopingLimits[asset], pivot))];
    }

    private AssetLimit[] SlopingLimitsOn(int asset) =>
        [.. limits.Where(limit => limit.Asset == asset && limit.DependsOnPivot)];

    /// <summary>The pivot's range, cut wherever two limits cross.</summary>
    private static IEnumerable<Interval> StretchesOfPivot(FourierAxis[] axes, AssetLimit[][] slopingLimits)
    {
        (double lowest, double highest) = axes[0].Range;
        IEnumerable<double> crossings = axes.SelectMany((axis, asset) => Crossings(axis.Range, slopingLimits[asset]))
            .Where(pivot => pivot > lowest && pivot < highest);
        double[] ends = [.. crossings.Concat([lowest, highest]).Distinct().Order()];
        return ends.Zip(ends.Skip(1), (from, to) => new Interval(from, to));
    }

    /// <summary>The most radians through which a mode turns as the pivot crosses a stretch and the box moves.</summary>
    private static double LargestPhase(Interval stretch, Interval[] firstBox, Interval[] lastBox, FourierAxis[] axes)
    {
        double ofBox = 0;
        for (int asset = 1; asset < axes.Length; asset++)
        {
            double lowerMove = Math.Abs(firstBox[asset].Lower - lastBox[asset].Lower);
            double upperMove = Math.Abs(firstBox[asset].Upper - lastBox[asset].Upper);
            ofBox += axes[asset].HighestFrequency * Math.Max(lowerMove, upperMove);
        }

        return (axes[0].HighestFrequency * stretch.Width) + ofBox;
    }

    /// <summary>One date: the time since the date before, and an axis for each asset.</summary>
    private sealed record DateLayout(double Elapsed, FourierAxis[] Axes)
    {
        public double Modes => Axes.Aggregate(1.0, (product, axis) => product * axis.Count);
    }
}
