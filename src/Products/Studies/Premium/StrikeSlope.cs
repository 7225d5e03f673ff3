using PdeBinaries.Markets;
using PdeBinaries.Solvers.OneFactor;
using Estimate = PdeBinaries.Analytic.Estimate;

namespace PdeBinaries.Products.Studies;

/// <summary>
/// The slope D of an American binary at its strike, on the side where the holder waits, from the finite-difference
/// solution. D grows like 1 / s in the root s of the remaining life, so it is s D that is tabulated, by Chebyshev panels.
/// </summary>
internal sealed class StrikeSlope
{
    private const int Nodes = 10, Deepest = 4;

    private readonly Option option;
    private readonly Market atStrike;
    private readonly double volatility, allowed, settled;
    private readonly List<(double From, double To, double[] Coefficients, double Error)> panels = [];

    /// <param name="option">A binary that is exercised at its strike, with at most a barrier on the other side.</param>
    /// <param name="market">A flat market.</param>
    /// <param name="allowed">The error allowed in a price.</param>
    public StrikeSlope(Option option, Market market, double allowed)
    {
        (this.option, atStrike, this.allowed) = (option, market.WithSpot(option.Strike), allowed);
        var law = new KilledLaw(market, null);
        volatility = law.Volatility;

        // The slope nears its perpetual value exponentially. Past this life it is there to rounding, and a solve would only cost more.
        settled = 40 / Math.Max((law.Drift * law.Drift / (2 * volatility * volatility)) + market.Rate.Forward(0), 0);

        // The slope turns where the noise reaches the barrier, and where the drift overtakes the noise.
        double gap = Math.Abs(Math.Log((option.Barrier?.Lower ?? option.Barrier?.Upper ?? 0) / option.Strike)), last = Math.Sqrt(option.Expiry);
        double first = Math.Max(Math.Min(gap / (3 * volatility), 2 * volatility / Math.Abs(law.Drift)), 1e-7 * last);
        for (double from = 0, to = first; from < last; (from, to) = (to, 3 * to))
        {
            to = 1.2 * to < last ? to : last;
            Tabulate(from, to, 0);
        }
    }

    /// <summary>The roots of remaining life at which the table's panels meet.</summary>
    public IEnumerable<double> Joints => panels.Skip(1).Select(panel => panel.From);

    /// <summary>D with some life remaining, by solves of its own. A grid's error bounds values only, so two grids give the slope's.</summary>
    public Estimate Solve(double life)
    {
        life = Math.Min(life, settled);
        double side = -option.Type.Sign(), deviation = volatility * Math.Sqrt(life);
        Option shorter = new Option(option.Type, option.Strike, life, option.BinaryPayoff).American();
        shorter = option.Barrier is { } barrier ? shorter.WithBarrier(BarrierTerms.At(barrier.Type, barrier.Lower ?? barrier.Upper!.Value, barrier.Rebate)) : shorter;
        var problem = new ClaimProblem(shorter.ClaimIn(atStrike), atStrike);

        // On the strike itself the option is already exercised, so the slope is read a hair inside.
        double hair = side * Math.Max(1e-13 * deviation, 1e-17), size = option.Size(option.Strike);
        LocalValue Within(double error) => new OneFactorSolver(problem, new(error, Low: Math.Min(hair, 2 * hair), High: Math.Max(hair, 2 * hair))).Solve().At(hair);
        double finest = Math.Clamp(allowed / 30, 2e-10 * size, 1e-7 * size);
        (LocalValue fine, LocalValue coarse) = (Within(finest), Within(10 * finest));
        return new(fine.Slope / option.Strike, (Math.Abs(fine.Slope - coarse.Slope) + (fine.Error * ((1 / deviation) + Math.Abs(fine.Slope / size)))) / option.Strike);
    }

    /// <summary>s D, from the table.</summary>
    public Estimate Scaled(double root)
    {
        int index = 0;
        while (index < panels.Count - 1 && root > panels[index].To)
        {
            index++;
        }

        (double from, double to, double[] coefficients, double error) = panels[index];
        double t = ((2 * root) - from - to) / (to - from), next = 0, afterNext = 0;
        for (int k = Nodes - 1; k > 0; k--)
        {
            (next, afterNext) = (coefficients[k] + (2 * t * next) - afterNext, next);
        }

        return new((coefficients[0] / 2) + (t * next) - afterNext, error);
    }

    private void Tabulate(double from, double to, int depth)
    {
        const double Lebesgue = 2.5;
        double[] coefficients = new double[Nodes];
        double noise = 0;
        for (int i = 0; i < Nodes; i++)
        {
            double angle = Math.PI * (i + 0.5) / Nodes, root = double.Lerp(from, to, (1 + Math.Cos(angle)) / 2);
            Estimate slope = Solve(root * root);
            noise = Math.Max(noise, root * slope.Error);
            for (int k = 0; k < Nodes; k++)
            {
                coefficients[k] += 2.0 / Nodes * root * slope.Value * Math.Cos(k * angle);
            }
        }

        // An error e in s D moves the local-time term by at most about volatility * strike * e.
        double tail = Math.Abs(coefficients[^1]) + Math.Abs(coefficients[^2]);
        if (tail > Math.Max(noise, 0.3 * allowed / (volatility * option.Strike)) && depth < Deepest)
        {
            Tabulate(from, (from + to) / 2, depth + 1);
            Tabulate((from + to) / 2, to, depth + 1);
        }
        else
        {
            panels.Add((from, to, coefficients, tail + (Lebesgue * noise)));
        }
    }
}
