using PdeBinaries.Analytic.Multivariate;

namespace PdeBinaries.Products.Formulas.MBinaries;

/// <summary>The <see cref="MBinary"/> contract, Skipper and Buchen's (16): a portfolio of one.</summary>
internal sealed class SingleMBinaryFormula(MBinary binary, int assets) : BinaryPortfolio
{
    private const int MostQuickConditionsOnOneAsset = 2;
    private const int MostQuickConditionsOnSeveral = 6;

    public override double Power => binary.Powers.Sum(Math.Abs);

    public override string? Refusal
    {
        get
        {
            int factors = binary.Dates.Distinct().Count() * assets;
            if (MBinaryFormula.IsTooLarge(binary.Conditions.Length, factors, binaries: 1))
            {
                return "conditions: too many for the formula; "
                    + "method pde takes those that each look at one date, on up to two assets";
            }

            return null;
        }
    }

    public override bool IsQuick(Trade trade)
    {
        int mostConditions = trade.Market is null ? MostQuickConditionsOnSeveral : MostQuickConditionsOnOneAsset;
        return binary.Conditions.Length <= mostConditions;
    }

    protected override List<BinaryHolding> BuildHoldings()
    {
        var formula = new MBinaryFormula(
            ProductOf(binary.Powers),
            binary.Conditions.Select(ConditionOf),
            binary.Expiry
        );
        return [new(Quantity: 1, formula)];
    }

    private PowerCondition ConditionOf(double[] powers, int index) =>
        new(ProductOf(powers), binary.ConditionLevels[index], Above: binary.Sides[index] == Side.Above);

    private Observation[] ProductOf(double[] powers) =>
        [.. powers.Select((power, k) => new Observation(binary.Assets[k], binary.Dates[k], power))];
}
