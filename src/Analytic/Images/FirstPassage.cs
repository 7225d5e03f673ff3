using System.Numerics;

namespace PdeBinaries.Analytic.Images;

/// <summary>
/// One unit of cash paid on completing a passage within a step (Gao and Wei, 3.16 as corrected, and the terms of 4.20).
/// Its two terms share one exponent, in which the huge power and the tiny probability have already cancelled.
/// </summary>
internal readonly struct FirstPassage(Step step) : IPassageValue
{
    public Jet Of(in Passage passage)
    {
        double mean = step.Mean, variance = step.Variance, slope = passage.Slope;
        double distance = passage.Up + passage.Down, miss = passage.Up - passage.Down - mean;
        double exponent = -step.Interest - (((miss * miss) + (4 * passage.Up * passage.Down)) / (2 * variance));
        double common = Math.Exp(exponent), rootSquared = (mean * mean) + (2 * step.Interest * variance);
        Jet terms = rootSquared >= 0 ? RealRoots(passage, Math.Sqrt(rootSquared), common) : ImaginaryRoots(passage, Math.Sqrt(-rootSquared), common);
        if (common == 0)
        {
            return terms;
        }

        double density = common * Normal.InverseRootTwoPi / step.Deviation;
        return terms + new Jet(
            0,
            -2 * slope * density,
            2 * density * (distance + (2 * slope * mean)) / variance,
            Jet.Ulp * ((2 * Math.Abs(exponent) * Math.Min(common, Math.Abs(terms.Value))) + (4 * density * (distance + step.MeanTerms))));
    }

    private Jet RealRoots(in Passage passage, double root, double common)
    {
        double distance = passage.Up + passage.Down, drift = Math.Abs(step.Mean);
        double fast = (root + drift) / step.Variance, slow = step.Interest == 0 ? 0 : 2 * step.Interest / (root + drift);
        double early = common * Normal.ScaledTail(Math.Abs(distance - root) / step.Deviation), late = common * Normal.ScaledTail((distance + root) / step.Deviation);
        double error = 4 * (early + late);
        if (distance < root)
        {
            double against = 2 * (step.Mean > 0 ? passage.Down : passage.Up) / step.Variance, perpetual = Math.Exp((-slow * distance) - (against * drift));
            error += perpetual * (2 + (4 * Math.Abs(slow) * distance) + (2 * against * step.MeanTerms));
            error += perpetual * Math.Abs(slow) * distance * step.MeanTerms / root;
            early = perpetual - early;
        }

        // The rates at which the two terms grow with the start: (-mean -+ slope * root) / variance, free of cancellation.
        bool along = passage.Slope * step.Mean < 0;
        double earlyRate = -passage.Slope * (along ? slow : fast), lateRate = passage.Slope * (along ? fast : slow);
        return new(early + late, (earlyRate * early) + (lateRate * late), (earlyRate * earlyRate * early) + (lateRate * lateRate * late), Jet.Ulp * error);
    }

    /// <summary>A negative rate can make the two terms conjugate. The scaled tail is then continued off the real line by its Taylor series.</summary>
    private Jet ImaginaryRoots(in Passage passage, double root, double common)
    {
        double a = (passage.Up + passage.Down) / step.Deviation, b = root / step.Deviation;
        if (common == 0)
        {
            return default;
        }

        // The tail T obeys T' = a T - pdf(0), which gives each term from the two before.
        double previous = Normal.ScaledTail(a), current = b * ((a * previous) - Normal.InverseRootTwoPi);
        Complex tail = previous, turn = Complex.ImaginaryOne;
        for (int n = 2; n < 2000 && Math.Abs(previous) + Math.Abs(current) > 1e-19; n++)
        {
            tail += turn * current;
            (previous, current, turn) = (current, b * ((a * current) + (b * previous)) / n, turn * Complex.ImaginaryOne);
        }

        Complex both = 2 * common * tail, rate = new Complex(-step.Mean, passage.Slope * root) / step.Variance;
        return new(both.Real, (rate * both).Real, (rate * rate * both).Real, 8 * Jet.Ulp * common * Math.Exp((a * b) + (b * b / 2)));
    }
}
