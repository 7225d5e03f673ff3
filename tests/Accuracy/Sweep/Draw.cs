using System.Globalization;
using System.Text;

namespace PdeBinaries.Tests.Accuracy;

/// <summary>Seeded draws of one trade's terms. Each is noted under its field's name, so that a failure prints as flags for the tool.</summary>
internal sealed class Draw
{
    private readonly Random random;
    private readonly StringBuilder flags = new();

    public Draw(int seed, int index)
    {
        random = new(unchecked((int)(((ulong)seed << 32 | (uint)index) * 0x9E3779B97F4A7C15 >> 33)));
        (Spot, Volatility, Expiry) = (LogUniform(0.01, 50_000), LogUniform(0.01, 1.5), LogUniform(1 / 365.0, 30));
        (Rate, Yield) = (Chance(0.05) ? 0 : Uniform(-0.02, 0.15), Chance(0.2) ? 0 : Uniform(-0.02, 0.15));
    }

    public double Spot { get; }

    public double Volatility { get; }

    public double Expiry { get; }

    public double Rate { get; }

    public double Yield { get; }

    public double Deviation => Volatility * Math.Sqrt(Expiry);

    public string Flags => flags.ToString().TrimStart();

    public bool Chance(double probability) => random.NextDouble() < probability;

    public int Count(int least, int most) => random.Next(least, most + 1);

    public double Uniform(double low, double high) => low + ((high - low) * random.NextDouble());

    public double LogUniform(double low, double high) => Math.Exp(Uniform(Math.Log(low), Math.Log(high)));

    public T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    /// <summary>A log-distance from a hair to six standard deviations, or as far as the drift goes.</summary>
    public double Distance() => Math.Min(3, Chance(0.15) ? LogUniform(1e-7, 0.1) * Deviation
        : Chance(0.1) ? Uniform(2.5, 6) * Deviation
        : Chance(0.2) ? Uniform(0.1, 1.3) * (Math.Abs(Rate - Yield) * Expiry + Deviation)
        : Uniform(0.1, 2.5) * Deviation) * Uniform(0.9, 1);

    public double Above() => Spot * Math.Exp(Distance());

    public double Below() => Spot * Math.Exp(-Distance());

    public double Level() => Chance(0.03) ? Spot : Chance(0.5) ? Above() : Below();

    /// <summary>Increasing dates before expiry, of which some nearly coincide.</summary>
    public double[] Dates(int count)
    {
        double[] dates = [.. Enumerable.Range(0, count).Select(_ => Uniform(0.01, 0.98) * Expiry).Order()];
        for (int i = 1; i < count; i++)
        {
            dates[i] = Chance(0.1) ? dates[i - 1] + ((dates[i] - dates[i - 1]) * LogUniform(1e-6, 1e-2)) : dates[i];
        }

        return dates;
    }

    public double Note(string field, double value) => Noted(field, Text(value), value);

    public double[] Note(string field, IEnumerable<double> values)
    {
        double[] list = [.. values];
        return Noted(field, $"'{string.Join('|', list.Select(Text))}'", list);
    }

    /// <summary>Notes a word, or an enum by its name in kebab-case.</summary>
    public T Word<T>(string field, T word) =>
        Noted(field, string.Concat($"{word}".Select((letter, i) => $"{(i > 0 && char.IsUpper(letter) ? "-" : "")}{char.ToLowerInvariant(letter)}")), word);

    private static string Text(double value) => value.ToString("R", CultureInfo.InvariantCulture);

    private T Noted<T>(string field, string text, T value)
    {
        flags.Append(" --").Append(field).Append(' ').Append(text);
        return value;
    }
}
