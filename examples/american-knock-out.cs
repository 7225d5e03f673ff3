#:project ../src/Products/PdeBinaries.Products.csproj
#:property PublishAot=false

// Gao and Wei's American knock-out binary put, from the solver's public parts. docs/tutorial.md explains each step.
using PdeBinaries.Markets;
using PdeBinaries.Solvers;

const double Spot = 10.5;
const double Strike = 10;
const double Barrier = 15;
var market = new Market(Spot, rate: 0.05, volatility: 0.1);
double logStrike = Math.Log(Strike);
double Payoff(double logSpot) => logSpot <= logStrike ? 1 : 0;

var problem = new BackwardProblem(BlackScholes.InLogSpot(market), expiry: 1, terminal: Payoff)
    .WithNodesAt(logStrike)
    .WithUpperBoundary(Math.Log(Barrier), Boundary.Value(0))
    .WithObstacle(Payoff);

BackwardSolution solution = problem.Solve(new CrankNicolson(), new Psor(), tolerance: 1e-6);
Console.WriteLine($"price: {solution.At(Math.Log(Spot))}"); // 0.479297

SolvedValue boundary = solution.FreeBoundaryAt(time: 0).Single();
Console.WriteLine($"exercised at or below: {Math.Exp(boundary.Value):F4}"); // 10.0000

// The grid is in the log of the price, so a slope in the price is its slope over the price.
double SlopeAtStrike(double time) => solution.SlopeAt(logStrike, time, fromAbove: true).Value / Strike;
Console.WriteLine($"V_x(0, K+): {SlopeAtStrike(0):F4}"); // -1.3656
Console.WriteLine($"V_x(0.75, K+): {SlopeAtStrike(0.75):F4}"); // -2.1057
