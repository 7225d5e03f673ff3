namespace PdeBinaries.Analytic.Multivariate;

/// <summary>
/// The Markov recursion for a few assets together: each condition looks at one asset on one date, but on the last
/// date a condition may also set an asset against one common asset, the pivot. That is a rainbow with discrete
/// barriers. Each asset is measured from its mean in units of its volatility, which makes it a Brownian motion.
/// </summary>
internal sealed class AssetWalk
{
    private const double MostModes = 1e7;

    private readonly List<Step> steps = [];
    private readonly double[][] correlation;
    private readonly double reach;
    private readonly double error;
    private readonly bool isSingular;

    /// <summary>Lays out each date's box and modes, cutting every Gaussian tail where it falls below the tolerance.</summary>
    private AssetWalk(double[][] factors, List<Cut> cuts, double tolerance)
    {
        int count = factors.Length;
        correlation = [.. factors.Select(first => factors.Select(second => Vectors.Dot(first, second)).ToArray())];
        double[] ownDeviation = [.. factors.Select((own, i) => Vectors.Triangular([.. factors.Where((_, k) => k != i), own])[^1][^1])];
        List<IGrouping<double, Cut>> byDate = [.. cuts.GroupBy(cut => cut.Time).OrderBy(date => date.Key)];

        // A date loses the tails in space, and those in frequency by Parseval's and Cauchy and Schwarz's inequalities.
        double rootDeterminant = Vectors.Triangular(factors).Select((row, k) => row[k]).Aggregate(1.0, (product, next) => product * next);
        double losses = byDate.Count * (count + Math.Sqrt(Math.Pow(5, count) / rootDeterminant));
        isSingular = rootDeterminant < 1e-6;
        reach = Math.Min(Math.Sqrt(2 * Math.Log(losses / tolerance)), Slab.Far);
        error = (losses * Math.Exp(-reach * reach / 2)) + (2e-14 * byDate.Count);

        double time = 0;
        var axes = new FourierAxis[count];
        foreach (IGrouping<double, Cut> date in byDate)
        {
            double length = date.Key - time, move = reach * Math.Sqrt(length), range = reach * Math.Sqrt(date.Key);
            axes = [.. axes.Select((before, i) =>
            {
                double least = Math.Max(before.Lower - move, -range), most = Math.Min(before.Upper + move, range);
                (double lower, double upper) = Cut.Interval(date.Where(cut => cut.Asset == i && cut.Slope == 0), 0, least, most);
                double period = Math.Max(most - lower, upper - least), highest = reach / (Math.Sqrt(length) * ownDeviation[i]);
                return new FourierAxis(lower, upper, period, (int)Math.Min(Math.Ceiling(highest * period / Math.Tau), MostModes));
            })];
            steps.Add(new(length, axes));
            time = date.Key;
        }
    }

    private bool IsEmpty => steps.Exists(step => step.Axes.Any(axis => !(axis.Lower < axis.Upper)));

    private double Work => steps.Exists(step => step.Modes > MostModes) ? double.PositiveInfinity
        : steps.Sum(step => step.Modes * step.Axes.Sum(axis => 0.1 + (axis.Count / 800.0)))
            + (steps[^1].Modes * steps[^1].Axes.Sum(axis => axis.Count) / 600);

    /// <summary>The probability that every margin is positive, or null if they lack this form or another method is cheaper.</summary>
    public static Estimate? Probability(Lognormals model, List<Margin> margins, Budget budget)
    {
        if (model.Spots.Length < 2 || margins.Count < 5 || Cuts(model, margins) is not ({ Length: > 1 } assets, var cuts))
        {
            return null;
        }

        // Plackett's identity costs about ten times more for each further condition.
        double work = Math.Min(budget.Work, Math.Pow(10, margins.Count));
        foreach ((double tolerance, double share) in ((double, double)[])[(budget.Tight, 0.1), (budget.Loose, 1)])
        {
            var walk = new AssetWalk([.. assets.Select(asset => model.Factors[asset])], cuts, tolerance);
            if (!walk.isSingular && (walk.IsEmpty || walk.Work <= share * work))
            {
                return new Estimate(walk.IsEmpty ? 0 : walk.Integrate(cuts), walk.error).AtMost(1);
            }
        }

        return null;
    }

    /// <summary>The assets that matter, the pivot first, and the conditions in terms of their Brownian motions.</summary>
    private static (int[] Assets, List<Cut> Cuts)? Cuts(Lognormals model, List<Margin> margins)
    {
        List<Observation[]> products = margins.ConvertAll(margin => margin.Condition.Product.Where(factor => model.Variance(factor.Asset, 0, factor.Date) > 0).ToArray());
        double last = products.Max(product => product.Max(factor => factor.Date));
        int[] assets = [.. products.SelectMany(product => product).Select(factor => factor.Asset).Distinct()];
        bool Fits(Observation[] product, int pivot) => product.Length == 1
            || (product is [var a, var b] && a.Date == last && b.Date == last && (a.Asset == pivot) != (b.Asset == pivot));
        int found = Array.FindIndex(assets, asset => products.TrueForAll(product => Fits(product, asset)));
        if (found < 0)
        {
            return null;
        }

        (assets[0], assets[found]) = (assets[found], assets[0]);
        return (assets, [.. margins.Zip(products, (margin, product) =>
        {
            double Weight(Observation factor) => margin.Condition.Sign * factor.Power * Math.Sqrt(model.Variance(factor.Asset, 0, factor.Date) / (factor.Date + model.Earlier));
            Observation own = product.OrderBy(factor => factor.Asset == assets[0]).First();
            double weight = Weight(own), onPivot = product.Where(factor => factor != own).Sum(Weight);
            return new Cut(own.Date + model.Earlier, Array.IndexOf(assets, own.Asset), weight > 0, -margin.Mean.Value / weight, -onPivot / weight);
        })]);
    }

    private double Integrate(List<Cut> cuts)
    {
        var density = new FourierDensity(correlation);
        steps.ForEach(step => density.Advance(step.Length, step.Axes, reach));
        FourierAxis[] axes = steps[^1].Axes;
        Cut[][] slanted = [.. axes.Select((_, i) => cuts.Where(cut => cut.Asset == i && cut.Slope != 0).ToArray())];

        // Given the pivot the region is a box, whose ends move linearly between the places where two limits cross.
        double[] breaks = [.. axes.SelectMany((axis, i) => Crossings(axis, slanted[i])).Where(place => place > axes[0].Lower && place < axes[0].Upper)
            .Concat([axes[0].Lower, axes[0].Upper]).Distinct().Order()];
        (double Lower, double Upper)[] Box(double pivot) => [.. axes.Select((axis, i) => Cut.Interval(slanted[i], pivot, axis.Lower, axis.Upper))];
        GaussRule rule = GaussRule.Twenty;
        double sum = 0;
        foreach ((double from, double to) in breaks.Zip(breaks.Skip(1)))
        {
            if (Box((from + to) / 2).Any(side => side.Lower >= side.Upper))
            {
                continue;
            }

            // Twenty nodes integrate a wave to rounding over 26 radians.
            double phase = (axes[0].Highest * (to - from)) + Box(from).Zip(Box(to), axes).Skip(1).Sum(side =>
                side.Third.Highest * Math.Max(Math.Abs(side.First.Lower - side.Second.Lower), Math.Abs(side.First.Upper - side.Second.Upper)));
            int panels = (int)(phase / 26) + 1;
            double half = (to - from) / (2 * panels);
            for (int panel = 0; panel < panels; panel++)
            {
                for (int node = 0; node < rule.Nodes.Length; node++)
                {
                    double pivot = from + (half * ((2 * panel) + 1 + rule.Nodes[node]));
                    sum += half * rule.Weights[node] * density.Section(pivot, Box(pivot));
                }
            }
        }

        return sum;
    }

    private static IEnumerable<double> Crossings(FourierAxis axis, Cut[] slanted) => slanted.SelectMany(cut => slanted
        .Select(other => (other.Level - cut.Level) / (cut.Slope - other.Slope))
        .Concat([(axis.Lower - cut.Level) / cut.Slope, (axis.Upper - cut.Level) / cut.Slope]));

    private sealed record Step(double Length, FourierAxis[] Axes)
    {
        public double Modes => Axes.Aggregate(1.0, (product, axis) => product * axis.Count);
    }

    /// <summary>At a time, an asset must be above (or below) Level + Slope * the pivot.</summary>
    private readonly record struct Cut(double Time, int Asset, bool Above, double Level, double Slope)
    {
        public static (double Lower, double Upper) Interval(IEnumerable<Cut> cuts, double pivot, double lower, double upper)
        {
            foreach (Cut cut in cuts)
            {
                double limit = cut.Level + (cut.Slope * pivot);
                (lower, upper) = cut.Above ? (Math.Max(lower, limit), upper) : (lower, Math.Min(upper, limit));
            }

            return (lower, upper);
        }
    }
}
