using System.CommandLine;
using System.Text;
using PdeBinaries.Cli.Records;
using PdeBinaries.Cli.Trades;

namespace PdeBinaries.Cli.Commands;

internal sealed class ProductsCommand : ToolCommand
{
    private const string OneAsset = "spot rate vol [yield] [rate_dates] [rate_curve] [yield_dates] [yield_curve] [vol_dates] [vol_curve] [dividend_dates] [dividend_amounts] [dividend_model] [cev_beta]";
    private const string SeveralAssets = "spots rate vols [yields] correlations";

    private readonly Argument<string> name = new("product") { Arity = ArgumentArity.ZeroOrOne, Description = "The product to describe." };

    public ProductsCommand()
        : base("products", "Lists the products or, given a name, shows its fields and an example to paste.", ["pdebin products binary", "pdebin products"]) => Arguments.Add(name);

    public override int Run(ParseResult call, Host host)
    {
        string text = call.GetValue(name) is not { } wanted ? List()
            : Catalogue.Names.Find(wanted) is >= 0 and int index ? Describe(Catalogue.Names[index])
            : throw new UsageException($"the product {Catalogue.Names.Refusal(wanted)}");
        host.Output.Write(Encoding.UTF8.GetBytes(text));
        return 0;
    }

    private static string List() =>
        string.Concat(Catalogue.Products.Select(product => $"{product.Name,-21}{product.Summary}\n")) + "\nFor a product's fields and an example: pdebin products NAME\n";

    private static string Describe(Product product) => $"{product.Name}: {product.Summary}\n"
        + Section("Contract", product.Terms)
        + (product.Name == "rainbow" ? "" : Section("Market", OneAsset))
        + (product.Name is "rainbow" or "m-binary" ? Section("Market of several assets", SeveralAssets) : "")
        + Section("Any trade", "[id] [valuation_date] [day_count] [quote]")
        + "\nFields in brackets are not always needed. Times are years from today, or dates if valuation_date is given.\n"
        + "A list's items are joined by |, and a matrix's rows by /.\n"
        + $"\nExample:\n  pdebin price --product {product.Name} {product.Example}\n";

    private static string Section(string title, string terms) => $"\n{title}:\n" + string.Concat(terms.Split(' ').Select(term =>
    {
        FieldInfo field = Fields.All[Fields.Names.Find(term)];
        return $"  {term,-20}{(field.Shape == FieldShape.One ? "" : field.Shape == FieldShape.List ? "list: " : "matrix: ")}{field.Meaning}\n";
    }));
}
