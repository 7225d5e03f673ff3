using System.CommandLine;
using System.Text;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Trades;

namespace PdeBinaries.Cli.Commands;

internal sealed class ProductsCommand : ToolCommand
{
    private const string OneAssetTerms =
        "spot rate vol [yield] [rate_dates] [rate_curve] [yield_dates] [yield_curve] "
        + "[vol_dates] [vol_curve] [dividend_dates] [dividend_amounts] [dividend_model] [cev_beta]";
    private const string SeveralAssetTerms = "spots rate vols [yields] correlations";
    private const string AnyTradeTerms = "[id] [valuation_date] [day_count] [quote]";
    private const string Notes =
        "Fields in brackets are not always needed. "
        + "Times are years from today, or dates if valuation_date is given.\n"
        + "A list's items are joined by |, and a matrix's rows by /.\n";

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
        string text = call.GetValue(productName) is { } name ? Describe(Find(name)) : List();
        host.Output.Write(Encoding.UTF8.GetBytes(text));
        return ExitCode.Ok;
    }

    private static Product Find(string name) =>
        Catalogue.Find(name) ?? throw new UsageException($"the product {Catalogue.Names.Refusal(name)}");

    private static string List()
    {
        string lines = string.Concat(Catalogue.Products.Select(product => $"{product.Name, -21}{product.Summary}\n"));
        return $"{lines}\nFor a product's fields and an example: pdebin products NAME\n";
    }

    private static string Describe(Product product)
    {
        string text = $"{product.Name}: {product.Summary}\n";
        text += Section("Contract", product.Terms);
        if (product.Name != "rainbow")
        {
            text += Section("Market", OneAssetTerms);
        }

        if (product.Name is "rainbow" or "m-binary")
        {
            text += Section("Market of several assets", SeveralAssetTerms);
        }

        text += Section("Any trade", AnyTradeTerms);
        return $"{text}\n{Notes}\nExample:\n  pdebin price --product {product.Name} {product.Example}\n";
    }

    private static string Section(string title, string terms) =>
        $"\n{title}:\n" + string.Concat(terms.Split(' ').Select(DescribeTerm));

    private static string DescribeTerm(string term)
    {
        FieldInfo field = Fields.Find(term)!;
        string shape = field.Shape switch
        {
            FieldShape.List => "list: ",
            FieldShape.Matrix => "matrix: ",
            _ => "",
        };
        return $"  {term, -20}{shape}{field.Meaning}\n";
    }
}
