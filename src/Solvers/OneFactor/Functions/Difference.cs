namespace PdeBinaries.Solvers.OneFactor;

/// <summary>One function less another, on the smooth piece of each that holds a point.</summary>
internal readonly struct Difference(SpotFunction first, SpotFunction second, double inside)
{
    private const int MostNewtonSteps = 60;

    // As shares of the first bracket: the narrowest bracket, and a Newton step whose square is smaller still.
    private const double NarrowestBracket = 1e-9;
    private const double LastNewtonStep = 1e-5;

    // A dip is followed at least this many halvings towards its bottom, and given up after the most.
    private const int LeastHalvings = 3;
    private const int MostHalvings = 20;

    /// <summary>The zero between two points, by Newton's method, kept inside its bracket by bisection.</summary>
    public double Zero(double from, double to, bool rises)
    {
        double low = from;
        double high = to;
        double x = (low + high) / 2;
        double width = to - from;
        for (int step = 0; step < MostNewtonSteps && high - low > NarrowestBracket * width; step++)
        {
            LocalValue gap = At(x);
            bool isPastZero = rises ? gap.Value > 0 : gap.Value < 0;
            if (isPastZero)
            {
                high = x;
            }
            else
            {
                low = x;
            }

            double next = x - (gap.Value / gap.Slope);
            if (Math.Abs(next - x) <= LastNewtonStep * width && next >= from && next <= to)
            {
                return next;
            }

            x = next > low && next < high ? next : (low + high) / 2;
        }

        // A zero on a sample may be on a break, which it must then share exactly.
        if (low == from)
        {
            return from;
        }

        return high == to ? to : x;
    }

    /// <summary>A point of the other sign between two that have the same sign, by bisection on the slope.</summary>
    public (double Position, double Gap)? Dip(double low, double high, int sign)
    {
        bool turnsBetween = sign * At(low).Slope < 0 && sign * At(high).Slope > 0;
        if (!turnsBetween)
        {
            return null;
        }

        for (int halving = 0; halving < MostHalvings; halving++)
        {
            double middle = (low + high) / 2;
            LocalValue gap = At(middle);
            if (sign * gap.Value < 0 && halving >= LeastHalvings)
            {
                return (middle, gap.Value);
            }

            if (sign * gap.Slope < 0)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return null;
    }

    private LocalValue At(double x) => first.At(x, inside) - second.At(x, inside);
}
