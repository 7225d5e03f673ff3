using PdeBinaries.Cli.Records;

namespace PdeBinaries.Cli.Books.Names;

/// <summary>
/// The names that desks and vendors give the fields. A heading matches one if it has the same words in any order,
/// however they are abbreviated, and with or without a unit or a word such as "level".
/// </summary>
internal static class UsualNames
{
    /// <summary>On each line, a field and some of its names.</summary>
    private const string Usual = """
        id: contract symbol, option symbol
        product: product name
        quote: price, option price, premium, option premium, mid, mid price, mark, mark price, quoted price
        valuation_date: valuation, today, as at, cob date, evaluation date, eval date, valuation time
        day_count: day count basis, dcc
        spot: underlying level, underlying spot, underlying last, stock price, asset price, share price, fx spot
        spot: index level
        rate: rd, r dom, r d, rfr, risk free interest rate, domestic interest rate, discount rate, funding rate
        rate: quote currency rate, term currency rate, domestic currency rate, currency 2 rate
        vol: iv, black vol
        yield: rf, r f, r for, r foreign, for rate, foreign interest rate, foreign yield, foreign risk free rate, dy
        yield: foreign currency rate, base currency rate, currency 1 rate, asset yield, underlying yield, lease rate
        yield: convenience yield, r base
        strike: strike rate
        exercise: amer eur, am eur, a e
        barrier_type: barrier kind, knock style
        barrier: barrier value, trigger level, trigger price, knock level
        lower_barrier: barrier low, down barrier level
        upper_barrier: barrier high, up barrier level
        rebate: rebate value, cash rebate, knock out rebate, knock in rebate, barrier rebate
        barrier_start: window start, barrier window start, monitoring start, window start date
        barrier_end: window end, barrier window end, monitoring end, window end date
        monitoring_dates: monitoring, monitoring frequency, monitoring schedule, barrier monitoring, barrier dates
        monitoring_dates: barrier frequency, barrier monitoring dates, barrier monitoring frequency
        type: cp, pc, c p, cp flag, call put flag, call or put, right, option right
        cash: payoff amount, pay amount, payment amount, cash payout, cash payoff, digital payout, binary payout
        cash: payout value, digital amount, binary amount
        strike: exercise price
        exercise: ex style, ex type, exercise kind, exercise feature, exercise right, american european, amer euro
        exercise_dates: exercise schedule, exercise frequency, bermudan dates
        paid: pay at, paid at, payment timing, payout timing, pay timing
        fixing_dates: fixing schedule, fixing frequency, averaging dates
        exercise_start: exercise start date, first exercise date, exercise from
        lower_rebate: rebate low, down rebate
        upper_rebate: rebate high, up rebate
        dividend_fractions: proportional dividends
        weights: basket weights
        barrier_direction: up down, up or down, barrier side, barrier dir, knock direction
        knock: knock type, in out, in or out, knock in out, knock in knock out, barrier effect
        knock_out_level: knock out barrier, knock out price, out barrier
        knock_in_level: knock in barrier, knock in price, in barrier
        direction: l s, trade side, our side, bought sold, buy sell flag, buy sell ind, buy sell indicator
        direction: buy sell, long short, b s, bs, buy or sell, trade direction
        expiry_time: cut time, cut off time
        touched: barrier touched, barrier hit, barrier breached, barrier status, is touched, knocked, triggered
        touched: knocked out, knocked in, knock out status, knock in status, knock status
        """;

    /// <summary>The same, for names that give way to any of those.</summary>
    private const string Loose = """
        quote: last, last price, last sale, last trade price, ltp, close, close price, settle, settlement price
        spot: s, s 0
        strike: k
        expiry: t, tenor, tte, ttm, time to expiry
        pays: payoff type, payout type, digital type, binary type
        underlying: ticker, symbol, pair, currency pair, asset, stock, ric, underlying symbol, underlying ticker
        underlying: underlying name, underlying id, underlying asset
        quantity: nominal, position, size, position size, units, lots, contracts, shares, number of contracts
        quantity: trade quantity, net position, position quantity, face amount
        direction: side, dir, sign
        touched: breached, hit
        """;

    private const string DaysToExpiry = "dte";

    /// <summary>Words that add nothing to the name of a number or a date.</summary>
    private static readonly string[] IdleWords =
    [
        "option",
        "market",
        "continuous",
        "annual",
        "the",
        "to",
        "in",
        "years",
    ];

    private static readonly Dictionary<string, (Field Field, Standing Standing)> Names = IndexNames();

    /// <summary>Every word of a name.</summary>
    public static IEnumerable<string> Words =>
        Names.Keys.SelectMany(key => key.Split(' ')).Concat(IdleWords).Concat(["amount", "level", "price"]);

    /// <summary>What a heading's words name; null if nothing.</summary>
    public static Heading? Find(string text, string[] words)
    {
        if (words is [DaysToExpiry])
        {
            return Create(text, (Field.Expiry, Standing.Loose), Unit.Days);
        }

        // A dividend in percent is a yield.
        if (words is ["dividend"] && Units.HasPercentSign(text))
        {
            return Create(text, (Field.Yield, Standing.Usual), Unit.Percent);
        }

        if (Names.TryGetValue(Key(words), out var exact))
        {
            bool saysPercent = Units.HasPercentSign(text);
            Unit unit = saysPercent ? Unit.Percent : Unit.None;
            return unit.Fits(exact.Field.Info()) ? Create(text, exact, unit) : null;
        }

        // An "expiry month" is a part of a date, not a number of months.
        bool isPartOfDate = words.Intersect(["day", "week", "month"]).Any();
        return isPartOfDate || Units.SaysPence(text) ? null : FindAmongOtherWords(text, words);
    }

    /// <summary>A name with a unit, an idle word or a measure's word added to it.</summary>
    private static Heading? FindAmongOtherWords(string text, string[] words)
    {
        string[] unitWords = Array.FindAll(words, Units.IsUnit);
        string unitText = string.Join(' ', unitWords) + (Units.HasPercentSign(text) ? "%" : "");
        string[] naming = [.. words.Where(word => !Units.IsUnit(word) && !IdleWords.Contains(word))];
        foreach (string? measure in (string?[])[null, "level", "price", "amount"])
        {
            if (!Names.TryGetValue(Key(naming.Where(word => word != measure)), out var name))
            {
                continue;
            }

            // A "USD rate" may be either of a currency pair's two.
            FieldInfo field = name.Field.Info();
            bool currencyMatters = field.Kind == FieldKind.Rate && unitWords.Any(Units.IsCurrency);
            if (!currencyMatters && IsMeasuredBy(measure, field.Kind) && Units.Read(unitText, field) is { } unit)
            {
                // "Days to expiry" is often worked out from an expiry date beside it.
                bool isDerived = field.Kind == FieldKind.Date && unit != Unit.None;
                return Create(text, isDerived ? (name.Field, Standing.Loose) : name, unit);
            }
        }

        return null;
    }

    private static Heading Create(string text, (Field Field, Standing Standing) name, Unit unit) =>
        new(text)
        {
            Field = name.Field,
            Standing = name.Standing,
            Unit = unit,
        };

    /// <summary>A "strike price" is the strike, but a "cash price" is not the cash.</summary>
    private static bool IsMeasuredBy(string? measure, FieldKind kind) =>
        measure switch
        {
            "price" => kind == FieldKind.Price,
            "amount" => kind == FieldKind.Amount,
            _ => kind != FieldKind.Text,
        };

    private static string Key(IEnumerable<string> words) => string.Join(' ', words.Order(StringComparer.Ordinal));

    private static Dictionary<string, (Field, Standing)> IndexNames()
    {
        Dictionary<string, (Field, Standing)> names = [];
        foreach (FieldInfo field in Fields.All)
        {
            Add(field.Name, field.Field, Standing.Usual);
            foreach (string alias in field.Aliases.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            {
                Add(alias, field.Field, field.IsLater ? Standing.Loose : Standing.Usual);
            }
        }

        AddLines(Usual, Standing.Usual);
        AddLines(Loose, Standing.Loose);
        return names;

        void Add(string name, Field field, Standing standing) => names[Key(HeadingWords.Of(name))] = (field, standing);

        void AddLines(string lines, Standing standing)
        {
            foreach (string line in lines.Split('\n', StringSplitOptions.TrimEntries))
            {
                string[] sides = line.Split(": ");
                foreach (string name in sides[1].Split(", "))
                {
                    Add(name, Fields.Find(sides[0])!.Field, standing);
                }
            }
        }
    }
}
