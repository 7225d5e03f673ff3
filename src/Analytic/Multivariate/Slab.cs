namespace PdeBinaries.Analytic.Multivariate;

/// <summary>The condition that a standard normal variable, given by its unit vector of loadings, lies between two limits.</summary>
internal readonly record struct Slab(double[] Direction, double Lower, double Upper)
{
    /// <summary>Beyond this many standard deviations lies a probability of 1e-17.</summary>
    public const double Far = 8.5;

    public double Probability => Normal.Between(Lower, Upper);

    /// <summary>The condition on a variable of any positive variance.</summary>
    public static Slab Of(double[] loadings, double lower, double upper)
    {
        double deviation = Vectors.Norm(loadings);
        return new(Vectors.Scaled(loadings, 1 / deviation), lower / deviation, upper / deviation);
    }

    /// <summary>The same region with one slab for each direction: conditions on one variable become an interval.</summary>
    public static List<Slab> Merged(IEnumerable<Slab> slabs)
    {
        List<Slab> merged = [];
        foreach (Slab slab in slabs)
        {
            int twin = 0;
            while (twin < merged.Count && !slab.IsParallel(merged[twin]))
            {
                twin++;
            }

            if (twin == merged.Count)
            {
                merged.Add(slab);
                continue;
            }

            Slab first = merged[twin], second = slab.Correlation(first) > 0 ? slab : slab.Reversed();
            merged[twin] = first with { Lower = Math.Max(first.Lower, second.Lower), Upper = Math.Min(first.Upper, second.Upper) };
        }

        return merged;
    }

    public double Correlation(Slab other) => Vectors.Dot(Direction, other.Direction);

    /// <summary>The same condition, on the variable's negative.</summary>
    public Slab Reversed() => new(Vectors.Scaled(Direction, -1), -Upper, -Lower);

    /// <summary>What is left of this variable once the other is known. Its length, sqrt(1 - rho^2), stays accurate as rho nears 1.</summary>
    public double[] Given(Slab other)
    {
        double[] rest = [.. Direction];
        Vectors.Remove(rest, other.Direction);
        Vectors.Remove(rest, other.Direction);
        return rest;
    }

    private bool IsParallel(Slab other) => Math.Abs(Correlation(other)) > 1 - 1e-12 && Vectors.Norm(Given(other)) <= Vectors.Noise;
}
