namespace PdeBinaries.Grids;

/// <summary>
/// Puts a function on a grid without knowing where it jumps or bends. Each node takes the function's mean under its hat
/// (the piecewise linear function that is 1 there), found by adaptive Simpson quadrature. That keeps the function's
/// area and centre of mass, so the error of the solve stays second order and regular wherever a break falls.
/// </summary>
internal readonly struct HatProjection(Func<double, double> function, double tolerance)
{
    /// <summary>A jump is closed in on to about 1e-12 of its cell.</summary>
    private const int MostHalvings = 40;

    private const double Rounding = 1e-13;

    /// <summary>A cell's ends are read this share of it inside, so that a jump on a node needs no search.</summary>
    private const double Inset = 1e-12;

    /// <summary>Writes the mean of every inner node.</summary>
    /// <returns>The number of times that the function was called.</returns>
    public int Sample(ReadOnlySpan<double> nodes, Span<double> values)
    {
        int calls = 0;
        double fromCellBelow = 0;
        for (int i = 0; i < nodes.Length - 1; i++)
        {
            var cell = new Cell(function, tolerance, nodes[i], nodes[i + 1] - nodes[i]);
            (double area, double moment) = cell.Integrate();
            if (i > 0)
            {
                values[i] = 2 * (fromCellBelow + (cell.Width * (area - moment))) / (nodes[i + 1] - nodes[i - 1]);
            }

            fromCellBelow = cell.Width * moment;
            calls += cell.Calls;
        }

        return calls;
    }

    /// <summary>One cell, in the share s of its width.</summary>
    private struct Cell(Func<double, double> function, double tolerance, double start, double width)
    {
        /// <summary>A function that is rough everywhere is given up on after this many calls in a cell.</summary>
        private const int MostCalls = 2000;

        public readonly double Width => width;

        public int Calls { get; private set; }

        /// <summary>The integrals of f and of s f.</summary>
        public (double Area, double Moment) Integrate() => Integrate(0, 1, At(Inset), At(0.5), At(1 - Inset), 0);

        private double At(double share)
        {
            Calls++;
            return function(start + (share * width));
        }

        private (double Area, double Moment) Integrate(
            double from,
            double to,
            double first,
            double middle,
            double last,
            int halvings
        )
        {
            double length = to - from;
            double centre = from + (length / 2);
            double early = At(from + (length / 4));
            double late = At(to - (length / 4));

            // The fourth difference is what Simpson's rule on the whole and on its halves disagree by.
            double roughness = Math.Abs(first - (4 * early) + (6 * middle) - (4 * late) + last);
            bool isSmooth = roughness * length <= tolerance || roughness <= Rounding * Math.Abs(middle);
            if (isSmooth || halvings == MostHalvings || Calls > MostCalls)
            {
                // Boole's rule.
                double area = length * ((7 * (first + last)) + (32 * (early + late)) + (12 * middle)) / 90;
                double aboutCentre = length * length * ((3.5 * (last - first)) + (8 * (late - early))) / 90;
                return (area, (centre * area) + aboutCentre);
            }

            (double Area, double Moment) lower = Integrate(from, centre, first, early, middle, halvings + 1);
            (double Area, double Moment) upper = Integrate(centre, to, middle, late, last, halvings + 1);
            return (lower.Area + upper.Area, lower.Moment + upper.Moment);
        }
    }
}
