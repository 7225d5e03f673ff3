using System.Globalization;
using System.Text;
using System.Text.Json;
using PdeBinaries.Products;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>
/// Seeded draws of one trade's terms. Each is noted under its field's name, so that a failure prints as flags for the
/// tool. The draws come from one stream, so a change in their order changes the trades that a seed gives.
/// </summary>
internal sealed class Draw
{
    /// <summary>2^64 over the golden ratio. Fibonacci hashing gives neighbouring trades unrelated streams.</summary>
    private const ulong HashMultiplier = 0x9E3779B97F4A7C15;

    private readonly Random random;
    private readonly StringBuilder flags = new();

    public Draw(int seed, int index)
    {
        ulong key = unchecked(((ulong)seed << 32) | (uint)index);
        random = new((int)(unchecked(key * HashMultiplier) >> 33));
        Spot = LogUniform(0.01, 50_000);
        Volatility = LogUniform(0.01, 1.5);
        Expiry = LogUniform(1 / 365.0, 30);
        Rate = Chance(0.05) ? 0 : Uniform(-0.02, 0.15);
        Yield = Chance(0.2) ? 0 : Uniform(-0.02, 0.15);
    }

    public double Spot { get; }

    public double Volatility { get; }

    public double Expiry { get; }

    public double Rate { get; }

    public double Yield { get; }

    /// <summary>The standard deviation of the log-price at expiry.</summary>
    public double Deviation => Volatility * Math.Sqrt(Expiry);

    /// <summary>How far the log of the forward moves by expiry, up or down.</summary>
    public double DriftDistance => Math.Abs(Rate - Yield) * Expiry;

    /// <summary>The terms noted so far, as flags for the tool.</summary>
    public string Flags => flags.ToString().TrimStart();

    public bool Chance(double probability) => random.NextDouble() < probability;

    public int Count(int least, int most) => random.Next(least, most + 1);

    public double Uniform(double low, double high) => low + ((high - low) * random.NextDouble());

    public double LogUniform(double low, double high) => Math.Exp(Uniform(Math.Log(low), Math.Log(high)));

    public T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>A log-distance from almost nothing to six standard deviations, or as far as the drift goes.</summary>
    public double Distance()
    {
        const double Farthest = 3;

        // The last factor keeps two capped distances from coinciding.
        return Math.Min(Farthest, UncappedDistance()) * Uniform(0.9, 1);
    }

    public double Above() => Spot * Math.Exp(Distance());

    public double Below() => Spot * Math.Exp(-Distance());

    /// <summary>A price on either side of the spot or, rarely, exactly on it.</summary>
    public double Level()
    {
        if (Chance(0.03))
        {
            return Spot;
        }

        return Chance(0.5) ? Above() : Below();
    }

    /// <summary>Increasing dates before expiry, of which some nearly coincide.</summary>
    public double[] Dates(int count)
    {
        double[] dates = [.. Enumerable.Range(0, count).Select(_ => Uniform(0.01, 0.98) * Expiry).Order()];
        for (int i = 1; i < count; i++)
        {
            if (Chance(0.1))
            {
                dates[i] = dates[i - 1] + ((dates[i] - dates[i - 1]) * LogUniform(1e-6, 1e-2));
            }
        }

        return dates;
    }

    public double Note(string field, double value)
    {
        AddFlag(field, Text(value));
        return value;
    }

    public double[] Note(string field, IEnumerable<double> values)
    {
        double[] list = [.. values];
        NoteRows(field, [list]);
        return list;
    }

    public void NoteRows(string field, double[][] rows) =>
        AddFlag(field, $"'{string.Join('/', rows.Select(row => string.Join('|', row.Select(Text))))}'");

    /// <summary>Notes a word, or an enum by its name in kebab-case.</summary>
    public T NoteWord<T>(string field, T word)
    {
        AddFlag(field, word is Enum ? JsonNamingPolicy.KebabCaseLower.ConvertName($"{word}") : $"{word}");
        return word;
    }

    /// <summary>Picks one of some words or enum values, and notes it.</summary>
    public T NoteChoice<T>(string field, params T[] choices) => NoteWord(field, Pick(choices));

    /// <summary>Draws a call or a put, and notes it.</summary>
    public OptionType NoteType(string field = "type") => NoteChoice(field, OptionType.Call, OptionType.Put);

    /// <summary>Draws a <see cref="Level"/>, and notes it.</summary>
    public double NoteLevel(string field) => Note(field, Level());

    /// <summary>Draws one date before expiry, and notes it.</summary>
    public double NoteDate(string field) => Note(field, Dates(1)[0]);

    /// <summary>Draws at least one and at most so many <see cref="Dates"/>, and notes them.</summary>
    public double[] NoteDates(string field, int most) => Note(field, Dates(Count(1, most)));

    public double NoteExpiry(string field = "expiry") => Note(field, Expiry);

    private static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private double UncappedDistance()
    {
        if (Chance(0.15))
        {
            return LogUniform(1e-7, 0.1) * Deviation;
        }

        if (Chance(0.1))
        {
            return Uniform(2.5, 6) * Deviation;
        }

        if (Chance(0.2))
        {
            return Uniform(0.1, 1.3) * (DriftDistance + Deviation);
        }

        return Uniform(0.1, 2.5) * Deviation;
    }

    private void AddFlag(string field, string text) => flags.Append(" --").Append(field).Append(' ').Append(text);
}
