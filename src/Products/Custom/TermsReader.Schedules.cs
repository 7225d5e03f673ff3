namespace PdeBinaries.Products.Custom;

// A schedule does one thing on each of its dates. A note that remembers something, such as a knock-in or a missed
// coupon, has a state for each thing that it may remember.
internal sealed partial class TermsReader
{
    private static readonly string[] StateKeys = ["do", "last", "watch", "touched"];

    /// <summary>How often a part has gone on to the rest of its schedule.</summary>
    private int nexts;

    /// <summary>Builds every state from the last date back. Dates that have passed are left out.</summary>
    private BuiltPart Each(Node node, Scope scope)
    {
        double[] dates = clock.Dates(node.Required("each"));
        OrderedDictionary<string, Node> states = StatesOf(node);
        int passed = dates.Count(date => date < 0);
        if (passed == dates.Length)
        {
            return scope.HasPassed
                ? BuiltPart.Nothing
                : throw node.Required("each").Fault("have all passed, so the contract has ended");
        }

        if (passed > 0 && states.Count > 1 && node["state"] is null)
        {
            throw node.Fault("has dates that have passed, so it needs the key 'state' to say which it is in now");
        }

        for (int index = 0; index < passed; index++)
        {
            ReadPassedDate(states, scope with { Date = (index, dates.Length) });
        }

        // What comes after the last date belongs to any schedule around this one.
        Dictionary<string, BuiltPart> later = states.ToDictionary(
            state => state.Key,
            state => From(dates[^1], Part(state.Value["last"], scope), state.Value["last"])
        );
        int nextsBefore = nexts;
        for (int index = dates.Length - 1; index >= passed; index--)
        {
            later = StatesBefore(dates[index], states, later, scope with { Date = (index, dates.Length) });
        }

        if (nexts == nextsBefore && dates.Length - passed > 1)
        {
            throw node.Fault("has no \"next\" in its do, so it would end on its first date");
        }

        return node["state"] is { } start ? InState(start, later) : later[states.GetAt(0).Key];
    }

    private static OrderedDictionary<string, Node> StatesOf(Node node)
    {
        if (node["states"] is not { } named)
        {
            return new() { [""] = node.WithOnly(["each", .. StateKeys, "states"]) };
        }

        node.WithOnly("each", "states", "state");
        foreach (Node state in named.Members.Values)
        {
            state.WithOnly(StateKeys);
        }

        return named.Members.Count > 0 ? named.Members : throw named.Fault("needs at least one state");
    }

    private static BuiltPart InState(Node name, Dictionary<string, BuiltPart> states) =>
        states.GetValueOrDefault(name.Text ?? "")
        ?? throw name.Fault(
            $"{name.Shown} is not a state that can follow here; a touch leads only to one listed later"
        );

    /// <summary>What a passed date paid beside going on, such as a coupon, must not be due still.</summary>
    private static void RequireNothingOwed(Node sum, BuiltPart[] terms)
    {
        int owed = Array.FindIndex(terms, term => !term.LeadsOn && term.Contract.YearsOfInterest > 0);
        if (owed >= 0 && terms.Any(term => term.LeadsOn))
        {
            throw sum.Items[owed]
                .Fault(
                    "may still be owed from a date that has passed; drop that date, and add what is due beside the each"
                );
        }
    }

    private BuiltPart Next(Node node, Node? state, Scope scope)
    {
        nexts++;
        return scope.Next is { } next
            ? next(state)
            : throw node.Fault("next stands only in the do or the touched of an each");
    }

    private void ReadPassedDate(OrderedDictionary<string, Node> states, Scope scope)
    {
        Scope past = scope with { HasPassed = true, Next = _ => BuiltPart.Nothing with { LeadsOn = true } };
        foreach (Node state in states.Values)
        {
            Part(state.Required("do"), past);
        }
    }

    /// <summary>Each state while it waits for a date. The last is built first, since a touch may lead to it.</summary>
    private Dictionary<string, BuiltPart> StatesBefore(
        double date,
        OrderedDictionary<string, Node> states,
        Dictionary<string, BuiltPart> later,
        Scope scope
    )
    {
        Dictionary<string, BuiltPart> waiting = [];
        foreach ((string name, Node state) in states.Reverse())
        {
            Node action = state.Required("do");
            Scope onDate = scope with { Next = other => other is null ? later[name] : InState(other, later) };
            BuiltPart then = From(date, Part(action, onDate), action);
            if (state["watch"] is null)
            {
                waiting[name] = state["touched"] is { } touched
                    ? throw touched.Fault("needs watch, the levels that may be touched")
                    : WithinLimits(BuiltPart.Of(Contract.At(date, then.Contract), [], then), state);
                continue;
            }

            Scope onTouch = scope with
            {
                Next = other =>
                    InState(
                        other
                            ?? throw state
                                .Required("touched")
                                .Fault("must name the state that follows, as {\"next\": \"NAME\"}"),
                        waiting
                    ),
            };
            waiting[name] = WithinLimits(Watching(state, date, then, onTouch), state);
        }

        return waiting;
    }
}
