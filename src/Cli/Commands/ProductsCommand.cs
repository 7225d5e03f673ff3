using System.CommandLine;
using System.Text;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Terminal;
using PdeBinaries.Cli.Trades;

namespace PdeBinaries.Cli.Commands;

internal sealed class ProductsCommand : ToolCommand
{
    private const string OneAssetTerms =
        "spot rate vol [yield] [rate_dates] [rate_curve] [yield_dates] [yield_curve] "
        + "[vol_dates] [vol_curve] [dividend_dates] [dividend_amounts] [dividend_fractions] [dividend_model] "
        + "[cev_beta] [quanto_rate] [quanto_vol] [quanto_correlation]";
    private const string SeveralAssetTerms =
        "spots rate vols [yields] correlations [rate_dates] [rate_curve] [yield_dates] [yield_curves] [vol_dates] "
        + "[vol_curves]";
    private const string AnyTradeTerms =
        "[id] [underlying] [quantity] [direction] [valuation_date] [day_count] [expiry_time] [tolerance_base] "
        + "[quote] [bid] [ask]";
    private const string Notes =
        "Fields in brackets are not always needed. "
        + "Times are years from today, tenors such as 3M, or dates if valuation_date is given. "
        + "A list's items are joined by |, and a matrix's rows by /. "
        + "A list of dates may be daily, weekly, monthly or quarterly.";

    private readonly Argument<string> productName = new("product")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description = "The product to describe.",
    };

    public ProductsCommand()
        : base(
            "products",
            "Lists the products or, given a name, shows its fields and an example to paste.",
            ["pdebin products binary", "pdebin products"]
        )
    {
        Arguments.Add(productName);
    }

    public override int Run(ParseResult call, Host host)
    {
        int? width = host.OutputWidth;
        string text = call.GetValue(productName) is { } name ? Describe(Find(name), width) : List(width);
        host.Output.Write(Encoding.UTF8.GetBytes(text));
        return ExitCode.Ok;
    }

    private static Product Find(string name) =>
        Catalogue.Find(name) ?? throw new UsageException($"the product {Catalogue.Names.Refusal(name)}");

    private static string List(int? width)
    {
        string lines = string.Concat(
            Catalogue.Products.Select(product => Line($"{product.Name, -21}", product.Summary, width))
        );
        return $"{lines}\nFor a product's fields and an example: pdebin products NAME\n";
    }

    private static string Describe(Product product, int? width)
    {
        string text = Line($"{product.Name}: ", product.Summary, width);
        text += Section("Contract", product.Terms, width);
        if (product.TakesOneAsset)
        {
            text += Section("Market", OneAssetTerms, width);
        }

        if (product.TakesSeveralAssets)
        {
            text += Section("Market of several assets", SeveralAssetTerms, width);
        }

        text += Section("Any trade", AnyTradeTerms, width);
        string example = TextFit.CommandLine($"pdebin price --product {product.Name} {product.Example}", width);
        return $"{text}\n{Line("", Notes, width)}\nExample:\n{example}\n";
    }

    private static string Section(string title, string terms, int? width) =>
        $"\n{title}:\n" + string.Concat(terms.Split(' ').Select(term => DescribeTerm(term, width)));

    private static string DescribeTerm(string term, int? width)
    {
        FieldInfo field = Fields.Find(term)!;
        string shape = field.Shape switch
        {
            FieldShape.List => "list: ",
            FieldShape.Matrix => "matrix: ",
            _ => "",
        };
        return Line($"  {term, -22}", shape + field.Meaning, width);
    }

    private static string Line(string lead, string text, int? width) => TextFit.Hanging(lead, text, width) + "\n";
}
