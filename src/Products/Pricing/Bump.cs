namespace PdeBinaries.Products;

/// <summary>
/// Greeks by bumping an input. Each engine gives the price's change for a bump of any size, and says how noisy that is
/// and over what change the price bends. The differences and their errors are all here.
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

    /// <summary>
    /// Five points err by about a thousandth of what they correct in three. This leaves room for luck.
    /// </summary>
    private const double ShareOfCorrection = 0.1;

    private const int MostBumps = 4;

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
            if ((ShareOfAim * aim).IsMetBy(once))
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
    /// By Newton's forward series, h f' = D - D^2 / 2 + D^3 / 3 - ..., in the differences D of equal bumps h. The last
    /// term taken stands for the error.
    /// </summary>
    /// <param name="change">The price's change for a bump.</param>
    /// <param name="scale">The change in the input over which the price bends. Its sign is that of the bumps.</param>
    /// <param name="aim">More bumps are made until this is met, or the error no longer falls.</param>
    /// <param name="share">The bump, as a share of the scale.</param>
    public Greek Slope(Func<double, double> change, double scale, GreekAim aim, double share)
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
            slope += term;
            noise += Math.ScaleB(Noise, order) / Math.Abs(order * size);

            // A term can vanish by luck, but then the one before it shows how large the next may be.
            double error = Math.Abs(term) + (Sharpness * Sharpness * share * share * Math.Abs(lastTerm)) + noise;
            lastTerm = term;
            if (order > 2 && !(error < best.Error))
            {
                break;
            }

            best = order > 1 ? new(slope, error) : best;
        }

        return best;
    }

    /// <summary>
    /// The first and second derivatives, from two bumps each way of about a hundredth of the input's scale.
    /// </summary>
    public (Greek Slope, Greek Curvature) BothWays(Func<double, double> change, double size)
    {
        (double Slope, double Curvature) Central(double step)
        {
            double up = change(step);
            double down = change(-step);
            return ((up - down) / (2 * step), (up + down) / step / step);
        }

        static Greek Extrapolated(double near, double far)
        {
            double correction = (near - far) / 3;
            return new(near + correction, ShareOfCorrection * Math.Abs(correction));
        }

        // The sums of the five-point weights' sizes.
        const double SlopeGain = 1.5;
        const double CurvatureGain = 16.0 / 3;
        (double Slope, double Curvature) near = Central(size);
        (double Slope, double Curvature) far = Central(2 * size);
        return (
            Extrapolated(near.Slope, far.Slope).WithMoreError(SlopeGain * Noise / size),
            Extrapolated(near.Curvature, far.Curvature).WithMoreError(CurvatureGain * Noise / size / size)
        );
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
}
