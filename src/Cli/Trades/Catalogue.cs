using PdeBinaries.Cli.Records;
using static PdeBinaries.Cli.Trades.ContractReader;
using static PdeBinaries.Cli.Trades.PathReader;

namespace PdeBinaries.Cli.Trades;

/// <summary>The products that a record can name.</summary>
internal static class Catalogue
{
    private const string BarrierDates = "[barrier_start] [barrier_end] [monitoring_dates] [touched]";
    private const string BarrierTerms =
        "[barrier_type] [barrier] [lower_barrier] [upper_barrier] [rebate] [lower_rebate] [upper_rebate] [paid] "
        + $"[knock_out_until] {BarrierDates}";
    private const string OneAsset = "--spot 100 --rate 5% --vol 20%";
    private const string TwoAssets = "--spots \"100|95\" --rate 5% --vols \"20%|30%\" --correlations 0.4";

    public static Product[] Products { get; } =
    [
        new(
            "binary digital",
            ReadBinary,
            Summary: "cash or one share if the price is at or beyond the strike",
            Terms: $"type pays [cash] strike expiry [delivery] [exercise] [exercise_start] {BarrierTerms}",
            Example: "--type put --pays cash --strike 10 --expiry 1 --exercise american "
                + "--barrier-type up-out --barrier 15 --spot 10.5 --rate 5% --vol 10%"
        ),
        new(
            "vanilla",
            ReadVanilla,
            Summary: "a call or a put: European, American or Bermudan",
            Terms: $"type strike expiry [delivery] [exercise] [exercise_start] [exercise_dates] {BarrierTerms}",
            Example: $"--type put --strike 100 --expiry 1 --exercise american {OneAsset}"
        ),
        new(
            "one-touch",
            ReadOneTouch,
            Summary: "cash or one share if a barrier is touched",
            Terms: $"[lower_barrier] [upper_barrier] pays [cash] [paid] expiry [delivery] {BarrierDates}",
            Example: $"--upper-barrier 120 --pays cash --expiry 1 {OneAsset}"
        ),
        new(
            "no-touch",
            ReadNoTouch,
            Summary: "cash or one share at expiry if no barrier is touched",
            Terms: $"[lower_barrier] [upper_barrier] pays [cash] expiry [delivery] {BarrierDates}",
            Example: $"--lower-barrier 80 --upper-barrier 120 --pays cash --expiry 1 {OneAsset}"
        ),
        new(
            "higher-order-binary",
            ReadHigherOrderBinary,
            Summary: "pays if the price was on its side of a level at each of several dates",
            Terms: "dates levels sides pays [cash] [power] [strike]",
            Example: $"--dates \"0.5|1\" --levels \"95|105\" --sides \"above|above\" --pays cash {OneAsset}"
        ),
        new(
            "smooth-binary",
            ReadSmoothBinary,
            Summary: "a power of the price times a smoothed step at the strike",
            Terms: "power strike width expiry",
            Example: $"--power 1 --strike 100 --width 0.05 --expiry 1 {OneAsset}"
        ),
        new(
            "compound",
            ReadCompound,
            Summary: "an option on a European option",
            Terms: "type strike expiry underlying_type underlying_strike underlying_expiry",
            Example: "--type call --strike 5 --expiry 0.5 "
                + $"--underlying-type call --underlying-strike 100 --underlying-expiry 1 {OneAsset}"
        ),
        new(
            "chooser",
            ReadChooser,
            Summary: "the dearer of a call and a put, chosen on a date",
            Terms: "choice_date call_strike call_expiry put_strike put_expiry",
            Example: "--choice-date 0.25 --call-strike 105 --call-expiry 1 "
                + $"--put-strike 95 --put-expiry 0.75 {OneAsset}"
        ),
        new(
            "extendable extendible",
            ReadExtendable,
            Summary: "at each date: exercise, walk away, or pay a fee to go on",
            Terms: "type dates strikes [fees]",
            Example: $"--type call --dates \"0.5|1\" --strikes \"100|105\" --fees 1 {OneAsset}"
        ),
        new(
            "shout",
            ReadShout,
            Summary: "the best of the payoffs seen at the shout dates and at expiry",
            Terms: "type strike shout_dates [past_fixings] expiry",
            Example: $"--type call --strike 100 --shout-dates \"0.25|0.5\" --expiry 1 {OneAsset}"
        ),
        new(
            "protection",
            ReadProtection,
            Summary: "becomes a put if the price is low on a date, a call if it is high",
            Terms: "decision_date put_strike call_strike expiry",
            Example: $"--decision-date 0.5 --put-strike 95 --call-strike 105 --expiry 1 {OneAsset}"
        ),
        new(
            "reset",
            ReadReset,
            Summary: "a vanilla whose strike moves when a level is reached on a reset date",
            Terms: "type strike reset_dates levels strikes expiry",
            Example: "--type call --strike 100 --reset-dates \"0.25|0.5\" "
                + $"--levels \"90|80\" --strikes \"90|80\" --expiry 1 {OneAsset}"
        ),
        new(
            "asian",
            ReadAsian,
            Summary: "an option on an arithmetic or a geometric average",
            Terms: "type average [strike_type] [strike] fixing_dates [past_fixings] expiry "
                + "[delivery] [elapsed] [running_average]",
            Example: "--type call --average arithmetic --strike 100 "
                + $"--fixing-dates \"0.25|0.5|0.75|1\" --expiry 1 {OneAsset}"
        ),
        new(
            "lookback",
            ReadLookback,
            Summary: "an option on the highest or lowest of several fixings, or of all prices",
            Terms: "type [strike_type] [strike] fixing_dates [past_fixings] expiry [delivery]",
            Example: $"--type put --strike-type floating --fixing-dates \"0|0.5|1\" --expiry 1 {OneAsset}"
        ),
        new(
            "forward-start",
            ReadForwardStart,
            Summary: "a vanilla whose strike is set on a later date",
            Terms: "type start_date strike_ratio expiry",
            Example: $"--type call --start-date 0.25 --strike-ratio 1.05 --expiry 1 {OneAsset}"
        ),
        new(
            "savings-plan",
            ReadSavingsPlan,
            Summary: "a deposit that earns the better of two currencies' returns",
            Terms: "[initial_spot] [elapsed] expiry",
            Example: "--expiry 2 --spot 1.1 --rate 4% --yield 2% --vol 8%"
        ),
        new(
            "rainbow",
            ReadRainbow,
            Summary: "an option on the best or worst of several assets",
            Terms: "payoff [strike] expiry [exercise] [lower_barriers] [monitoring_dates] [touched]",
            Example: $"--payoff call-on-max --strike 100 --expiry 1 {TwoAssets}"
        )
        {
            TakesOneAsset = false,
            TakesSeveralAssets = true,
        },
        new(
            "basket",
            ReadBasket,
            Summary: "an option on a weighted sum of assets: also a spread or an exchange",
            Terms: "type weights strike expiry [exercise]",
            Example: $"--type call --weights \"1|-1\" --strike 5 --expiry 1 {TwoAssets}"
        )
        {
            TakesOneAsset = false,
            TakesSeveralAssets = true,
        },
        new(
            "m-binary",
            ReadMBinary,
            Summary: "a product of powers of observed prices, if conditions on other such products hold",
            Terms: "assets dates powers [conditions] [levels] [sides] expiry",
            Example: "--assets \"1|2\" --dates \"1|1\" --powers \"1|0\" --conditions \"1|-1/0|1\" "
                + $"--levels \"1|90\" --sides \"above|above\" --expiry 1 {TwoAssets}"
        )
        {
            TakesSeveralAssets = true,
        },
        new(
            "custom",
            ReadCustom,
            Summary: "a contract of your own, such as an autocallable, built from parts in JSON",
            Terms: "terms",
            Example: """--terms '{"at":1,"then":{"if":"above","level":90,"then":108,"else":{"pay":{"asset":1}}}}' """
                + OneAsset
        ),
    ];

    public static Vocabulary<Product> Names { get; } =
        new(Products, Array.ConvertAll(Products, product => product.Names));

    /// <summary>The product with a name or an alias, in any spelling; null if there is none.</summary>
    public static Product? Find(string name)
    {
        int index = Names.Find(name);
        return index < 0 ? null : Products[index];
    }
}
