namespace PdeBinaries.Analytic.Baskets;

/// <summary>The function of z that is the sum of <c>c exp(b z - b² / 2)</c> over some terms, by rising b.</summary>
/// <param name="means">Each term's c, which is its mean if z is standard normal.</param>
/// <param name="slopes">Each term's b.</param>
internal readonly ref struct ExponentialSum(ReadOnlySpan<double> means, ReadOnlySpan<double> slopes)
{
    /// <summary>A normal variable is never this far from its mean.</summary>
    private const double Far = 9;

    /// <summary>The sum vanishes at a root, so the mean errs only by the square of this.</summary>
    private const double RootAccuracy = 1e-9;

    private const int MostIterations = 100;

    private readonly ReadOnlySpan<double> means = means;
    private readonly ReadOnlySpan<double> slopes = slopes;

    /// <summary>The mean of its positive part, if z is standard normal.</summary>
    public double MeanOfPositivePart()
    {
        double low = Math.Min(slopes[0], 0) - Far;
        double high = Math.Max(slopes[^1], 0) + Far;
        Span<double> ends = stackalloc double[means.Length + 1];
        int roots = FindRoots(low, high, ends);
        ends[roots] = double.PositiveInfinity;
        bool isPositive = LogRatio(low).Value > 0;
        double from = double.NegativeInfinity;
        double sum = 0;
        foreach (double to in ends[..(roots + 1)])
        {
            for (int k = 0; isPositive && k < means.Length; k++)
            {
                sum += means[k] * Normal.Between(from - slopes[k], to - slopes[k]);
            }

            isPositive = !isPositive;
            from = to;
        }

        return sum;
    }

    /// <summary>
    /// Writes the points between two others at which it changes sign, and counts them. There are no more of them than
    /// changes of sign among the terms (Descartes). Dividing by one term and differentiating removes such a change, and
    /// between the roots of that the sum has at most one (Rolle).
    /// </summary>
    private int FindRoots(double low, double high, Span<double> roots)
    {
        (int changes, int pivot) = SignChanges();
        Span<double> turns = stackalloc double[means.Length + 1];
        int turnCount = 0;
        if (changes > 1)
        {
            Span<double> derivative = stackalloc double[means.Length];
            for (int k = 0; k < means.Length; k++)
            {
                derivative[k] = means[k] * (slopes[k] - slopes[pivot]);
            }

            turnCount = new ExponentialSum(derivative, slopes).FindRoots(low, high, turns);
        }

        turns[turnCount] = high;
        int count = 0;
        bool wasPositive = LogRatio(low).Value > 0;
        foreach (double end in turns[..(changes == 0 ? 0 : turnCount + 1)])
        {
            bool isPositive = LogRatio(end).Value > 0;
            if (isPositive != wasPositive)
            {
                roots[count] = RootBetween(low, end, rises: isPositive);
                count++;
            }

            low = end;
            wasPositive = isPositive;
        }

        return count;
    }

    /// <summary>How many there are, and a term that follows one.</summary>
    private (int Changes, int Pivot) SignChanges()
    {
        int changes = 0;
        int pivot = 0;
        double lastSign = 0;
        for (int k = 0; k < means.Length; k++)
        {
            if (means[k] * lastSign < 0)
            {
                changes++;
                pivot = k;
            }

            lastSign = means[k] == 0 ? lastSign : Math.CopySign(1, means[k]);
        }

        return (changes, pivot);
    }

    /// <summary>Newton's method, which bisects whenever it would leave the bracket.</summary>
    private double RootBetween(double low, double high, bool rises)
    {
        double z = Math.Clamp(0, low, high);
        for (int iteration = 0; iteration < MostIterations && high - low > RootAccuracy; iteration++)
        {
            (double value, double slope) = LogRatio(z);
            if (value > 0 == rises)
            {
                high = z;
            }
            else
            {
                low = z;
            }

            double next = z - (value / slope);
            bool isInside = next >= low && next <= high;
            if (isInside && Math.Abs(next - z) < RootAccuracy)
            {
                return next;
            }

            z = isInside && next != low && next != high ? next : (low + high) / 2;
        }

        return z;
    }

    /// <summary>The log of the positive terms over the negative ones, which is nearly linear, and its slope.</summary>
    private (double Value, double Slope) LogRatio(double z)
    {
        double positive = 0;
        double negative = 0;
        double positiveSlope = 0;
        double negativeSlope = 0;
        for (int k = 0; k < means.Length; k++)
        {
            double term = means[k] * Math.Exp(slopes[k] * (z - (slopes[k] / 2)));
            if (term > 0)
            {
                positive += term;
                positiveSlope += slopes[k] * term;
            }
            else
            {
                negative -= term;
                negativeSlope -= slopes[k] * term;
            }
        }

        return (Math.Log(positive / negative), (positiveSlope / positive) - (negativeSlope / negative));
    }
}
