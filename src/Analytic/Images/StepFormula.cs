using PdeBinaries.Analytic.Piecewise;

namespace PdeBinaries.Analytic.Images;

/// <summary>
/// The value at the start of one step of what is paid during it or at its end, by the method of images. The step
/// needs some variance, and barriers need constant coefficients over it.
/// </summary>
internal sealed class StepFormula(GaussianStep step)
{
    private readonly List<Term> terms = [];

    /// <summary>Pays an amount at the moment of the last of some touches.</summary>
    public void PayAtTouch(double amount, TouchSequence? touches)
    {
        if (touches is not null && amount != 0)
        {
            terms.Add(new(amount, touches, Interval.Line, Payoff: null));
        }
    }

    /// <summary>Pays at the end, to the paths that make some touches, if any, and then stay in a corridor.</summary>
    public void PayAtEnd(double quantity, TouchSequence? touches, Interval corridor, PiecewiseFunction payoff)
    {
        if (payoff == PiecewiseFunction.Zero)
        {
            return;
        }

        // The paths that stay inside are those that end inside, less those that first leave by either end.
        terms.Add(new(quantity, touches, corridor, payoff));
        if (TouchSequence.ToLower(touches, corridor) is { } lowerExit)
        {
            terms.Add(new(-quantity, lowerExit, corridor, payoff));
        }

        if (TouchSequence.ToUpper(touches, corridor) is { } upperExit)
        {
            terms.Add(new(-quantity, upperExit, corridor, payoff));
        }
    }

    /// <summary>The value at one log-price.</summary>
    public Jet At(double start)
    {
        Jet sum = default;
        foreach (Term term in terms)
        {
            sum += term.Quantity * UnitValue(term, start);
        }

        return sum;
    }

    /// <summary>The value at every reachable log-price within a corridor.</summary>
    public PiecewiseFunction Tabulate(ReachableRange reachable, Interval corridor) =>
        terms.Count == 0 ? PiecewiseFunction.Zero : Tabulation.Of(At, reachable, corridor, Details());

    private Jet UnitValue(in Term term, double start)
    {
        if (term.Payoff is null)
        {
            return term.Touches!.Sum(start, step, new CashAtPassage(step));
        }

        if (term.Touches is null)
        {
            return new TransitionDensity(step, start).Integrate(term.Payoff, term.Range);
        }

        var payoff = new PayoffAfterPassage(step, start, term.Touches.Level, term.Range, term.Payoff);
        return term.Touches.Sum(start, step, payoff);
    }

    /// <summary>The places where the value at the start of the step changes quickly.</summary>
    private List<BlurredDetail> Details()
    {
        List<BlurredDetail> details = [];
        double boundaryLayer = Math.Min(step.Deviation, 2 * step.Variance / Math.Abs(step.Mean));
        foreach (Term term in terms)
        {
            foreach (SmoothPiece piece in term.Payoff?.Pieces ?? [])
            {
                if (!piece.JoinsBelow && double.IsFinite(piece.Range.Lower))
                {
                    details.Add(SeenFromStart(Interval.Point(piece.Range.Lower), width: 0));
                }

                if (piece.Panel is { } panel)
                {
                    details.Add(SeenFromStart(piece.Range, panel.DetailWidth));
                }
            }

            // A barrier shows where the drift just reaches it, and in a layer beside it that a strong drift makes thin.
            for (TouchSequence? touch = term.Touches; touch is not null; touch = touch.Before)
            {
                var barrier = Interval.Point(touch.Level);
                details.Add(SeenFromStart(barrier, width: 0));
                details.Add(new(barrier, Width: 0, Blur: boundaryLayer));
            }
        }

        return details;
    }

    private BlurredDetail SeenFromStart(Interval atEnd, double width) =>
        new(atEnd.Shift(-step.Mean), width, step.Deviation);

    /// <summary>A payoff on a range at the end of the step; without a payoff, cash at the last touch.</summary>
    private readonly record struct Term(
        double Quantity,
        TouchSequence? Touches,
        Interval Range,
        PiecewiseFunction? Payoff
    );

    /// <summary>A payoff on a range at the end of the step, to the paths that have made a passage to a level.</summary>
    private readonly struct PayoffAfterPassage(
        GaussianStep step,
        double start,
        double level,
        Interval range,
        PiecewiseFunction payoff
    ) : IPassageValue
    {
        public Jet Of(in Passage passage)
        {
            Jet aboveLevel = default;
            if (range.Upper > level)
            {
                var density = TransitionDensity.After(step, start, passage, above: true);
                aboveLevel = density.Integrate(payoff, range.Intersect(Interval.Above(level)));
            }

            Jet belowLevel = default;
            if (range.Lower < level)
            {
                var density = TransitionDensity.After(step, start, passage, above: false);
                belowLevel = density.Integrate(payoff, range.Intersect(Interval.Below(level)));
            }

            return aboveLevel + belowLevel;
        }
    }
}
