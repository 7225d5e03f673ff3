#:project ../src/Products/PdeBinaries.Products.csproj
#:property PublishAot=false

// A time scheme of your own, here the two-step backward difference, put through a convergence study.
using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

var market = new Market(spot: 100, rate: 0.05, volatility: 0.2);
var trade = new Trade(Vanilla.Call(strike: 100, expiry: 1).UpAndOut(130), market);
var options = new ConvergenceOptions { Schemes = [Scheme.CrankNicolson], OwnSchemes = [new Bdf2()] };
foreach (ConvergenceLadder ladder in ConvergenceStudy.Of(trade, options).Ladders)
{
    ConvergenceRung finest = ladder.Rungs[^1];
    Console.WriteLine($"{ladder.Name}: error {finest.Error:0.0e+0}, order {finest.Order:F2}"); // 2.00
}

// The same scheme solves a problem of your own to a tolerance.
var call = new BackwardProblem(BlackScholes.InLogSpot(market), expiry: 1, x => Math.Max(Math.Exp(x) - 100, 0));
Console.WriteLine($"call: {call.Solve(new Bdf2(), tolerance: 1e-5).At(Math.Log(100))}"); // 10.45058

/// <summary>For a step k, (I - 2k/3 A) u[n+1] = (4 u[n] - u[n-1]) / 3.</summary>
internal sealed class Bdf2 : TimeScheme
{
    public override void Step(DiscreteSystem system, TimeStep step)
    {
        Span<double> previous = system.Scratch(0);
        Span<double> rightSide = system.Scratch(1);
        ReadOnlySpan<double> current = system.Values;

        // The first step after a date has no step before it, so it is implicit Euler.
        bool isFirst = step.Index == 0;
        for (int node = 0; node < current.Length; node++)
        {
            rightSide[node] = isFirst ? current[node] : ((4 * current[node]) - previous[node]) / 3;
            previous[node] = current[node];
        }

        system.SolveImplicit(isFirst ? step.Length : 2 * step.Length / 3, rightSide, step.End);
    }
}
