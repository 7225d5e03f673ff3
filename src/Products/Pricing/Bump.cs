namespace PdeBinaries.Products;

/// <summary>
/// Greeks by bumping an input one way. Each engine gives the price's change for a bump of any size, and says how noisy
/// that is and over what change the price bends.
/// </summary>
/// <param name="Noise">The error in one price that does not cancel in a difference.</param>
/// <param name="Size">The most that the price can change.</param>
internal readonly record struct Bump(double Noise, double Size)
{
    /// <summary>
    /// Each derivative is taken to be up to this many times the one before it, over the input's scale.
    /// </summary>
    private const double Sharpness = 5;

    /// <summary>A usual derivative, as a share of the size over the scale.</summary>
    private const double UsualSlope = 0.1;

    private const int MostBumps = 4;

    /// <summary>A term above this share of the last shows a kink, a jump or a root within reach of the bumps.</summary>
    private const double SlowFall = 0.25;

    /// <summary>After a jump, the series is off by up to this many times its third or fourth term.</summary>
    private const double RestOfSlowSeries = 10;

    /// <summary>A slow series is tried again with bumps this many times smaller.</summary>
    private const double Narrowing = 16;

    private const int MostNarrowings = 2;

    /// <summary>Twice the most that the differences magnify the noise.</summary>
    private const double NoiseGain = 20;

    // Bumps as shares of the input's scale.
    private const double SmallestFirstOrder = 2e-8;
    private const double SmallestHigherOrder = 2e-5;
    private const double Largest = 1e-2;

    /// <summary>The differences may take this share of a Greek's aim.</summary>
    private const double ShareOfAim = 0.5;

    private double RelativeNoise => Noise > 0 ? Noise / Size : 0;

    /// <summary>
    /// The derivative, by bumps to one side, since a volatility or a rate of zero is where methods end.
    /// </summary>
    /// <param name="change">The price's change for a bump.</param>
    /// <param name="scale">The change in the input over which the price bends. Its sign is that of the bumps.</param>
    /// <param name="aim">One bump serves if its error is sure to be well within this.</param>
    public Greek Slope(Func<double, double> change, double scale, GreekAim aim)
    {
        double share = Math.Max(Math.Sqrt(2 * RelativeNoise) / Sharpness, SmallestFirstOrder);
        double error = ((share * Sharpness * Sharpness * Size / 2) + (Noise / share)) / Math.Abs(scale);
        bool mayServe = error <= ShareOfAim * aim.Allowed(UsualSlope * Size / scale);
        if (mayServe)
        {
            double size = PowerOfTwoNear(share * scale);
            var once = new Greek(change(size) / size, error);
            bool isJump = Math.Abs(once.Value * scale) > Sharpness * Sharpness * Size;
            if (!isJump && (ShareOfAim * aim).IsMetBy(once))
            {
                return once;
            }
        }

        // A tight aim needs wider bumps, to keep the noise down, and then more of them.
        double forNoise = NoiseGain * Noise / (ShareOfAim * aim.Amount * Math.Abs(scale));
        double wide = Math.Max(Math.Cbrt(RelativeNoise), Math.Min(forNoise, Math.Pow(RelativeNoise, 1.0 / MostBumps)));
        return Slope(change, scale, aim, Math.Clamp(wide, SmallestHigherOrder, Largest));
    }

    /// <summary>
    /// The derivative by several equal bumps, or by smaller ones if the price is not smooth over them.
    /// </summary>
    /// <param name="change">The price's change for a bump.</param>
    /// <param name="scale">The change in the input over which the price bends. Its sign is that of the bumps.</param>
    /// <param name="aim">More bumps are made until this is met, or the error no longer falls.</param>
    /// <param name="share">The bump, as a share of the scale.</param>
    public Greek Slope(Func<double, double> change, double scale, GreekAim aim, double share)
    {
        (Greek slope, bool isSlow) = Series(change, scale, aim, share);
        for (int narrowing = 0; narrowing < MostNarrowings && isSlow && !aim.IsMetBy(slope); narrowing++)
        {
            share /= Narrowing;
            (Greek narrower, isSlow) = Series(change, scale, aim, share);
            if (!(narrower.Error < slope.Error))
            {
                // The two bars must at least meet.
                return slope.WithMoreError(
                    double.MaxNumber(Math.Abs(narrower.Value - slope.Value) - narrower.Error, 0)
                );
            }

            slope = narrower;
        }

        return slope;
    }

    /// <summary>Moves the differences of each order on, so that they end at a new value.</summary>
    private static void Append(double value, Span<double> differences)
    {
        double next = value;
        foreach (ref double difference in differences)
        {
            double previous = difference;
            difference = next;
            next -= previous;
        }
    }

    /// <summary>A power of two is added to an input without rounding.</summary>
    private static double PowerOfTwoNear(double size) =>
        Math.CopySign(Math.ScaleB(1, Math.ILogB(Math.Sqrt(2) * size)), size);

    /// <summary>
    /// Newton's forward series, h f' = D - D^2 / 2 + D^3 / 3 - ..., in the differences D of equal bumps h. The last
    /// term taken stands for the error, unless the terms fall slowly.
    /// </summary>
    private (Greek Slope, bool IsSlow) Series(Func<double, double> change, double scale, GreekAim aim, double share)
    {
        double size = PowerOfTwoNear(share * scale);

        // The differences of each order that end at the latest bump.
        Span<double> differences = stackalloc double[MostBumps + 1];
        var best = new Greek(double.NaN, double.PositiveInfinity);
        double slope = 0;
        double noise = 0;
        double lastTerm = 0;
        for (int order = 1; order <= MostBumps && !(ShareOfAim * aim).IsMetBy(best); order++)
        {
            Append(change(order * size), differences[..(order + 1)]);
            double sign = int.IsOddInteger(order) ? 1 : -1;
            double term = sign * differences[order] / (order * size);
            double noiseOfTerm = Math.ScaleB(Noise, order) / Math.Abs(order * size);
            double beyondNoise = Math.Abs(term) - noiseOfTerm;
            if (order > 2 && beyondNoise > SlowFall * Math.Abs(lastTerm))
            {
                return (best.WithMoreError(RestOfSlowSeries * beyondNoise), IsSlow: true);
            }

            slope += term;
            noise += noiseOfTerm;

            // A term can vanish by luck, but then the one before it shows how large the next may be.
            double error = Math.Abs(term) + (Sharpness * Sharpness * share * share * Math.Abs(lastTerm)) + noise;
            lastTerm = term;
            if (order > 2 && !(error < best.Error))
            {
                break;
            }

            best = order > 1 ? new(slope, error) : best;
        }

        return (best, IsSlow: false);
    }
}
