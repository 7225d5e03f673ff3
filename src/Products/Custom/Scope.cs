using System.Collections.Immutable;
using System.Text.Json;
using static System.FormattableString;

namespace PdeBinaries.Products.Custom;

/// <summary>
/// What the words in a part mean where it stands: its names, and its place in the innermost schedule.
/// </summary>
internal sealed record Scope(ImmutableDictionary<string, BuiltPart> Names)
{
    public static Scope Empty { get; } = new(ImmutableDictionary<string, BuiltPart>.Empty);

    /// <summary>The index of the schedule's date that is being read, and how many it has; null outside one.</summary>
    public (int Index, int Count)? Date { get; init; }

    /// <summary>The rest of the schedule in a named state, or in the same one; null where nothing follows.</summary>
    public Func<Node?, BuiltPart>? Next { get; init; }

    /// <summary>
    /// Whether the schedule's date has passed, so that its parts are read only for what they still owe.
    /// </summary>
    public bool HasPassed { get; init; }

    /// <summary>Within a schedule, a list stands for its item of each date.</summary>
    public Node OfDate(Node value)
    {
        if (value.Kind != JsonValueKind.Array)
        {
            return value;
        }

        (int index, int count) = Date
            ?? throw value.Fault("may be a list only within each, where it has an item for each date");
        return value.Items.Length == count
            ? value.Items[index]
            : throw value.Fault(Invariant($"has {value.Items.Length} items but needs {count}, one for each date"));
    }

    /// <summary>A number, a list of them, or one that grows by a step with each date.</summary>
    public double Number(Node given)
    {
        Node value = OfDate(given);
        if (value.Kind != JsonValueKind.Object || value["first"] is not { } first)
        {
            return value.Number;
        }

        (int index, _) = Date ?? throw value.Fault("may have a step only within each");
        return first.Number + (index * value.WithOnly("first", "step").Required("step").Number);
    }
}
