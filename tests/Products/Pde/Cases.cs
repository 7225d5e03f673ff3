using PdeBinaries.Markets;
using PdeBinaries.Products;
using PdeBinaries.Solvers;

namespace PdeBinaries.Tests.OneAsset;

/// <summary>What the tests of the one-asset PDE engine share.</summary>
internal static class Cases
{
    /// <summary>Black-Scholes for a one-year call or put: spot and strike 100, no rate, volatility 20%.</summary>
    public const double AtTheMoneyPrice = 7.965567455405804;

    public static readonly Market Usual = new(100, 0.05, 0.25, 0.01);

    public static readonly PricingOptions Pde = new() { Method = PricingMethod.Pde };

    public static readonly PricingOptions Analytic = new() { Method = PricingMethod.Analytic };

    public static readonly PricingOptions CrankNicolsonWithPsor = Pde with
    {
        Scheme = Scheme.CrankNicolson,
        Obstacle = ObstacleSolver.Psor,
        Tolerance = 1e-5,
    };

    public static PriceResult ByPde(Contract contract, Market market) => Pricer.Price(contract, market, Pde);

    public static PriceResult ByPde(Contract contract, Market market, double tolerance) =>
        Pricer.Price(contract, market, Pde with { Tolerance = tolerance });

    public static PriceResult ByFormula(Contract contract, Market market) => Pricer.Price(contract, market, Analytic);

    /// <summary>Both prices are ok, and their error bars overlap.</summary>
    public static void AssertAgree(PriceResult expected, PriceResult actual)
    {
        Assert.Equal((PriceStatus.Ok, PriceStatus.Ok), (expected.Status, actual.Status));
        Assert.Equal(expected.Value, actual.Value, expected.Error + actual.Error);
    }

    /// <summary>Each of the PDE's Greeks is within 0.1% of the formula's, plus some slack.</summary>
    public static void AssertGreeksAgree(Contract contract, Market market, Scheme scheme, double slack)
    {
        Greeks grid = Pricer.Price(contract, market, Pde with { Scheme = scheme, Greeks = true }).Greeks!;
        Greeks formula = Pricer.Price(contract, market, Analytic with { Greeks = true }).Greeks!;
        void AssertNear(double expected, double actual) =>
            Assert.Equal(expected, actual, (1e-3 * Math.Abs(expected)) + slack);

        AssertNear(formula.Delta, grid.Delta);
        AssertNear(formula.Gamma, grid.Gamma);
        AssertNear(formula.Theta, grid.Theta);
        AssertNear(formula.Vega, grid.Vega);
        AssertNear(formula.Rho, grid.Rho);
    }
}
