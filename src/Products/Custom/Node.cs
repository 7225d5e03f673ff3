using System.Text.Json;
using PdeBinaries.Markets;
using static System.FormattableString;

namespace PdeBinaries.Products.Custom;

/// <summary>A value within a contract's JSON, which knows its path and so can say where it is wrong.</summary>
/// <param name="value">The value.</param>
/// <param name="parent">The object or list that holds it.</param>
/// <param name="step">What its own key or index adds to the path.</param>
internal sealed class Node(JsonElement value, Node? parent = null, string step = Node.RootName)
{
    public const string RootName = "terms";

    /// <summary>A longer path keeps this many steps at each end.</summary>
    private const int StepsShown = 16;

    private const int LongestQuoted = 40;

    private readonly Node? parent = parent;
    private readonly string step = step;

    public JsonValueKind Kind => value.ValueKind;

    /// <summary>Its text if it is a string, and else null.</summary>
    public string? Text => Kind == JsonValueKind.String ? Decoded(value.GetString) : null;

    /// <summary>An object's members in their order. A schedule reads them for each date, so they are kept.</summary>
    public OrderedDictionary<string, Node> Members => field ??= ReadMembers();

    public Node[] Items =>
        field ??=
            Kind == JsonValueKind.Array
                ? [.. value.EnumerateArray().Select((item, index) => new Node(item, this, Invariant($"[{index}]")))]
                : throw Fault($"must be a list, but is {Shown}");

    /// <summary>Its text as a message shows it.</summary>
    public string Shown =>
        Kind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",
            _ => Shortened(value.GetRawText()),
        };

    public double Number =>
        Kind == JsonValueKind.Number && value.TryGetDouble(out double number) && double.IsFinite(number)
            ? number
            : throw Fault($"must be a finite number, but is {Shown}");

    /// <summary>A member; null if it is missing or null.</summary>
    public Node? this[string key] =>
        Members.GetValueOrDefault(key) is { Kind: not JsonValueKind.Null } member ? member : null;

    public static string Quoted(string text) => $"'{Shortened(text)}'";

    public Node Required(string key) => this[key] ?? throw Fault($"needs the key '{key}'");

    /// <summary>A misspelt key would otherwise drop a term in silence.</summary>
    public Node WithOnly(params string[] keys)
    {
        foreach ((string key, Node member) in Members)
        {
            if (!keys.Contains(key) && !IsRemark(key))
            {
                throw member.Fault($"is no key of this part, which takes {string.Join(", ", keys)}");
            }
        }

        return this;
    }

    public InvalidInputException Fault(string reason)
    {
        List<string> steps = [];
        for (Node? node = this; node is not null; node = node.parent)
        {
            steps.Add(node.step);
        }

        steps.Reverse();
        int hidden = steps.Count - (2 * StepsShown);
        IEnumerable<string> shown =
            hidden > 1 ? [.. steps[..StepsShown], Invariant($".({hidden} more)"), .. steps[^StepsShown..]] : steps;
        return new(string.Concat(shown), reason);
    }

    /// <summary>Runs one of the library's checks, whose fault is then this value's.</summary>
    public T Checked<T>(Func<T> build)
    {
        try
        {
            return build();
        }
        catch (InvalidInputException fault) when (!fault.Field.StartsWith(RootName, StringComparison.Ordinal))
        {
            throw Fault(fault.Reason);
        }
    }

    private static bool IsRemark(string key) => key is "note" or "$schema";

    private static string Shortened(string text) => text.Length > LongestQuoted ? $"{text[..LongestQuoted]}..." : text;

    private string Decoded(Func<string?> read)
    {
        try
        {
            return read()!;
        }
        catch (InvalidOperationException)
        {
            throw Fault("has text that is not valid Unicode");
        }
    }

    private OrderedDictionary<string, Node> ReadMembers()
    {
        if (Kind != JsonValueKind.Object)
        {
            throw Fault($"must be an object, but is {Shown}");
        }

        OrderedDictionary<string, Node> members = [];
        foreach (JsonProperty member in value.EnumerateObject())
        {
            string key = Decoded(() => member.Name);
            var node = new Node(member.Value, this, $".{Shortened(key)}");
            if (!members.TryAdd(key, node))
            {
                throw node.Fault("is given twice");
            }
        }

        return members;
    }
}
