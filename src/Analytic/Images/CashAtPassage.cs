using System.Numerics;

namespace PdeBinaries.Analytic.Images;

/// <summary>
/// One unit of cash paid on completing a passage within a step (Gao and Wei, 3.16 as corrected, and the terms of 4.20).
/// </summary>
/// <remarks>
/// With <c>root = sqrt(mean^2 + 2 * interest * variance)</c>, the value is the sum of two normal tails, at
/// <c>(distance - root) / deviation</c> and <c>(distance + root) / deviation</c>, each times a power. Written with
/// scaled tails, both share one exponential, in which the huge power and the tiny probability have already cancelled.
/// </remarks>
internal readonly struct CashAtPassage(GaussianStep step) : IPassageValue
{
    private const int MostTaylorTerms = 2000;
    private const double NegligibleTaylorTerm = 1e-19;

    public Jet Of(in Passage passage)
    {
        double mean = step.Mean;
        double variance = step.Variance;
        double fromMean = passage.Up - passage.Down - mean;
        double exponent = -step.Interest - (((fromMean * fromMean) + (4 * passage.Up * passage.Down)) / (2 * variance));
        double common = Math.Exp(exponent);
        double rootSquared = (mean * mean) + (2 * step.Interest * variance);
        Jet tails =
            rootSquared >= 0
                ? WithRealRoot(passage, Math.Sqrt(rootSquared), common)
                : WithImaginaryRoot(passage, Math.Sqrt(-rootSquared), common);
        if (common == 0)
        {
            return tails;
        }

        // The tails' own derivatives in the start are multiples of the normal density.
        double density = common * Normal.InverseRootTwoPi / step.Deviation;
        double slope = -2 * passage.Slope * density;
        double curvature = 2 * density * (passage.Distance + (2 * passage.Slope * mean)) / variance;
        double exponentRoundings = 2 * Math.Abs(exponent) * Math.Min(common, Math.Abs(tails.Value));
        double distanceRoundings = 4 * density * (passage.Distance + step.MeanMagnitude);
        return tails + new Jet(0, slope, curvature, Estimate.Rounding * (exponentRoundings + distanceRoundings));
    }

    /// <summary>The two terms, with the derivatives of their powers only.</summary>
    private Jet WithRealRoot(in Passage passage, double root, double common)
    {
        // These are (root + drift) / variance and (root - drift) / variance, free of cancellation.
        double drift = Math.Abs(step.Mean);
        double fastRate = (root + drift) / step.Variance;
        double slowRate = step.Interest == 0 ? 0 : 2 * step.Interest / (root + drift);

        double distance = passage.Distance;
        double nearTerm = common * Normal.ScaledTail(Math.Abs(distance - root) / step.Deviation);
        double farTerm = common * Normal.ScaledTail((distance + root) / step.Deviation);
        double roundings = 4 * (nearTerm + farTerm);
        if (distance < root)
        {
            // The near tail is above one half, so its term is the value with no expiry less the opposite tail.
            double againstDrift = 2 * (step.Mean > 0 ? passage.Down : passage.Up) / step.Variance;
            double perpetual = Math.Exp((-slowRate * distance) - (againstDrift * drift));
            roundings +=
                perpetual * (2 + (4 * Math.Abs(slowRate) * distance) + (2 * againstDrift * step.MeanMagnitude));
            roundings += perpetual * Math.Abs(slowRate) * distance * step.MeanMagnitude / root;
            nearTerm = perpetual - nearTerm;
        }

        // The powers grow with the start at the rates (-mean -+ slope * root) / variance.
        bool startsAlongDrift = passage.Slope * step.Mean < 0;
        double nearRate = -passage.Slope * (startsAlongDrift ? slowRate : fastRate);
        double farRate = passage.Slope * (startsAlongDrift ? fastRate : slowRate);
        double slope = (nearRate * nearTerm) + (farRate * farTerm);
        double curvature = (nearRate * nearRate * nearTerm) + (farRate * farRate * farTerm);
        return new(nearTerm + farTerm, slope, curvature, Estimate.Rounding * roundings);
    }

    /// <summary>A negative rate can make the root imaginary, and the two terms complex conjugates.</summary>
    private Jet WithImaginaryRoot(in Passage passage, double root, double common)
    {
        if (common == 0)
        {
            return default;
        }

        double a = passage.Distance / step.Deviation;
        double b = root / step.Deviation;
        Complex both = 2 * common * ComplexScaledTail(a, b);
        Complex rate = new Complex(-step.Mean, passage.Slope * root) / step.Variance;
        double error = 8 * Estimate.Rounding * common * Math.Exp((a * b) + (b * b / 2));
        return new(both.Real, (rate * both).Real, (rate * rate * both).Real, error);
    }

    /// <summary>
    /// <see cref="Normal.ScaledTail(double)"/> at <c>a + ib</c>, by its Taylor series about a. The scaled tail T obeys
    /// <c>T' = a T - pdf(0)</c>, which gives each term from the two before.
    /// </summary>
    private static Complex ComplexScaledTail(double a, double b)
    {
        double previous = Normal.ScaledTail(a);
        double current = b * ((a * previous) - Normal.InverseRootTwoPi);
        Complex sum = previous;
        Complex powerOfI = Complex.ImaginaryOne;
        for (int n = 2; n < MostTaylorTerms; n++)
        {
            bool termsMatter = Math.Abs(previous) + Math.Abs(current) > NegligibleTaylorTerm;
            if (!termsMatter)
            {
                break;
            }

            sum += powerOfI * current;
            double next = b * ((a * current) + (b * previous)) / n;
            previous = current;
            current = next;
            powerOfI *= Complex.ImaginaryOne;
        }

        return sum;
    }
}
