using PdeBinaries.Cli.Records;
using PdeBinaries.Markets;
using PdeBinaries.Products;
using static System.FormattableString;

namespace PdeBinaries.Cli.Trades;

/// <summary>
/// A trade of a book, with the fields that are not part of it. It lasts only for the call that is given it.
/// </summary>
internal readonly struct BookTrade(Trade trade, TradeFields fields)
{
    public Trade Trade => trade;

    public string Id => fields.Record.Id;

    /// <summary>The trade's place in its book, from 1.</summary>
    public long Number => fields.Record.Number;

    /// <summary>
    /// The market price: the quote, the mean of bid and ask, or else a last price, which may be stale.
    /// </summary>
    /// <exception cref="InvalidInputException">The trade has none.</exception>
    public double ReadQuote()
    {
        bool hasQuote = fields.Has(Field.Quote) && fields.SourceOf(Field.Quote)?.Standing != Standing.Loose;
        bool isTwoSided = !hasQuote && fields.Has(Field.Bid) && fields.OptionalNumber(Field.Ask) > 0;
        if (!isTwoSided)
        {
            return fields.Number(Field.Quote);
        }

        double bid = fields.Number(Field.Bid);
        double ask = fields.Number(Field.Ask);
        if (bid > ask)
        {
            throw new InvalidInputException(
                Field.Bid.Name(),
                Invariant($"must not be above ask ({ask}), but is {bid}")
            );
        }

        if (fields.SourceOf(Field.Quote) is { } last)
        {
            fields.Sources.Warnings.Once($"passing over {last.Quoted} where there is a bid and an ask, for their mean");
        }

        return (bid + ask) / 2;
    }

    /// <summary>The units held, negative if sold; null, with a note, if that cannot be read.</summary>
    public double? ReadQuantity()
    {
        Field beingRead = Field.Quantity;
        try
        {
            double quantity = fields.OptionalNumber(Field.Quantity) ?? 1;
            beingRead = Field.Direction;
            return fields.Has(Field.Direction) ? WithDirection(quantity) : WithoutDirection(quantity);
        }
        catch (InvalidInputException fault)
        {
            fields.NoteOrThrow(beingRead, fault, "there is no value");
            return null;
        }
    }

    /// <summary>Says so if the trade has a position, for which results that have begun have no column.</summary>
    public void WarnIfPosition()
    {
        if (fields.Present.Meets(Fields.OfPosition))
        {
            fields.Sources.Warnings.Once(
                "the results have no value column, since the first trades have no quantity; give the first trade one"
            );
        }
    }

    /// <summary>
    /// The years to a date or a tenor that an option of the command gives. A day on which the trade ends, or may be
    /// exercised, at its expiry_time means that time.
    /// </summary>
    /// <exception cref="InvalidInputException">It has passed, or the trade has no valuation date.</exception>
    public double YearsTo(string text, string name)
    {
        double atCut = fields.TimeOfOption(text, name, atExpiryTime: true).Years;
        bool isExerciseDate = trade.Contract is Option option && option.ExerciseDates.Contains(atCut);
        if (isExerciseDate || atCut == trade.Contract.Expiry)
        {
            return atCut;
        }

        TradeTime time = fields.TimeOfOption(text, name);
        return time.HasPassed
            ? throw new InvalidInputException(name, $"{Spelling.Quote(text)} is before valuation_date")
            : time.Years;
    }

    /// <summary>A command's options, with the trade's own tolerance_base if it has one.</summary>
    public PricingOptions Adjust(PricingOptions options)
    {
        try
        {
            return fields.OptionalNumber(Field.ToleranceBase) is { } amount
                ? options.WithToleranceBase(amount, trade)
                : options;
        }
        catch (InvalidInputException fault)
        {
            fields.NoteOrThrow(Field.ToleranceBase, fault, "the tolerance is of the trade's size");
            return options;
        }
    }

    private double WithDirection(double quantity)
    {
        bool isBought = fields.Word(Field.Direction, Words.IsBought);
        if (isBought && quantity < 0)
        {
            throw new InvalidInputException(
                Field.Quantity.Name(),
                "is negative, but direction says that it was bought"
            );
        }

        // Some books show a sale twice, by its word and by its sign.
        return isBought ? quantity : -Math.Abs(quantity);
    }

    private double WithoutDirection(double quantity)
    {
        Heading? sale = fields.Doubts.FirstOrDefault(each => each.Doubt!.Likeliest == Field.Direction);
        if (sale is not null && quantity > 0)
        {
            throw new InvalidInputException(
                sale.Quoted,
                $"may mark a sale; {Heading.Remedy(sale.Text, Field.Direction.Name())}"
            );
        }

        return quantity;
    }
}
