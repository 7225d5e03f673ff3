using PdeBinaries.Solvers.Claims;

namespace PdeBinaries.Products.Formulas;

/// <summary>How far a claim can magnify the errors in the tables of its parts.</summary>
/// <param name="Units">The most units of any tabulated part that it can hold.</param>
/// <param name="CanBeNegative">Whether it has a short part.</param>
internal readonly record struct Exposure(double Units, bool CanBeNegative)
{
    public static Exposure Of(Claim claim) => new Walk().Of(claim, time: 0);

    /// <summary>The exposure of a claim that becomes either this one or another.</summary>
    private Exposure Or(Exposure other) => new(Math.Max(Units, other.Units), CanBeNegative || other.CanBeNegative);

    /// <summary>The exposure of a claim that has a table of its own, besides those of its parts.</summary>
    private Exposure WithOwnTable() => this with { Units = Math.Max(Units, 1) };

    /// <summary>An exposure does not depend on the time, so every part is looked up at the same one.</summary>
    private sealed class Walk : ClaimMemo<Exposure>
    {
        public override Exposure Visit(Payment payment, double time) =>
            new(Units: 0, CanBeNegative: Array.Exists(payment.Terms, term => term.Coefficient < 0));

        public override Exposure Visit(SmoothPayment payment, double time) => new(Units: 1, CanBeNegative: true);

        public override Exposure Visit(DelayedPayment payment, double time) => Of(payment.Amount, time);

        public override Exposure Visit(Portfolio portfolio, double time)
        {
            double units = 0;
            bool canBeNegative = false;
            foreach ((double quantity, Claim holding) in portfolio.Holdings)
            {
                Exposure part = Of(holding, time);
                units += Math.Abs(quantity) * part.Units;
                canBeNegative |= part.CanBeNegative || quantity < 0;
            }

            return new(units, canBeNegative);
        }

        /// <summary>It has no formula, and so no table.</summary>
        public override Exposure Visit(PowerUnits units, double time) => default;

        public override Exposure Visit(Choice choice, double time) =>
            Either(choice.First, choice.Second, time).WithOwnTable();

        public override Exposure Visit(Branch branch, double time) => Either(branch.Below, branch.Above, time);

        public override Exposure Visit(Period period, double time)
        {
            Exposure largest = default;
            foreach (Claim part in period.Parts)
            {
                largest = largest.Or(Of(part, time));
            }

            return largest.WithOwnTable();
        }

        private Exposure Either(Claim first, Claim second, double time) => Of(first, time).Or(Of(second, time));
    }
}
