using PdeBinaries.Analytic;
using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>The range of powers like which a claim can grow, the most units of any waiting claim that it can hold, and whether it has a short part.</summary>
internal readonly record struct Exposure(Interval Powers, double Units, bool CanBeNegative = false)
{
    public static Exposure Of(Claim claim) => new Walk().Of(claim, 0);

    private Exposure Or(Exposure other) =>
        new(new(Math.Min(Powers.Lower, other.Powers.Lower), Math.Max(Powers.Upper, other.Powers.Upper)), Math.Max(Units, other.Units), CanBeNegative || other.CanBeNegative);

    private sealed class Walk : ClaimMemo<Exposure>
    {
        protected override Exposure Compute(Claim claim, double time) => claim switch
        {
            Payment payment => payment.Terms.Aggregate(new Exposure(default, 0), (all, term) => all.Or(new(new(term.Power, term.Power), 0, term.Coefficient < 0))),
            SmoothPayment smooth => new Exposure(default, 1).Or(new(new(smooth.Power, smooth.Power), 0, CanBeNegative: true)),
            Portfolio portfolio => portfolio.Holdings.Aggregate(default(Exposure), (all, holding) => Add(all, holding.Quantity, Of(holding.Claim, 0))),
            Choice choice => Either(choice.First, choice.Second).Or(new(default, 1)),
            Branch branch => Either(branch.Below, branch.Above),
            Period period => Either(period.Then, period.Exercise).Or(Either(period.Lower?.Delivers, period.Upper?.Delivers)).Or(new(default, 1)),
            _ => default,
        };

        private static Exposure Add(Exposure all, double quantity, Exposure part) =>
            all.Or(part).Or(new(default, 0, quantity < 0)) with { Units = all.Units + (Math.Abs(quantity) * part.Units) };

        private Exposure Either(Claim? one, Claim? other) => Of(one ?? Payment.Nothing, 0).Or(Of(other ?? Payment.Nothing, 0));
    }
}
