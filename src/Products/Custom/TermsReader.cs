using System.Runtime.CompilerServices;
using System.Text.Json;
using PdeBinaries.Markets;
using PdeBinaries.Solvers.Claims;
using static System.FormattableString;

namespace PdeBinaries.Products.Custom;

/// <summary>Builds a contract from its JSON, each kind of part by the library's own method of that name.</summary>
internal sealed partial class TermsReader(TermsCalendar? calendar)
{
    /// <summary>The most parts that are read, with a schedule's counted for each of its dates.</summary>
    private const int MostParts = 200_000;

    /// <summary>The most parts that may act at one moment.</summary>
    private const int MostAtOnce = 20_000;

    /// <summary>The keys that say what kind a part is.</summary>
    private static readonly string[] Kinds =
    [
        "pay",
        "at",
        "if",
        "max",
        "min",
        "sum",
        "times",
        "watch",
        "anytime",
        "let",
        "use",
        "each",
        "next",
    ];

    private readonly TermsClock clock = new(calendar);
    private int parts;

    public Contract Read(Node terms) =>
        terms.Kind == JsonValueKind.Null
            ? throw terms.Fault("must be a part, but is null")
            : Part(terms, Scope.Empty).Contract;

    private static BuiltPart Payment(Node node, Payoff amount) =>
        BuiltPart.Of(node.Checked(() => Contract.Pay(amount)), []);

    private static BuiltPart Cash(Node node, Scope scope) =>
        Payment(node, node.Checked(() => Payoff.Cash(scope.Number(node))));

    private static BuiltPart Pay(Node node, Scope scope)
    {
        Node amount = node.WithOnly("pay").Required("pay");
        if (amount.Kind != JsonValueKind.Object || amount["first"] is not null)
        {
            return Cash(amount, scope);
        }

        double Of(string key, double otherwise) => amount[key] is { } given ? scope.Number(given) : otherwise;

        amount.WithOnly("cash", "asset", "power");
        if (amount["asset"] is null)
        {
            return amount["power"] is { } power
                ? throw power.Fault("needs asset, the units that are paid")
                : Cash(amount.Required("cash"), scope);
        }

        Payoff shares = amount.Checked(() => Of("asset", 0) * Payoff.Power(Of("power", 1)));
        return Payment(
            amount,
            amount["cash"] is null ? shares : amount.Checked(() => shares + Payoff.Cash(Of("cash", 0)))
        );
    }

    private static double Level(Node level, Scope scope) =>
        level.Checked(() => Require.Positive(scope.Number(level), "level"));

    private static BuiltPart Named(Node node, Scope scope)
    {
        Node name = node.WithOnly("use").Required("use");
        return scope.Names.GetValueOrDefault(name.Text ?? "")
            ?? throw name.Fault($"{name.Shown} is not a name that a let has given before this place");
    }

    /// <summary>Checks that a part does nothing before the date on which it is acquired.</summary>
    private static BuiltPart From(double date, BuiltPart part, Node? node) =>
        part.FirstDate >= date
            ? part
            : throw node!.Fault(
                Invariant($"has a date ({part.FirstDate:G6} years) before it can be acquired ({date:G6})")
            );

    private static BuiltPart AtOnce(BuiltPart part, Node node) =>
        part.PaysAtOnce ? part : throw node.Fault("must pay at once, without waiting for a date");

    private static BuiltPart WithinLimits(BuiltPart part, Node node)
    {
        if (part.OnFirstDate.Parts > MostAtOnce)
        {
            throw node.Fault(Invariant($"has more than the limit of {MostAtOnce} parts that act at one moment"));
        }

        return part.OnFirstDate.Depth <= ContractTerms.MostDepth
            ? part
            : throw node.Fault(
                Invariant($"nests more than the limit of {ContractTerms.MostDepth} parts that act at one moment")
            );
    }

    private BuiltPart Part(Node? given, Scope scope)
    {
        if (given is null)
        {
            return BuiltPart.Nothing;
        }

        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            return DeepRecursion.OnFreshStack(() => Part(given, scope));
        }

        CountPart(given);
        Node node = scope.OfDate(given);
        BuiltPart part = node switch
        {
            { Kind: JsonValueKind.Null } => BuiltPart.Nothing,
            { Kind: JsonValueKind.Number } => Cash(node, scope),
            { Kind: JsonValueKind.Object } => OfObject(node, scope),
            { Text: "next" } => Next(node, state: null, scope),
            _ => throw node.Fault($"must be a number or an object, but is {node.Shown}"),
        };
        return WithinLimits(part, node);
    }

    private void CountPart(Node node)
    {
        parts++;
        if (parts > MostParts)
        {
            throw node.Fault(Invariant($"takes the terms beyond the limit of {MostParts} parts"));
        }
    }

    private BuiltPart OfObject(Node node, Scope scope)
    {
        // A schedule may have a watch of its own.
        string? kind = node["each"] is null ? Array.Find(Kinds, node.Members.ContainsKey) : "each";
        return kind switch
        {
            "pay" => Pay(node, scope),
            "at" => At(node.WithOnly("at", "then", "delivery"), scope),
            "if" => If(node.WithOnly("if", "level", "then", "else"), scope),
            "max" => Best(node.WithOnly("max").Required("max"), scope, Contract.Max),
            "min" => Best(node.WithOnly("min").Required("min"), scope, Contract.Min),
            "sum" => Sum(node.WithOnly("sum").Required("sum"), scope),
            "times" => Times(node.WithOnly("times", "of"), scope),
            "watch" => Watch(node.WithOnly("watch", "until", "touched", "untouched", "exercise"), scope),
            "anytime" => Anytime(node.WithOnly("anytime", "until", "else"), scope),
            "let" => Let(node.WithOnly("let", "in"), scope),
            "use" => Named(node, scope),
            "each" => Each(node, scope),
            "next" => Next(node, node.WithOnly("next").Required("next"), scope),
            _ when node["first"] is not null => Cash(node, scope),
            _ => throw node.Fault(NoKind(node)),
        };
    }

    private static string NoKind(Node node)
    {
        string found =
            node.Members.Count == 0
                ? "no key"
                : string.Join(", ", node.Members.Keys.Take(Kinds.Length).Select(Node.Quoted));
        return $"needs one of the keys {string.Join(", ", Kinds)}, but has {found}";
    }

    /// <summary>
    /// A date that must be still to come. In a part that has passed, it is 0 just if it has passed too.
    /// </summary>
    private double Date(Node date, Scope scope)
    {
        double years = clock.Years(scope.OfDate(date));
        if (scope.HasPassed)
        {
            return years < 0 ? 0 : Math.Max(years, double.Epsilon);
        }

        return years >= 0
            ? years
            : throw date.Fault("has passed; what happened then decides the contract, so enter what it has become");
    }

    private BuiltPart At(Node node, Scope scope)
    {
        Node? content = node["then"];
        BuiltPart then = Part(content, scope);
        bool opensWindow = then.Contract.Claim is Period { IsFree: false } && node["delivery"] is null;
        if (opensWindow && clock.Years(scope.OfDate(node.Required("at"))) < 0)
        {
            return then;
        }

        double date = Date(node.Required("at"), scope);
        Contract waiting = node["delivery"] is { } delivery
            ? delivery.Checked(() => Contract.Delivered(date, AtOnce(then, content!).Contract, Date(delivery, scope)))
            : Contract.At(date, From(date, then, content).Contract);
        return BuiltPart.Of(waiting, [], then);
    }

    private BuiltPart If(Node node, Scope scope)
    {
        Node side = node.Required("if");
        Side chosen = side.Text switch
        {
            "above" => Side.Above,
            "below" => Side.Below,
            _ => throw side.Fault($"must be \"above\" or \"below\", but is {side.Shown}"),
        };
        double level = Level(node.Required("level"), scope);
        BuiltPart then = Part(node["then"], scope);
        BuiltPart otherwise = Part(node["else"], scope);
        return BuiltPart.Of(Contract.If(chosen, level, then.Contract, otherwise.Contract), [then, otherwise]);
    }

    /// <summary>What pays at once goes first, which makes taking it an early exercise to the studies.</summary>
    private BuiltPart Best(Node list, Scope scope, Func<Contract, Contract, Contract> better)
    {
        BuiltPart[] all = [.. list.Items.Select(item => Part(item, scope)).OrderBy(part => part.PaysAtOnce)];
        return all.Length >= 2
            ? all.Aggregate(
                (rest, part) => WithinLimits(BuiltPart.Of(better(part.Contract, rest.Contract), [part, rest]), list)
            )
            : throw list.Fault("needs at least two parts");
    }

    private BuiltPart Sum(Node list, Scope scope)
    {
        BuiltPart[] all = Array.ConvertAll(list.Items, item => Part(item, scope));
        if (scope.HasPassed)
        {
            RequireNothingOwed(list, all);
        }

        return all.Length == 0
            ? BuiltPart.Nothing
            : BuiltPart.Of(Contract.Sum(Array.ConvertAll(all, part => part.Contract)), all);
    }

    private BuiltPart Times(Node node, Scope scope)
    {
        Node quantity = node.Required("times");
        BuiltPart unit = Part(node.Required("of"), scope);
        return BuiltPart.Of(quantity.Checked(() => scope.Number(quantity) * unit.Contract), [unit]);
    }

    private BuiltPart Watch(Node node, Scope scope)
    {
        double until = Date(node.Required("until"), scope);
        BuiltPart untouched = From(until, Part(node["untouched"], scope), node["untouched"]);
        return Watching(node, until, untouched, scope);
    }

    /// <summary>Watches the levels of an object until a date, with its own touched and exercise.</summary>
    private BuiltPart Watching(Node node, double until, BuiltPart untouched, Scope scope)
    {
        Node levels = node.Required("watch").WithOnly("lower", "upper");
        double? lower = levels["lower"] is { } low ? Level(low, scope) : null;
        double? upper = levels["upper"] is { } high ? Level(high, scope) : null;
        if ((lower ?? upper) is null || lower >= upper)
        {
            throw levels.Fault("needs lower, upper, or both with upper the higher");
        }

        BuiltPart touched = From(until, Part(node["touched"], scope), node["touched"]);
        BuiltPart? exercise = node["exercise"] is { } right ? AtOnce(Part(right, scope), right) : null;
        Contract watch = Contract.Watch(lower, upper, until, touched.Contract, untouched.Contract, exercise?.Contract);

        // Each level delivers it, so it is looked at once for each.
        BuiltPart[] delivered = lower is null || upper is null ? [touched] : [touched, touched];
        return BuiltPart.Of(watch, [.. delivered, exercise ?? BuiltPart.Nothing], untouched);
    }

    private BuiltPart Anytime(Node node, Scope scope)
    {
        double until = Date(node.Required("until"), scope);
        BuiltPart exercise = AtOnce(Part(node.Required("anytime"), scope), node.Required("anytime"));
        BuiltPart otherwise = From(until, Part(node["else"], scope), node["else"]);
        return BuiltPart.Of(Contract.Anytime(until, exercise.Contract, otherwise.Contract), [exercise], otherwise);
    }

    /// <summary>Each name is built once, and may use those before it, so no part can contain itself.</summary>
    private BuiltPart Let(Node node, Scope scope)
    {
        foreach ((string name, Node definition) in node.Required("let").Members)
        {
            scope = scope with { Names = scope.Names.SetItem(name, Part(definition, scope)) };
        }

        return Part(node.Required("in"), scope);
    }
}
