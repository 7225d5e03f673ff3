#:project ../src/Products/PdeBinaries.Products.csproj
#:property PublishAot=false

// A Bermudan put as a chain of Black-Scholes problems. On each date a connecting condition gives the holder the choice.
using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

const double Strike = 105;
double[] exerciseDates = [0.25, 0.5, 0.75];
var market = new Market(spot: 100, rate: 0.05, volatility: 0.3, yield: 0.01);
double Payoff(double logSpot) => Math.Max(Strike - Math.Exp(logSpot), 0);

var problem = new BackwardProblem(BlackScholes.InLogSpot(market), expiry: 1, terminal: Payoff);
foreach (double date in exerciseDates)
{
    problem = problem.At(date, (logSpot, waiting) => Math.Max(waiting, Payoff(logSpot)));
}

BackwardSolution solution = problem.Solve(new CrankNicolson(), tolerance: 1e-5);
Console.WriteLine($"by connecting conditions: {solution.At(Math.Log(market.Spot))}"); // 12.74118

// The formula engine shares no numerics with the solver.
Option put = Vanilla.Put(Strike, expiry: 1).Bermudan(exerciseDates);
Console.WriteLine($"by formula: {Pricer.Price(put, market, new() { Method = PricingMethod.Analytic })}"); // 12.74118
