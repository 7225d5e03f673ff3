using System.Reflection;
using System.Xml.Linq;

namespace PdeBinaries.Tests;

public class ArchitectureTests
{
    [Theory]
    [InlineData("Markets", "")]
    [InlineData("Grids", "")]
    [InlineData("Solvers", "Grids Markets")]
    [InlineData("Analytic", "Markets")]
    [InlineData("Products", "Analytic Grids Markets Solvers")]
    [InlineData("Plotting", "Products")]
    [InlineData("Cli", "Plotting Products")]
    public void A_layer_references_only_those_below_it(string layer, string allowed)
    {
        IEnumerable<string> referenced = XDocument.Load(Repository.Path("src", layer, $"PdeBinaries.{layer}.csproj"))
            .Descendants("ProjectReference").Select(reference => reference.Attribute("Include")!.Value.Split('/')[1]);
        Assert.Equal(allowed, string.Join(' ', referenced.Order()));
    }

    [Theory]
    [InlineData("Pde", "PdeBinaries.Analytic", "Formulas")]
    [InlineData("Formulas", "PdeBinaries.Grids", "Products.Pde", "TwoAsset", "Solvers.OneFactor", "Solvers.Schemes", "Solvers.Operators")]
    public void Neither_engine_uses_the_other(string engine, params string[] forbidden)
    {
        string[] files = Directory.GetFiles(Repository.Path("src", "Products", "Engines", engine), "*.cs", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        Assert.DoesNotContain(files.SelectMany(File.ReadLines), line => line.StartsWith("using ", StringComparison.Ordinal) && forbidden.Any(line.Contains));
    }

    [Fact]
    public void The_library_does_not_load_the_plotting_stack() =>
        Assert.DoesNotContain(Assembly.Load("PdeBinaries.Products").GetReferencedAssemblies(), name => name.Name is "ScottPlot" or "SkiaSharp");
}
