using System.Diagnostics;
using System.Text.Json.Nodes;
using PdeBinaries.Solvers.Claims;
using static System.FormattableString;

namespace PdeBinaries.Products.Custom;

/// <summary>Writes a claim as the JSON that <see cref="TermsReader"/> reads.</summary>
internal sealed class TermsWriter : IClaimVisitor<ValueTuple, JsonNode>
{
    private readonly Dictionary<Claim, string> names = [];

    public static string Write(Claim root)
    {
        var writer = new TermsWriter();
        JsonObject named = [];
        foreach (Claim piece in Outline.Pieces(root, standsAlone: _ => false).SkipLast(1))
        {
            string name = Invariant($"part{named.Count + 1}");
            named[name] = writer.Of(piece);
            writer.names[piece] = name;
        }

        JsonNode whole =
            named.Count == 0 ? writer.Of(root) : new JsonObject { ["let"] = named, ["in"] = writer.Of(root) };
        return whole.ToJsonString();
    }

    public JsonNode Visit(Payment payment, ValueTuple state)
    {
        double cash = payment.Terms.Where(term => term.Power == 0).Sum(term => term.Coefficient);
        JsonObject[] amounts = [.. payment.Terms.Where(term => term.Power != 0).Select(Shares)];
        if (amounts.Length == 0)
        {
            return cash;
        }

        if (cash != 0)
        {
            amounts[0]["cash"] = cash;
        }

        return Sum(amounts.Select(amount => new JsonObject { ["pay"] = amount }));
    }

    public JsonNode Visit(SmoothPayment payment, ValueTuple state) => throw new UnreachableException();

    public JsonNode Visit(PowerUnits units, ValueTuple state) => throw new UnreachableException();

    public JsonNode Visit(DelayedPayment payment, ValueTuple state) =>
        new JsonObject
        {
            ["at"] = payment.FixedOn,
            ["then"] = Of(payment.Amount),
            ["delivery"] = payment.PaidOn,
        };

    public JsonNode Visit(Portfolio portfolio, ValueTuple state)
    {
        JsonNode Holding((double Quantity, Claim Claim) held) =>
            held.Quantity == 1 ? Of(held.Claim) : new JsonObject { ["times"] = held.Quantity, ["of"] = Of(held.Claim) };

        return Outline.AsMin(portfolio) is { } both
            ? List("min", both.Select(Of))
            : Sum(portfolio.Holdings.Select(Holding));
    }

    public JsonNode Visit(Choice choice, ValueTuple state) => List("max", choice.Parts.Select(Of));

    public JsonNode Visit(Branch branch, ValueTuple state) =>
        branch.TieGoesAbove
            ? If("above", branch.Level, branch.Above, branch.Below)
            : If("below", branch.Level, branch.Below, branch.Above);

    public JsonNode Visit(Period period, ValueTuple state)
    {
        Claim atEnd = Outline.AtEnd(period);
        if (period.HasBarrier)
        {
            return Watch(period, atEnd);
        }

        if (period.Exercise is { } exercise)
        {
            return With(new() { ["anytime"] = Of(exercise), ["until"] = period.Until }, "else", atEnd);
        }

        return atEnd is DelayedPayment ? Of(atEnd) : With(new() { ["at"] = period.Until }, "then", atEnd);
    }

    private static JsonObject Shares(PowerTerm term) =>
        term.Power == 1
            ? new() { ["asset"] = term.Coefficient }
            : new() { ["asset"] = term.Coefficient, ["power"] = term.Power };

    private static JsonObject List(string key, IEnumerable<JsonNode> items) =>
        new() { [key] = new JsonArray([.. items]) };

    private static JsonNode Sum(IEnumerable<JsonNode> parts)
    {
        JsonNode[] all = [.. parts];
        return all is [var only] ? only : List("sum", all);
    }

    private JsonNode Of(Claim claim) =>
        names.TryGetValue(claim, out string? name) ? new JsonObject { ["use"] = name } : claim.Accept(this, default);

    /// <summary>Adds a branch, unless it is nothing.</summary>
    private JsonObject With(JsonObject part, string key, Claim? branch)
    {
        if (branch is not null && branch != Payment.Nothing)
        {
            part[key] = Of(branch);
        }

        return part;
    }

    private JsonObject If(string side, double level, Claim then, Claim otherwise) =>
        With(With(new() { ["if"] = side, ["level"] = level }, "then", then), "else", otherwise);

    private JsonObject Watch(Period period, Claim untouched)
    {
        JsonObject levels = [];
        if (period.Lower is { } lower)
        {
            levels["lower"] = lower.Level;
        }

        if (period.Upper is { } upper)
        {
            levels["upper"] = upper.Level;
        }

        JsonObject watch = new() { ["watch"] = levels, ["until"] = period.Until };
        if (Outline.HasOneDelivery(period))
        {
            With(watch, "touched", (period.Lower ?? period.Upper)!.Delivers);
        }
        else
        {
            watch["touched"] = If("below", period.Lower!.Level, period.Lower.Delivers, period.Upper!.Delivers);
        }

        return With(With(watch, "untouched", untouched), "exercise", period.Exercise);
    }
}
