using PdeBinaries.Cli.Records;
using PdeBinaries.Products;
using static PdeBinaries.Cli.Trades.ContractReader;

namespace PdeBinaries.Cli.Trades;

/// <summary>A named product.</summary>
/// <param name="Names">Its name, then its aliases.</param>
/// <param name="Read">Builds it from a record.</param>
/// <param name="Summary">What it pays.</param>
/// <param name="Terms">The fields of its contract; those in brackets are not always needed.</param>
/// <param name="Example">The flags of a trade, less the product's name.</param>
internal sealed record Product(string Names, Func<TradeFields, Contract> Read, string Summary, string Terms, string Example)
{
    public string Name => Names.Split(' ')[0];
}

/// <summary>The products that a record can name.</summary>
internal static class Catalogue
{
    private const string Barriers = "[barrier_type] [barrier] [lower_barrier] [upper_barrier] [rebate] [barrier_start] [barrier_end] [monitoring_dates]";
    private const string Flat = "--spot 100 --rate 5% --vol 20%";
    private const string Pair = "--spots \"100|95\" --rate 5% --vols \"20%|30%\" --correlations 0.4";

    public static Product[] Products { get; } =
    [
        new("binary digital", ReadBinary, "cash or one share if the price is at or beyond the strike", $"type pays [cash] strike expiry [exercise] {Barriers}",
            "--type put --pays cash --strike 10 --expiry 1 --exercise american --barrier-type up-out --barrier 15 --spot 10.5 --rate 5% --vol 10%"),
        new("vanilla", ReadVanilla, "a call or a put: European, American or Bermudan", $"type strike expiry [exercise] [exercise_dates] {Barriers}",
            $"--type put --strike 100 --expiry 1 --exercise american {Flat}"),
        new("one-touch", ReadOneTouch, "cash or one share if a barrier is touched", "[lower_barrier] [upper_barrier] pays [cash] [paid] expiry",
            $"--upper-barrier 120 --pays cash --expiry 1 {Flat}"),
        new("no-touch", ReadNoTouch, "cash or one share at expiry if no barrier is touched", "[lower_barrier] [upper_barrier] pays [cash] expiry",
            $"--lower-barrier 80 --upper-barrier 120 --pays cash --expiry 1 {Flat}"),
        new("higher-order-binary", ReadHigherOrderBinary, "pays if the price was on its side of a level at each of several dates", "dates levels sides pays [cash] [power] [strike]",
            $"--dates \"0.5|1\" --levels \"95|105\" --sides \"above|above\" --pays cash {Flat}"),
        new("smooth-binary", ReadSmoothBinary, "a power of the price times a smoothed step at the strike", "power strike width expiry",
            $"--power 1 --strike 100 --width 0.05 --expiry 1 {Flat}"),
        new("compound", ReadCompound, "an option on a European option", "type strike expiry underlying_type underlying_strike underlying_expiry",
            $"--type call --strike 5 --expiry 0.5 --underlying-type call --underlying-strike 100 --underlying-expiry 1 {Flat}"),
        new("chooser", ReadChooser, "the dearer of a call and a put, chosen on a date", "choice_date call_strike call_expiry put_strike put_expiry",
            $"--choice-date 0.25 --call-strike 105 --call-expiry 1 --put-strike 95 --put-expiry 0.75 {Flat}"),
        new("extendable extendible", ReadExtendable, "at each date: exercise, walk away, or pay a fee to go on", "type dates strikes fees",
            $"--type call --dates \"0.5|1\" --strikes \"100|105\" --fees 1 {Flat}"),
        new("shout", ReadShout, "the best of the payoffs seen at the shout dates and at expiry", "type strike shout_dates expiry",
            $"--type call --strike 100 --shout-dates \"0.25|0.5\" --expiry 1 {Flat}"),
        new("protection", ReadProtection, "becomes a put if the price is low on a date, a call if it is high", "decision_date put_strike call_strike expiry",
            $"--decision-date 0.5 --put-strike 95 --call-strike 105 --expiry 1 {Flat}"),
        new("reset", ReadReset, "a vanilla whose strike moves when a level is reached on a reset date", "type strike reset_dates levels strikes expiry",
            $"--type call --strike 100 --reset-dates \"0.25|0.5\" --levels \"90|80\" --strikes \"90|80\" --expiry 1 {Flat}"),
        new("asian", ReadAsian, "an option on a geometric average", "type average [strike_type] [strike] fixing_dates [past_fixings] expiry [elapsed] [running_average]",
            $"--type call --average geometric --strike 100 --fixing-dates \"0.25|0.5|0.75|1\" --expiry 1 {Flat}"),
        new("lookback", ReadLookback, "an option on the highest or lowest of several fixings", "type [strike_type] [strike] fixing_dates [past_fixings] expiry",
            $"--type put --strike-type floating --fixing-dates \"0|0.5|1\" --expiry 1 {Flat}"),
        new("savings-plan", ReadSavingsPlan, "a deposit that earns the better of two currencies' returns", "[initial_spot] [elapsed] expiry",
            "--expiry 2 --spot 1.1 --rate 4% --yield 2% --vol 8%"),
        new("rainbow", ReadRainbow, "an option on the best or worst of several assets", "payoff [strike] expiry [exercise] [lower_barriers] [monitoring_dates]",
            $"--payoff call-on-max --strike 100 --expiry 1 {Pair}"),
        new("m-binary", ReadMBinary, "a product of powers of observed prices, if conditions on other such products hold", "assets dates powers conditions levels sides expiry",
            $"--assets \"1|2\" --dates \"1|1\" --powers \"1|0\" --conditions \"1|-1/0|1\" --levels \"1|90\" --sides \"above|above\" --expiry 1 {Pair}"),
    ];

    public static Vocabulary<Product> Names { get; } = new(Products, Array.ConvertAll(Products, product => product.Names));
}
