using System.Text.Json;
using Json.Schema;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using static PdeBinaries.Tests.MBinaries.Exact;
using static PdeBinaries.Tests.OneAsset.Cases;
using static PdeBinaries.Tests.Terms.Textbook;

namespace PdeBinaries.Tests.Terms;

/// <summary>Contracts as JSON and as term sheets. The JSON here has single quotes, to be easy to read.</summary>
public class ContractTermsTests
{
    private static readonly Textbook Flat = Textbook.Usual;
    private static readonly Market NoInterest = (Flat with { Rate = 0 }).Market;

    private static readonly JsonSchema Schema = JsonSchema.FromText(
        File.ReadAllText(Repository.Path("docs", "terms.schema.json"))
    );

    public static TheoryData<string, string> Misshapen =>
        new()
        {
            {
                "{'at': 1, 'then': {'sum': [1, {'if': 'above', 'level': -70}]}}",
                "terms.then.sum[1].level: must be positive"
            },
            { "{'at': 1, 'than': 5}", "terms.than: is no key of this part" },
            { "{'at': 1, 'then': {'if': 'over', 'level': 1}}", "terms.then.if: must be \"above\" or \"below\"" },
            { "{'max': [1]}", "terms.max: needs at least two parts" },
            { "{'times': 2}", "terms: needs the key 'of'" },
            { "{'pay': {'cash': '5'}}", "terms.pay.cash: must be a finite number" },
            { "{'at': 'soon', 'then': 5}", "terms.at: must be a number of years" },
            { "{'sum': [{}]}", "terms.sum[0]: needs one of the keys" },
        };

    [Theory]
    [MemberData(nameof(Misshapen))]
    [InlineData("{'at': 1, 'then': {'at': 0.5, 'then': 1}}", "terms.then: has a date (0.5 years) before")]
    [InlineData("{'anytime': {'at': 2, 'then': 1}, 'until': 1}", "terms.anytime: must pay at once")]
    [InlineData("{'let': {'a': {'use': 'b'}, 'b': 1}, 'in': 1}", "terms.let.a.use: \"b\" is not a name")]
    [InlineData("{'at': 1, 'then': 'next'}", "terms.then: next stands only in")]
    [InlineData("{'each': [1, 0.5], 'do': 1}", "terms.each[1]: must be after the date before it")]
    [InlineData("{'each': [1, 2], 'do': [1, 2, 3]}", "terms.do: ")]
    [InlineData("{'each': [1, 2], 'do': 5, 'last': 100}", "terms: has no \"next\" in its do")]
    [InlineData("{'at': 1, 'at': 2}", "terms.at: is given twice")]
    [InlineData("{'at': '2027-06-18', 'then': 1}", "terms.at: is a calendar date, which needs valuation_date")]
    [InlineData("{'at': 1,\n 'then': }", "terms: is not valid JSON at line 2")]
    public void A_fault_names_its_path(string terms, string message) =>
        Assert.StartsWith(message, Refusal(terms), StringComparison.Ordinal);

    [Fact]
    public void Terms_beyond_a_limit_are_refused()
    {
        const int Doublings = 60;
        IEnumerable<string> names = Enumerable
            .Range(1, Doublings)
            .Select(i => $"'n{i}': {{'sum': [{{'use': 'n{i - 1}'}}, {{'use': 'n{i - 1}'}}]}}");
        string doubling = $"{{'let': {{'n0': 1, {string.Join(", ", names)}}}, 'in': {{'use': 'n{Doublings}'}}}}";
        string manyParts = $"{{'sum': [{string.Join(", ", Enumerable.Repeat(1, 100))}, 'next']}}";

        Assert.Contains("limit of 20000 parts that act at one moment", Refusal(doubling), StringComparison.Ordinal);
        Assert.Contains("depth of 1000", Refusal(Nested(1001)), StringComparison.Ordinal);
        Assert.Contains(
            "limit of 200000 parts",
            Refusal($"{{'each': {{'every': 'daily', 'until': 10}}, 'do': {manyParts}}}"),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Terms_nearly_as_deep_as_the_limit_are_priced() =>
        AssertIs(5 * Flat.Discount(1), ByPde(Read(Nested(990)), Flat.Market));

    [Fact]
    public void A_schedule_takes_lists_steps_and_a_last_part()
    {
        Contract coupons = Read(
            """
            {'each': {'every': '6M', 'until': '18M'}, 'last': 100, 'do': {'sum': [
              {'if': 'above', 'level': [90, 100, 110], 'then': {'first': 4, 'step': 1}}, 'next']}}
            """
        );
        double Coupon(double date, double level)
        {
            double deviation = Math.Sqrt(Flat.Variance(date));
            return Flat.Discount(date) * N((Math.Log(Flat.Forward(date) / level) / deviation) - (deviation / 2));
        }

        double expected = (4 * Coupon(0.5, 90)) + (5 * Coupon(1, 100)) + (6 * Coupon(1.5, 110));
        AssertIs(expected + (100 * Flat.Discount(1.5)), ByPde(coupons, Flat.Market));
    }

    [Fact]
    public void A_state_remembers_a_touch()
    {
        Contract note = Read(
            """
            {'each': [0.5, 1], 'states': {
              'whole': {'watch': {'lower': 80}, 'touched': {'next': 'hit'}, 'do': 'next', 'last': 100},
              'hit': {'do': 'next', 'last': 60}}}
            """
        );
        double expected = Flat.Discount(1) * (100 - (40 * Flat.TouchChance(80, 1)));
        AssertIs(expected, ByPde(note, Flat.Market));
        AssertIs(expected, ByFormula(note, Flat.Market));
    }

    [Fact]
    public void An_aged_schedule_drops_its_past_dates_and_asks_for_its_state()
    {
        const string Schedule = """
            'each': {'every': '1Y', 'from': '2025-03-15', 'until': '2027-03-15'},
            'states': {'a': {'do': {'sum': [1, 'next']}}, 'b': {'do': {'sum': [7, 'next']}}}
            """;
        var calendar = new TermsCalendar(new(new(2026, 9, 16)));
        Assert.Contains("state", Refusal($"{{{Schedule}}}", calendar), StringComparison.Ordinal);
        AssertIs(7 * Flat.Discount(180 / 365.0), ByPde(Read($"{{{Schedule}, 'state': 'b'}}", calendar), Flat.Market));
    }

    [Theory]
    [InlineData("{'at': ['2026-06-25', '2026-12-28'], 'then': 5}")]
    [InlineData("{'at': ['2026-06-18', '2026-12-18'], 'then': 5, 'delivery': ['2026-06-25', '2026-12-28']}")]
    public void An_aged_schedule_never_drops_a_coupon_that_is_still_due(string coupon)
    {
        string terms = $"{{'each': ['2026-06-18', '2026-12-18'], 'do': {{'sum': [{coupon}, 'next']}}}}";
        TermsCalendar OnJune(int day) => new(new(new(2026, 6, day)));

        Assert.StartsWith("terms.do.sum[0]: may still be owed", Refusal(terms, OnJune(19)), StringComparison.Ordinal);
        Assert.StartsWith("terms.do.sum[0]: may still be owed", Refusal(terms, OnJune(25)), StringComparison.Ordinal);
        AssertIs(5, ByPde(Read(terms, OnJune(26)), NoInterest));
    }

    [Fact]
    public void A_note_that_is_still_alive_owes_no_redemption()
    {
        const string Terms = """
            {'each': ['2026-06-18', '2026-12-18'], 'last': 100,
             'do': {'if': 'above', 'level': 1, 'else': 'next',
                    'then': {'at': ['2026-06-25', '2026-12-28'], 'then': 100}}}
            """;
        AssertIs(100, ByPde(Read(Terms, new(new(new(2026, 6, 19)))), NoInterest));
    }

    [Fact]
    public void A_schedule_never_loses_its_first_date()
    {
        static string Coupons(string from) =>
            $"{{'each': {{'every': '6M', 'from': '{from}', 'until': '2027-02-28'}}, 'do': {{'sum': [1, 'next']}}}}";
        var calendar = new TermsCalendar(new(new(2026, 1, 16)));

        // The first is a Saturday at the end of a month, and so rolls back.
        AssertIs(3, ByPde(Read(Coupons("2026-02-28"), calendar), NoInterest));
        Assert.StartsWith(
            "terms.each.from: is not a date counted back from until",
            Refusal(Coupons("2026-08-31"), calendar),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void An_amount_that_is_fixed_today_and_paid_later_has_a_rho()
    {
        Contract late = Read("{'at': 0, 'then': 5, 'delivery': 2}");
        foreach (PricingMethod method in (PricingMethod[])[PricingMethod.Pde, PricingMethod.Analytic])
        {
            Greeks greeks = Pricer.Price(late, Flat.Market, new() { Method = method, Greeks = true }).Greeks!;
            Assert.Equal(-2 * 5 * Flat.Discount(2), greeks.Rho, greeks.Errors.Rho);
        }
    }

    [Fact]
    public void What_is_written_fits_the_schema_and_reads_back_as_the_same_contract()
    {
        BarrierTerms window = BarrierTerms.Between(BarrierType.DoubleOut, 80, 130).WithRebates(1, 2).During(0.2, 0.7);
        Contract[] contracts =
        [
            Vanilla.Put(100, 1).American().DownAndIn(90, rebate: 2),
            Vanilla.Call(100, 1).WithBarrier(window.PaidAtExpiry()).DeliveredOn(1.2),
            Vanilla.Put(100, 1).Bermudan(Evenly(12, 1)),
            Touch.NoTouch(Payoff.Power(2), 1, BarrierTerms.Out(80, null).MonitoredAt([0.3, 0.6])),
        ];
        foreach (Contract contract in contracts)
        {
            string json = ContractTerms.ToJson(contract);
            Assert.True(FitsSchema(json), json);
            AssertAgree(ByPde(contract, Flat.Market), ByPde(ContractTerms.FromJson(json), Flat.Market));
        }
    }

    [Fact]
    public void A_product_that_is_not_made_of_parts_is_not_written() =>
        Assert.Throws<NotSupportedException>(() => ContractTerms.ToJson(Lookback.Continuous(OptionType.Call, 100, 1)));

    [Theory]
    [InlineData("autocallable.json")]
    [InlineData("callable-note.json")]
    public void The_schema_takes_the_examples(string name)
    {
        JsonElement trade = JsonSerializer.Deserialize<JsonElement>(
            File.ReadAllText(Repository.Path("examples", name))
        );
        Assert.True(FitsSchema(trade.GetProperty("terms").GetRawText()));
    }

    [Theory]
    [MemberData(nameof(Misshapen))]
    public void The_schema_refuses_what_is_misshapen(string terms, string fault) =>
        Assert.False(FitsSchema(WithDoubleQuotes(terms)), fault);

    [Fact]
    public void A_term_sheet_has_a_clause_for_each_date()
    {
        Contract note = Read(
            """
            {'each': ['1Y', '2Y'], 'do': {'if': 'above', 'level': 100, 'then': [108, 116], 'else': 'next'},
             'last': {'pay': {'asset': 1}}}
            """
        );
        const string Expected = """
            1. At 1 year:
                if the price is at or above 100, receive 108
                otherwise, go to clause 2
            2. At 2 years:
                if the price is at or above 100, receive 116
                otherwise, receive the price
            """;
        Assert.Equal(Expected, ContractTerms.ToTermSheet(note).TrimEnd(), ignoreLineEndingDifferences: true);
    }

    [Fact]
    public void A_right_to_exercise_has_a_boundary_and_a_premium()
    {
        const string Pays = "{'max': [0, {'pay': {'cash': 100, 'asset': -1}}]}";
        Textbook market = Flat with { Volatility = 0.2, Yield = 0 };
        var trade = new Trade(Read($"{{'anytime': {Pays}, 'until': 1}}"), market.Market);
        var split = PremiumSplit.Of(trade);

        // The boundary of this put is from Kim's integral equation, solved by quadrature.
        Assert.Equal(80.8751, Assert.Single(ExerciseBoundary.Of(trade, [0]).Ranges).Upper!.Value, 2e-3);
        Assert.Equal(PriceStatus.Ok, split.Status);
        Assert.Equal(market.Vanilla(-1, 100, 1), split.European!.Value.Value, split.European.Value.Error);
    }

    [Fact]
    public void The_bar_holds_where_exercise_pays_only_in_a_narrow_dip_of_the_payoff()
    {
        Contract note = Read(
            """
            {'anytime': 8.108448241192116, 'until': 1.7811487182256414, 'else': {'sum': [
              {'if': 'above', 'level': 17.026147755334893, 'then': 2.43454259479489,
               'else': {'if': 'below', 'level': 16.444636696320703, 'then': 7.535162394503903}},
              {'times': 0.43920097101442557, 'of':
                {'if': 'above', 'level': 16.807226047781594, 'then': {'pay': {'asset': 1}},
                 'else': {'pay': {'asset': -1, 'cash': 20.48548853545646}}}}]}}
            """
        );
        var market = new Market(17.026084486200194, 0.05868231749100718, 0.051661126627314306, 0.04159970040041938);
        AssertAgree(ByPde(note, market, tolerance: 5e-8), ByPde(note, market));
    }

    private static string WithDoubleQuotes(string terms) => terms.Replace('\'', '"');

    private static Contract Read(string terms, TermsCalendar? calendar = null) =>
        ContractTerms.FromJson(WithDoubleQuotes(terms), calendar);

    private static string Refusal(string terms, TermsCalendar? calendar = null) =>
        Assert.Throws<InvalidInputException>(() => Read(terms, calendar)).Message;

    private static string Nested(int depth) =>
        $"{string.Concat(Enumerable.Repeat("{'at': 1, 'then': ", depth))}5{new string('}', depth)}";

    private static bool FitsSchema(string json) =>
        Schema.Evaluate(JsonSerializer.Deserialize<JsonElement>(json)).IsValid;
}
