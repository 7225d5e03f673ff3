namespace PdeBinaries.Cli.Records;

/// <summary>The table of fields, in the order of <see cref="Field"/>.</summary>
internal static class Fields
{
    private static readonly FieldInfo[] Table =
    [
        One(
            Field.Id,
            "id",
            FieldKind.Text,
            "any text, echoed in the result; the row number if left out",
            aliases: "trade_id trade_ref deal_id"
        ),
        One(
            Field.Product,
            "product",
            FieldKind.Text,
            "a name from the list that pdebin products shows",
            aliases: "product_type"
        ),
        One(
            Field.Quote,
            "quote",
            FieldKind.Amount,
            "a market price, from which to imply the volatility",
            aliases: "market_price"
        ),
        One(
            Field.ValuationDate,
            "valuation_date",
            FieldKind.Date,
            "today, with or without a time, so that times can be calendar dates",
            aliases: "val_date pricing_date as_of_date as_of"
        ),
        One(
            Field.DayCount,
            "day_count",
            FieldKind.Text,
            "act/365f (default), act/360, act/act or 30/360",
            aliases: "day_count_convention day_counter"
        ),
        One(
            Field.Spot,
            "spot",
            FieldKind.Price,
            "the asset's price today",
            aliases: "spot_price underlying_price spot_rate"
        ),
        One(
            Field.Rate,
            "rate",
            FieldKind.Rate,
            "the risk-free rate, as 0.05 or 5%",
            aliases: "r interest_rate risk_free_rate risk_free domestic_rate"
        ),
        One(
            Field.Vol,
            "vol",
            FieldKind.Volatility,
            "the volatility, as 0.2 or 20%",
            aliases: "volatility sigma implied_vol implied_volatility"
        ),
        One(
            Field.Yield,
            "yield",
            FieldKind.Rate,
            "the dividend yield or the foreign rate; default 0",
            aliases: "q dividend_yield div_yield foreign_rate yld div_rate dividend_rate"
        ),
        List(Field.RateDates, "rate_dates", FieldKind.Date, "the dates of rate_curve"),
        List(Field.RateCurve, "rate_curve", FieldKind.Rate, "zero rates, in place of rate"),
        List(Field.YieldDates, "yield_dates", FieldKind.Date, "the dates of yield_curve"),
        List(Field.YieldCurve, "yield_curve", FieldKind.Rate, "zero yields, in place of yield"),
        List(Field.VolDates, "vol_dates", FieldKind.Date, "the dates of vol_curve", aliases: "volatility_dates"),
        List(
            Field.VolCurve,
            "vol_curve",
            FieldKind.Volatility,
            "implied volatilities, in place of vol",
            aliases: "volatility_curve"
        ),
        List(
            Field.DividendDates,
            "dividend_dates",
            FieldKind.Date,
            "the ex-dates of dividends",
            aliases: "div_dates ex_dates"
        ),
        List(Field.DividendAmounts, "dividend_amounts", FieldKind.Price, "the cash dividends", aliases: "div_amounts"),
        One(Field.DividendModel, "dividend_model", FieldKind.Text, "spot (default) or escrowed", aliases: "div_model"),
        One(Field.CevBeta, "cev_beta", FieldKind.Number, "makes the local volatility vol * (X / spot)^(cev_beta - 1)"),
        Later(
            List(
                Field.DividendFractions,
                "dividend_fractions",
                FieldKind.Rate,
                "the fraction of the price that each dividend takes, before any cash"
            )
        ),
        Later(
            Field.QuantoRate,
            "quanto_rate",
            FieldKind.Rate,
            "the rate of the asset's own currency, if it is paid in another"
        ),
        Later(Field.QuantoVol, "quanto_vol", FieldKind.Volatility, "the volatility of the exchange rate"),
        Later(
            Field.QuantoCorrelation,
            "quanto_correlation",
            FieldKind.Correlation,
            "that of the asset with the price of its currency in the currency of payment"
        ),
        List(Field.Spots, "spots", FieldKind.Price, "each asset's price today"),
        List(Field.Vols, "vols", FieldKind.Volatility, "each asset's volatility", aliases: "volatilities"),
        List(Field.Yields, "yields", FieldKind.Rate, "each asset's yield; default 0", aliases: "dividend_yields"),
        Later(
            Matrix(
                Field.YieldCurves,
                "yield_curves",
                FieldKind.Rate,
                "a row of zero yields for each asset, in place of yields"
            )
        ),
        Later(
            Matrix(
                Field.VolCurves,
                "vol_curves",
                FieldKind.Volatility,
                "a row of implied volatilities for each asset, in place of vols"
            )
        ),
        List(
            Field.Correlations,
            "correlations",
            FieldKind.Correlation,
            "the upper triangle of the matrix, row by row",
            aliases: "correlation"
        ),
        One(
            Field.BarrierType,
            "barrier_type",
            FieldKind.Text,
            "up-out, up-in, down-out, down-in, double-out, double-in, cross-out, up-in-down-out or down-in-up-out"
        ),
        One(Field.Barrier, "barrier", FieldKind.Price, "a single barrier's level", aliases: "barrier_level"),
        One(
            Field.LowerBarrier,
            "lower_barrier",
            FieldKind.Price,
            "the lower level",
            aliases: "low_barrier barrier_lower"
        ),
        One(
            Field.UpperBarrier,
            "upper_barrier",
            FieldKind.Price,
            "the upper level",
            aliases: "high_barrier barrier_upper"
        ),
        One(
            Field.Rebate,
            "rebate",
            FieldKind.Amount,
            "cash paid at a knock-out, or at expiry if a knock-in never happens; default 0"
        ),
        One(
            Field.BarrierStart,
            "barrier_start",
            FieldKind.Date,
            "when the barrier comes alive; default today",
            aliases: "barrier_start_date"
        ),
        One(
            Field.BarrierEnd,
            "barrier_end",
            FieldKind.Date,
            "when the barrier lapses; default expiry",
            aliases: "barrier_end_date"
        ),
        List(
            Field.MonitoringDates,
            "monitoring_dates",
            FieldKind.Date,
            "the only dates on which the barrier is looked at"
        ),
        One(Field.Type, "type", FieldKind.Text, "call or put", aliases: "option_type call_put put_call"),
        One(Field.Pays, "pays", FieldKind.Text, "cash or asset; a higher-order binary may also pay power or gap"),
        One(
            Field.Cash,
            "cash",
            FieldKind.Amount,
            "the amount, if the trade pays cash; default 1",
            aliases: "cash_amount payout"
        ),
        One(Field.Strike, "strike", FieldKind.Price, "the strike", aliases: "strike_price"),
        One(
            Field.Expiry,
            "expiry",
            FieldKind.Date,
            "the last date",
            aliases: "expiry_date expiration expiration_date maturity maturity_date time_to_expiry"
        ),
        One(
            Field.Exercise,
            "exercise",
            FieldKind.Text,
            "european (default) or american; a vanilla may also be bermudan",
            aliases: "exercise_style exercise_type style option_style"
        ),
        List(Field.ExerciseDates, "exercise_dates", FieldKind.Date, "when a Bermudan may be exercised, besides expiry"),
        One(
            Field.Paid,
            "paid",
            FieldKind.Text,
            "when a one-touch or a knock-out's rebate pays: hit (default) or expiry"
        ),
        List(Field.Dates, "dates", FieldKind.Date, "the dates on which the price is looked at"),
        List(Field.Levels, "levels", FieldKind.Price, "the levels that the price is set against"),
        List(Field.Sides, "sides", FieldKind.Text, "above or below, for each level"),
        One(Field.Power, "power", FieldKind.Number, "the power of the price that is paid"),
        One(
            Field.Width,
            "width",
            FieldKind.Number,
            "the spread of the smoothed step, in log-price; negative turns it round"
        ),
        One(Field.UnderlyingType, "underlying_type", FieldKind.Text, "call or put: the option that is bought or sold"),
        One(Field.UnderlyingStrike, "underlying_strike", FieldKind.Price, "that option's strike"),
        One(Field.UnderlyingExpiry, "underlying_expiry", FieldKind.Date, "that option's expiry"),
        One(Field.ChoiceDate, "choice_date", FieldKind.Date, "when the holder chooses"),
        One(Field.CallStrike, "call_strike", FieldKind.Price, "the call's strike"),
        One(Field.CallExpiry, "call_expiry", FieldKind.Date, "the call's expiry"),
        One(Field.PutStrike, "put_strike", FieldKind.Price, "the put's strike"),
        One(Field.PutExpiry, "put_expiry", FieldKind.Date, "the put's expiry"),
        List(Field.Strikes, "strikes", FieldKind.Price, "a strike for each date (extendable) or level (reset)"),
        List(Field.Fees, "fees", FieldKind.Price, "the cost of going on, at each date but the last"),
        List(Field.ShoutDates, "shout_dates", FieldKind.Date, "when the payoff so far may be locked in"),
        One(Field.DecisionDate, "decision_date", FieldKind.Date, "when the contract becomes a put, a call or nothing"),
        List(Field.ResetDates, "reset_dates", FieldKind.Date, "when the price is set against the levels"),
        One(Field.Average, "average", FieldKind.Text, "arithmetic or geometric", aliases: "average_type"),
        One(Field.StrikeType, "strike_type", FieldKind.Text, "fixed (default) or floating"),
        List(
            Field.FixingDates,
            "fixing_dates",
            FieldKind.Date,
            "the fixings to come, where 0 is today, or the word continuous"
        ),
        List(
            Field.PastFixings,
            "past_fixings",
            FieldKind.Price,
            "prices already fixed; a continuous lookback's extreme so far"
        ),
        One(Field.Elapsed, "elapsed", FieldKind.Number, "the years for which the contract has run; default 0"),
        One(Field.RunningAverage, "running_average", FieldKind.Price, "the continuous average so far"),
        One(Field.InitialSpot, "initial_spot", FieldKind.Price, "the exchange rate at the start; default spot"),
        One(
            Field.Payoff,
            "payoff",
            FieldKind.Text,
            "best-of, worst-of, call-on-max, call-on-min, put-on-max or put-on-min"
        ),
        List(Field.LowerBarriers, "lower_barriers", FieldKind.Price, "a knock-out level for each asset"),
        List(Field.Assets, "assets", FieldKind.Number, "each observation's asset, numbered from 1"),
        List(Field.Powers, "powers", FieldKind.Number, "each observation's power in the payoff"),
        Matrix(
            Field.Conditions,
            "conditions",
            FieldKind.Number,
            "a row for each condition, with a power for each observation"
        ),
        Later(
            Field.LowerRebate,
            "lower_rebate",
            FieldKind.Amount,
            "a double-out's rebate at its lower level; default 0"
        ),
        Later(Field.UpperRebate, "upper_rebate", FieldKind.Amount, "the same at its upper level"),
        Later(
            Field.KnockOutUntil,
            "knock_out_until",
            FieldKind.Text,
            "expiry (default), or knock-in if the option cannot die once alive"
        ),
        Later(
            Field.ExerciseStart,
            "exercise_start",
            FieldKind.Date,
            "when an American may first be exercised; default today"
        ),
        Later(Field.Delivery, "delivery", FieldKind.Date, "when what falls due at expiry is paid; default expiry"),
        Later(Field.StartDate, "start_date", FieldKind.Date, "when the strike is set"),
        Later(
            Field.StrikeRatio,
            "strike_ratio",
            FieldKind.Ratio,
            "the strike, as a multiple of the price on start_date"
        ),
        Later(List(Field.Weights, "weights", FieldKind.Number, "the units of each asset; negative for a spread")),
        Later(Field.Terms, "terms", FieldKind.Text, "the contract's parts, as JSON"),
        Later(Field.BarrierDirection, "barrier_direction", FieldKind.Text, "up, down or double: half of barrier_type"),
        Later(Field.Knock, "knock", FieldKind.Text, "in or out: the other half"),
        Later(Field.KnockOutLevel, "knock_out_level", FieldKind.Price, "barrier, for a knock-out"),
        Later(Field.KnockInLevel, "knock_in_level", FieldKind.Price, "barrier, for a knock-in"),
        Later(Field.Underlying, "underlying", FieldKind.Text, "its row in the file of --market"),
        Later(
            Field.Quantity,
            "quantity",
            FieldKind.Amount,
            "the units held, such as 250k; default 1",
            aliases: "notional"
        ),
        Later(Field.Direction, "direction", FieldKind.Text, "buy (default), sell, long or short", aliases: "buy_sell"),
        Later(
            Field.ToleranceBase,
            "tolerance_base",
            FieldKind.Amount,
            "the amount of which the tolerance is a fraction; default the trade's size"
        ),
        Later(Field.Bid, "bid", FieldKind.Amount, "with ask, gives the quote as their mean"),
        Later(Field.Ask, "ask", FieldKind.Amount, "see bid", aliases: "offer"),
        Later(Field.ExpiryTime, "expiry_time", FieldKind.Text, "the time of day of an expiry date, such as 16:00"),
        Later(Field.Touched, "touched", FieldKind.Text, "true if the barrier was touched before today"),
    ];

    public static IReadOnlyList<FieldInfo> All => Table;

    /// <summary>The names and aliases; an index into them is a <see cref="Field"/>.</summary>
    public static Vocabulary Names { get; } = new(Array.ConvertAll(Table, info => $"{info.Name} {info.Aliases}"));

    /// <summary>The fields that a market file may give.</summary>
    public static FieldSet OfMarket { get; } =
        FieldSet.Between(Field.ValuationDate, Field.Correlations).With(Field.Underlying).With(Field.ExpiryTime);

    /// <summary>The fields that say what a contract pays.</summary>
    public static FieldSet OfContract { get; } =
        FieldSet.Between(Field.BarrierType, Field.KnockInLevel).With(Field.Product).With(Field.Touched);

    /// <summary>The fields that make a market of one asset more than flat.</summary>
    public static FieldSet OfRichMarket { get; } = FieldSet.Between(Field.RateDates, Field.QuantoCorrelation);

    /// <summary>The fields that say how much of a trade is held.</summary>
    public static FieldSet OfPosition { get; } = FieldSet.Between(Field.Quantity, Field.Direction);

    /// <summary>The fields that give a market price.</summary>
    public static FieldSet OfQuote { get; } = FieldSet.Between(Field.Bid, Field.Ask).With(Field.Quote);

    public static FieldInfo Info(this Field field) => Table[(int)field];

    public static string Name(this Field field) => Table[(int)field].Name;

    /// <summary>The field with a name or an alias, in any spelling; null if there is none.</summary>
    public static FieldInfo? Find(string name)
    {
        int index = Names.Find(name);
        return index < 0 ? null : Table[index];
    }

    /// <summary>The fields that give a flat market's field in another form.</summary>
    public static FieldSet StandIns(this Field field) =>
        field switch
        {
            Field.Spot => default(FieldSet).With(Field.Spots),
            Field.Rate => default(FieldSet).With(Field.RateCurve),
            Field.Vol => default(FieldSet).With(Field.VolCurve).With(Field.Vols).With(Field.VolCurves),
            Field.Yield => default(FieldSet).With(Field.YieldCurve).With(Field.Yields).With(Field.YieldCurves),
            Field.Vols => default(FieldSet).With(Field.VolCurve).With(Field.VolCurves),
            _ => default,
        };

    private static FieldInfo One(Field field, string name, FieldKind kind, string meaning, string aliases = "") =>
        new(field, name, kind, FieldShape.One, meaning, aliases);

    private static FieldInfo Later(Field field, string name, FieldKind kind, string meaning, string aliases = "") =>
        Later(One(field, name, kind, meaning, aliases));

    private static FieldInfo Later(FieldInfo info) => info with { IsLater = true };

    private static FieldInfo List(Field field, string name, FieldKind kind, string meaning, string aliases = "") =>
        new(field, name, kind, FieldShape.List, meaning, aliases);

    private static FieldInfo Matrix(Field field, string name, FieldKind kind, string meaning) =>
        new(field, name, kind, FieldShape.Matrix, meaning, Aliases: "");
}
