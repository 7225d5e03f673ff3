using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Results;

/// <summary>What one trade adds to the totals.</summary>
/// <param name="Underlying">Its underlying; empty if it names none.</param>
/// <param name="Value">Its position's value and the error of that; null if it has none.</param>
/// <param name="IsOk">Whether its price met the tolerance.</param>
internal readonly record struct Holding(string Underlying, (double Amount, double Error)? Value, bool IsOk);

/// <summary>
/// The value of a book's positions, for each underlying and in all. Trades are added in the book's order, so that the
/// sums do not depend on the threads. A total says so if it leaves a trade out.
/// </summary>
internal sealed class Totals
{
    private const string Unnamed = "(none)";

    private readonly OrderedDictionary<string, Sum> byUnderlying = [];
    private readonly Sum all = new("total");

    public static string[] Headings { get; } = ["underlying", "status", "trades", "value", "error", "message"];

    public long Trades => all.Trades;

    public void Add(Holding holding)
    {
        all.Add(holding);
        string key = Spelling.Fold(holding.Underlying);
        if (byUnderlying.Count <= Limits.Underlyings && !byUnderlying.ContainsKey(key))
        {
            byUnderlying.Add(key, new(holding.Underlying.Length > 0 ? holding.Underlying : Unnamed));
        }

        byUnderlying.GetValueOrDefault(key)?.Add(holding);
    }

    /// <summary>
    /// A row for each underlying, unless there is only one or there are too many, and then the total.
    /// </summary>
    public IEnumerable<Cell[]> Rows(int mostUnderlyings = int.MaxValue)
    {
        bool hasSeveral = byUnderlying.Count > 1;
        bool listsThem = hasSeveral && byUnderlying.Count <= Math.Min(mostUnderlyings, Limits.Underlyings);
        IEnumerable<Sum> listed = listsThem ? byUnderlying.Values : [];
        return
        [
            .. listed.Select(sum => sum.Row(note: null)),
            all.Row(hasSeveral ? "if all are in one currency" : null),
        ];
    }

    private sealed class Sum(string name)
    {
        private double value;
        private double error;
        private long leftOut;
        private long inexact;

        public long Trades { get; private set; }

        public void Add(Holding holding)
        {
            Trades++;
            if (holding.Value is not { } held)
            {
                leftOut++;
                return;
            }

            // Each addition may round by half a unit in the last place.
            value += held.Amount;
            error += held.Error + ((Math.BitIncrement(Math.Abs(value)) - Math.Abs(value)) / 2);
            inexact += holding.IsOk ? 0 : 1;
        }

        public Cell[] Row(string? note)
        {
            string status = leftOut > 0 ? "partial" : (inexact > 0 ? "inexact" : "ok");
            string?[] notes = [leftOut > 0 ? $"leaves out {leftOut} of its trades" : null, note];
            bool hasValue = leftOut < Trades;
            return
            [
                name,
                status,
                Trades,
                hasValue ? Cell.Estimate(value, error) : Cell.Empty,
                hasValue ? Cell.Error(error) : Cell.Empty,
                string.Join("; ", notes.OfType<string>()),
            ];
        }
    }
}
