using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;
using PdeBinaries.Products;

namespace PdeBinaries.Cli.Trades;

/// <summary>Turns records into trades, and lets no value go unused in silence. Each thread has its own.</summary>
internal sealed class TradeReader(TradeSources sources)
{
    /// <summary>
    /// Later fields whose values always have a digit, so that a word shows a column of the user's own.
    /// </summary>
    private static readonly FieldSet LaterValues = FieldSet
        .Between(Field.DividendFractions, Field.QuantoCorrelation)
        .With(FieldSet.Between(Field.YieldCurves, Field.VolCurves))
        .With(FieldSet.Between(Field.LowerRebate, Field.Delivery))
        .Without(Field.KnockOutUntil);

    /// <summary>Later fields with everyday names. Only their own products can be changed by them.</summary>
    private static readonly FieldSet OfOneProduct = FieldSet.Between(Field.StartDate, Field.Terms);

    private readonly TradeFields fields = new(sources);

    private bool HasBarrier => fields.Present.Meets(BarrierSpelling.Levels.With(Field.LowerBarriers));

    /// <exception cref="InvalidInputException">The trade is invalid.</exception>
    /// <exception cref="UnsupportedTradeException">No engine takes its market.</exception>
    public BookTrade Read(TradeRecord record)
    {
        fields.Start(record);
        Product product = fields.Word(Field.Product, Catalogue.Names);
        if (fields.Present.Meets(LaterValues.With(OfOneProduct)))
        {
            PassOverOwnColumns(product);
        }

        if (fields.HasDoubts)
        {
            RequireDoubtsCleared(product);
        }

        Contract contract = product.Read(fields);
        Trade trade = product.HasSeveralAssets(fields.Present)
            ? OnSeveralAssets(contract, MarketReader.SeveralAssets(fields))
            : new(contract, MarketReader.OneAsset(fields));
        if (!fields.Unused.IsEmpty)
        {
            RequireUnusedHarmless(product);
        }

        return new(trade, fields);
    }

    /// <summary>The fault of the record last read, in the book's own words.</summary>
    public string Explain(InvalidInputException fault) => TradeFaults.Explain(fault, fields);

    /// <summary>What has been knocked out is worth nothing on any asset, so it is priced on the first.</summary>
    private static Trade OnSeveralAssets(Contract contract, MultiAssetMarket market) =>
        contract == Contract.Nothing
            ? new(contract, new Market(market.Spots[0], market.Rate, market.Volatilities[0]))
            : new(contract, market);

    /// <summary>An older book may have a column of its own under a name that has since become a field's.</summary>
    private void PassOverOwnColumns(Product product)
    {
        foreach (Field field in fields.Present.Within(LaterValues.With(OfOneProduct)).Members())
        {
            bool cannotBeField = OfOneProduct.Has(field) ? !product.Has(field) : !fields.Text(field).Any(char.IsDigit);
            if (cannotBeField && fields.SourceOf(field) is { Standing: not Standing.Certain })
            {
                fields.PassOver(field);
            }
        }
    }

    private void RequireDoubtsCleared(Product product)
    {
        foreach (Heading heading in fields.Doubts)
        {
            Doubt doubt = heading.Doubt!;
            Field[] lacking = Array.FindAll(doubt.UnlessGiven, field => !IsSettled(field, product));
            bool isCleared =
                (doubt.UnlessGiven.Length > 0 && lacking.Length == 0) || (doubt.NeedsBarrier && !HasBarrier);
            bool isTitle = heading.Standing == Standing.Title;
            if (!isCleared)
            {
                Field? likeliest = doubt.Likeliest is not null && lacking is [var first, ..] ? first : doubt.Likeliest;
                string what = isTitle ? "stands apart from the trades" : "is not a known field";
                string remedy =
                    isTitle && likeliest is null
                        ? $"say it in the trades' own columns, or {Heading.PassOver(heading.Text)}"
                        : Heading.Remedy(heading.Text, likeliest?.Name() ?? "FIELD");
                throw new InvalidInputException(heading.Quoted, $"{what}, but may change the price; {remedy}");
            }

            if (isTitle)
            {
                sources.Warnings.Once($"passing over {heading.Quoted}, which stands apart from the trades");
            }
        }
    }

    /// <summary>Whether a trade has a field from somewhere, or its price has no use for it.</summary>
    private bool IsSettled(Field field, Product product) =>
        fields.Has(field)
        || fields.Present.Meets(field.StandIns())
        || field switch
        {
            Field.Vol => sources.FindsVolatility || fields.Surface is not null,
            Field.DayCount => fields.Clock is null,
            Field.DividendModel => !fields.Has(Field.DividendDates),
            Field.BarrierType => HasBarrier,
            Field.Touched or Field.MonitoringDates => !HasBarrier,
            Field.Exercise or (>= Field.Barrier and <= Field.BarrierEnd) or Field.KnockOutLevel or Field.KnockInLevel =>
                false,
            _ => !Fields.OfMarket.Has(field) && !product.Has(field),
        };

    private void RequireUnusedHarmless(Product product)
    {
        foreach (Field field in fields.Unused.Members())
        {
            Heading? source = fields.SourceOf(field);
            bool isTitleWord = source?.Standing == Standing.Title && field.Info().Kind == FieldKind.Text;
            bool isTentative = source is { Standing: not Standing.Certain };
            bool monitorsNothing = isTentative && field == Field.MonitoringDates && !HasBarrier;
            if (source?.Standing == Standing.Loose || isTitleWord || monitorsNothing)
            {
                sources.Warnings.Once($"passing over {source!.Quoted} in trades that have no {field.Name()}");
            }
            else if (!(isTentative && SaysNoTerm(field)))
            {
                throw new InvalidInputException(field.Name(), TradeFaults.WhyUnused(field, product));
            }
        }
    }

    private bool SaysNoTerm(Field field) =>
        Placeholders.SaysNoTerm(fields.Text(field), field)
        || (field == Field.Delivery && fields.Has(Field.Expiry) && ContractReader.Delivery(fields) is null);
}
