namespace PdeBinaries.Cli.Records;

/// <summary>A field's name, form and meaning. Its aliases are separated by spaces.</summary>
internal sealed record FieldInfo(Field Field, string Name, FieldKind Kind, FieldShape Shape, string Meaning, string Aliases = "")
{
    public string Flag => "--" + Name.Replace('_', '-');

    public bool TakesPercent => Kind is FieldKind.Rate or FieldKind.Volatility or FieldKind.Correlation;
}

/// <summary>The table of fields, in the order of <see cref="Field"/>.</summary>
internal static class Fields
{
    private static readonly FieldInfo[] Table =
    [
        new(Field.Id, "id", FieldKind.Text, FieldShape.One, "any text, echoed in the result; the row number if left out", "trade_id trade_ref deal_id"),
        new(Field.Product, "product", FieldKind.Text, FieldShape.One, "a name from the list that pdebin products shows", "product_type"),
        new(Field.Quote, "quote", FieldKind.Number, FieldShape.One, "a market price, from which to imply the volatility", "market_price"),
        new(Field.ValuationDate, "valuation_date", FieldKind.Date, FieldShape.One, "today, so that times can be calendar dates", "val_date pricing_date as_of_date as_of"),
        new(Field.DayCount, "day_count", FieldKind.Text, FieldShape.One, "act/365f (default) or act/360", "day_count_convention day_counter"),
        new(Field.Spot, "spot", FieldKind.Number, FieldShape.One, "the asset's price today", "spot_price underlying_price spot_rate"),
        new(Field.Rate, "rate", FieldKind.Rate, FieldShape.One, "the risk-free rate, as 0.05 or 5%", "r interest_rate risk_free_rate risk_free domestic_rate"),
        new(Field.Vol, "vol", FieldKind.Volatility, FieldShape.One, "the volatility, as 0.2 or 20%", "volatility sigma implied_vol implied_volatility"),
        new(Field.Yield, "yield", FieldKind.Rate, FieldShape.One, "the dividend yield or the foreign rate; default 0", "q dividend_yield div_yield foreign_rate yld div_rate dividend_rate"),
        new(Field.RateDates, "rate_dates", FieldKind.Date, FieldShape.List, "the dates of rate_curve"),
        new(Field.RateCurve, "rate_curve", FieldKind.Rate, FieldShape.List, "zero rates, in place of rate"),
        new(Field.YieldDates, "yield_dates", FieldKind.Date, FieldShape.List, "the dates of yield_curve"),
        new(Field.YieldCurve, "yield_curve", FieldKind.Rate, FieldShape.List, "zero yields, in place of yield"),
        new(Field.VolDates, "vol_dates", FieldKind.Date, FieldShape.List, "the dates of vol_curve", "volatility_dates"),
        new(Field.VolCurve, "vol_curve", FieldKind.Volatility, FieldShape.List, "implied volatilities, in place of vol", "volatility_curve"),
        new(Field.DividendDates, "dividend_dates", FieldKind.Date, FieldShape.List, "the ex-dates of cash dividends", "div_dates ex_dates"),
        new(Field.DividendAmounts, "dividend_amounts", FieldKind.Number, FieldShape.List, "the cash dividends", "div_amounts"),
        new(Field.DividendModel, "dividend_model", FieldKind.Text, FieldShape.One, "spot (default) or escrowed", "div_model"),
        new(Field.CevBeta, "cev_beta", FieldKind.Number, FieldShape.One, "makes the local volatility vol * (X / spot)^(cev_beta - 1)"),
        new(Field.Spots, "spots", FieldKind.Number, FieldShape.List, "each asset's price today"),
        new(Field.Vols, "vols", FieldKind.Volatility, FieldShape.List, "each asset's volatility", "volatilities"),
        new(Field.Yields, "yields", FieldKind.Rate, FieldShape.List, "each asset's yield; default 0", "dividend_yields"),
        new(Field.Correlations, "correlations", FieldKind.Correlation, FieldShape.List, "the upper triangle of the matrix, row by row", "correlation"),
        new(Field.BarrierType, "barrier_type", FieldKind.Text, FieldShape.One, "up-out, up-in, down-out, down-in, double-out, double-in or cross-out"),
        new(Field.Barrier, "barrier", FieldKind.Number, FieldShape.One, "a single barrier's level", "barrier_level"),
        new(Field.LowerBarrier, "lower_barrier", FieldKind.Number, FieldShape.One, "the lower level", "low_barrier barrier_lower"),
        new(Field.UpperBarrier, "upper_barrier", FieldKind.Number, FieldShape.One, "the upper level", "high_barrier barrier_upper"),
        new(Field.Rebate, "rebate", FieldKind.Number, FieldShape.One, "cash paid at a knock-out, or at expiry if a knock-in never happens; default 0"),
        new(Field.BarrierStart, "barrier_start", FieldKind.Date, FieldShape.One, "when the barrier comes alive; default today", "barrier_start_date"),
        new(Field.BarrierEnd, "barrier_end", FieldKind.Date, FieldShape.One, "when the barrier lapses; default expiry", "barrier_end_date"),
        new(Field.MonitoringDates, "monitoring_dates", FieldKind.Date, FieldShape.List, "the only dates on which the barrier is looked at"),
        new(Field.Type, "type", FieldKind.Text, FieldShape.One, "call or put", "option_type call_put put_call"),
        new(Field.Pays, "pays", FieldKind.Text, FieldShape.One, "cash or asset; a higher-order binary may also pay power or gap"),
        new(Field.Cash, "cash", FieldKind.Number, FieldShape.One, "the amount, if the trade pays cash; default 1", "cash_amount payout"),
        new(Field.Strike, "strike", FieldKind.Number, FieldShape.One, "the strike", "strike_price"),
        new(Field.Expiry, "expiry", FieldKind.Date, FieldShape.One, "the last date", "expiry_date expiration expiration_date maturity maturity_date time_to_expiry"),
        new(Field.Exercise, "exercise", FieldKind.Text, FieldShape.One, "european (default) or american; a vanilla may also be bermudan", "exercise_style exercise_type style option_style"),
        new(Field.ExerciseDates, "exercise_dates", FieldKind.Date, FieldShape.List, "when a Bermudan may be exercised, besides expiry"),
        new(Field.Paid, "paid", FieldKind.Text, FieldShape.One, "hit (default) or expiry"),
        new(Field.Dates, "dates", FieldKind.Date, FieldShape.List, "the dates on which the price is looked at"),
        new(Field.Levels, "levels", FieldKind.Number, FieldShape.List, "the levels that the price is set against"),
        new(Field.Sides, "sides", FieldKind.Text, FieldShape.List, "above or below, for each level"),
        new(Field.Power, "power", FieldKind.Number, FieldShape.One, "the power of the price that is paid"),
        new(Field.Width, "width", FieldKind.Number, FieldShape.One, "the spread of the smoothed step, in log-price; negative turns it round"),
        new(Field.UnderlyingType, "underlying_type", FieldKind.Text, FieldShape.One, "call or put: the option that is bought or sold"),
        new(Field.UnderlyingStrike, "underlying_strike", FieldKind.Number, FieldShape.One, "that option's strike"),
        new(Field.UnderlyingExpiry, "underlying_expiry", FieldKind.Date, FieldShape.One, "that option's expiry"),
        new(Field.ChoiceDate, "choice_date", FieldKind.Date, FieldShape.One, "when the holder chooses"),
        new(Field.CallStrike, "call_strike", FieldKind.Number, FieldShape.One, "the call's strike"),
        new(Field.CallExpiry, "call_expiry", FieldKind.Date, FieldShape.One, "the call's expiry"),
        new(Field.PutStrike, "put_strike", FieldKind.Number, FieldShape.One, "the put's strike"),
        new(Field.PutExpiry, "put_expiry", FieldKind.Date, FieldShape.One, "the put's expiry"),
        new(Field.Strikes, "strikes", FieldKind.Number, FieldShape.List, "a strike for each date (extendable) or level (reset)"),
        new(Field.Fees, "fees", FieldKind.Number, FieldShape.List, "the cost of going on, at each date but the last"),
        new(Field.ShoutDates, "shout_dates", FieldKind.Date, FieldShape.List, "when the payoff so far may be locked in"),
        new(Field.DecisionDate, "decision_date", FieldKind.Date, FieldShape.One, "when the contract becomes a put, a call or nothing"),
        new(Field.ResetDates, "reset_dates", FieldKind.Date, FieldShape.List, "when the price is set against the levels"),
        new(Field.Average, "average", FieldKind.Text, FieldShape.One, "geometric", "average_type"),
        new(Field.StrikeType, "strike_type", FieldKind.Text, FieldShape.One, "fixed (default) or floating"),
        new(Field.FixingDates, "fixing_dates", FieldKind.Date, FieldShape.List, "the fixings to come, where 0 is today; an Asian also takes the word continuous"),
        new(Field.PastFixings, "past_fixings", FieldKind.Number, FieldShape.List, "prices already fixed"),
        new(Field.Elapsed, "elapsed", FieldKind.Number, FieldShape.One, "the years for which the contract has run; default 0"),
        new(Field.RunningAverage, "running_average", FieldKind.Number, FieldShape.One, "the continuous geometric average so far"),
        new(Field.InitialSpot, "initial_spot", FieldKind.Number, FieldShape.One, "the exchange rate at the start; default spot"),
        new(Field.Payoff, "payoff", FieldKind.Text, FieldShape.One, "best-of, worst-of, call-on-max, call-on-min, put-on-max or put-on-min"),
        new(Field.LowerBarriers, "lower_barriers", FieldKind.Number, FieldShape.List, "a knock-out level for each asset"),
        new(Field.Assets, "assets", FieldKind.Number, FieldShape.List, "each observation's asset, numbered from 1"),
        new(Field.Powers, "powers", FieldKind.Number, FieldShape.List, "each observation's power in the payoff"),
        new(Field.Conditions, "conditions", FieldKind.Number, FieldShape.Matrix, "a row for each condition, with a power for each observation"),
    ];

    public static IReadOnlyList<FieldInfo> All => Table;

    /// <summary>Finds a field by its name or an alias, in any spelling.</summary>
    public static Vocabulary Names { get; } = new(Array.ConvertAll(Table, info => $"{info.Name} {info.Aliases}"));

    public static FieldInfo Info(this Field field) => Table[(int)field];

    public static string Name(this Field field) => Table[(int)field].Name;
}
