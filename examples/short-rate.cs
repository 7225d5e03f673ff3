#:project ../src/Products/PdeBinaries.Products.csproj
#:property PublishAot=false

// A model that is not Black-Scholes: a bond under the short rate of Cox, Ingersoll and Ross (1985),
// dr = Speed (Mean - r) dt + Volatility sqrt(r) dW.
using PdeBinaries.Solvers;

const double Speed = 0.5;
const double Mean = 0.04;
const double Volatility = 0.15;
const double RateToday = 0.03;
const double Maturity = 5;

var shortRate = new ParabolicOperator(
    diffusion: r => Volatility * Volatility * r / 2,
    drift: r => Speed * (Mean - r),
    rate: r => r
);

// At a rate of 0 there is no diffusion, so the linear condition there is the equation itself.
BackwardProblem bond = new BackwardProblem(shortRate, Maturity, terminal: _ => 1)
    .WithLowerBoundary(0, Boundary.Linear)
    .WithUpperBoundary(1, Boundary.Linear);
Console.WriteLine($"bond: {bond.Solve(tolerance: 1e-7).At(RateToday)}"); // 0.8368481

// The model has a closed form for this price.
double gamma = Math.Sqrt((Speed * Speed) + (2 * Volatility * Volatility));
double growth = Math.Exp(gamma * Maturity) - 1;
double denominator = ((gamma + Speed) * growth) + (2 * gamma);
double factor = 2 * gamma * Math.Exp((gamma + Speed) * Maturity / 2) / denominator;
double exact =
    Math.Pow(factor, 2 * Speed * Mean / (Volatility * Volatility)) * Math.Exp(-2 * growth / denominator * RateToday);
Console.WriteLine($"closed form: {exact:F9}"); // 0.8368481

// The holder may put it back at any time, for a price that accrues at 5% a year: an obstacle that moves.
BackwardSolution puttable = bond.WithObstacle((_, time) => Math.Exp(-0.05 * (Maturity - time))).Solve(tolerance: 1e-5);
Console.WriteLine($"puttable bond: {puttable.At(RateToday)}");
Console.WriteLine($"put today above a rate of: {puttable.FreeBoundaryAt(time: 0).Single()}");
