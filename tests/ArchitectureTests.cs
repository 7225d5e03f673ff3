using System.Reflection;
using NetArchTest.Rules;
using PdeBinaries.Markets;

namespace PdeBinaries.Tests;

/// <summary>
/// Checks the compiled code: which assemblies each layer references, and which types each engine uses in its signatures
/// and method bodies. The compiler copies a constant's value to where it is used, so such a use is not seen.
/// </summary>
public class ArchitectureTests
{
    private const string Analytic = "PdeBinaries.Analytic";
    private const string Grids = "PdeBinaries.Grids";
    private const string Markets = "PdeBinaries.Markets";
    private const string Solvers = "PdeBinaries.Solvers";
    private const string Products = "PdeBinaries.Products";
    private const string Plotting = "PdeBinaries.Plotting";
    private const string Tool = "pdebin";

    // Namespaces, each with all that is under it.
    private const string Claims = "PdeBinaries.Solvers.Claims";
    private const string FormulaEngine = "PdeBinaries.Products.Formulas";
    private const string OneAssetPdeEngine = "PdeBinaries.Products.Pde";
    private const string TwoAssetPdeEngine = "PdeBinaries.Products.TwoAsset";

    private static readonly string[] Library = [Markets, Grids, Solvers, Analytic, Products];
    private static readonly string[] Layers = [.. Library, Plotting, Tool];

    [Theory]
    [InlineData(Markets)]
    [InlineData(Grids)]
    [InlineData(Solvers, Markets, Grids)]
    [InlineData(Analytic, Markets)]
    [InlineData(Products, Markets, Grids, Solvers, Analytic)]
    [InlineData(Plotting, Markets, Grids, Solvers, Analytic, Products)]
    [InlineData(Tool, Markets, Grids, Solvers, Analytic, Products, Plotting)]
    public void A_layer_references_only_those_below_it(string layer, params string[] below) =>
        Assert.Empty(ReferencesOf(layer).Intersect(Layers).Except(below));

    [Fact]
    public void The_library_does_not_load_the_plotting_stack() =>
        Assert.Empty(Library.SelectMany(ReferencesOf).Intersect(["ScottPlot", "SkiaSharp"]));

    [Theory]
    [InlineData(OneAssetPdeEngine)]
    [InlineData(TwoAssetPdeEngine)]
    public void The_PDE_engine_uses_no_formula(string engine) =>
        AssertNone(Uses(TypesUnder(engine), TypesUnder(Analytic, FormulaEngine)));

    [Fact]
    public void The_formula_engine_uses_nothing_of_the_PDE_side_but_the_claims()
    {
        IEnumerable<Type> pdeSide = TypesUnder(Grids, Solvers, OneAssetPdeEngine, TwoAssetPdeEngine);
        AssertNone(Uses(TypesUnder(FormulaEngine), pdeSide.Except(TypesUnder(Claims))));
    }

    [Theory]
    [InlineData(Solvers, Grids)]
    [InlineData(Plotting, "ScottPlot")]
    public void The_check_finds_a_reference_that_is_there(string layer, string referenced) =>
        Assert.Contains(referenced, ReferencesOf(layer));

    [Theory]
    [InlineData(OneAssetPdeEngine, Solvers)]
    [InlineData(TwoAssetPdeEngine, Solvers)]
    [InlineData(FormulaEngine, Analytic)]
    [InlineData(FormulaEngine, Claims)]
    public void The_check_finds_what_an_engine_does_use(string engine, string used) =>
        Assert.NotEmpty(Uses(TypesUnder(engine), TypesUnder(used)));

    [Theory]
    [InlineData(typeof(UseInSignature))]
    [InlineData(typeof(UseInTypeArgument))]
    [InlineData(typeof(UseInBody))]
    [InlineData(typeof(UseInLambda))]
    [InlineData(typeof(UseInIterator))]
    public void The_check_finds_a_use_wherever_it_is(Type user)
    {
        Assert.NotEmpty(Uses([user], [typeof(Market)]));
        AssertNone(Uses([user], [typeof(MultiAssetMarket)]));
    }

    [Fact]
    public void The_library_never_forces_a_garbage_collection()
    {
        string[] layers = ["Markets", "Grids", "Solvers", "Analytic", "Products", "Plotting"];
        string[] called = [.. layers.SelectMany(CollectorMethodsCalled)];
        Assert.Contains(nameof(GC.AllocateUninitializedArray), called);
        Assert.DoesNotContain(nameof(GC.Collect), called);
    }

    private static string[] CollectorMethodsCalled(string layer)
    {
        using var module = Mono.Cecil.ModuleDefinition.ReadModule(Assembly.Load($"PdeBinaries.{layer}").Location);
        return
        [
            .. module
                .GetMemberReferences()
                .Where(member => member.DeclaringType.FullName == "System.GC")
                .Select(member => member.Name),
        ];
    }

    private static IEnumerable<string> ReferencesOf(string assembly) =>
        Assembly.Load(assembly).GetReferencedAssemblies().Select(reference => reference.Name!);

    /// <summary>The library's types in some namespaces and under them.</summary>
    private static List<Type> TypesUnder(params string[] namespaces)
    {
        List<Type> types = [];
        foreach (string root in namespaces)
        {
            bool IsUnderRoot(Type type) => $"{type.Namespace}.".StartsWith($"{root}.", StringComparison.Ordinal);
            Type[] found = [.. Library.SelectMany(name => Assembly.Load(name).GetTypes()).Where(IsUnderRoot)];

            // A namespace that is misspelt or renamed must not pass for one that breaks no rule.
            Assert.True(found.Length > 0, $"{root} has no types");
            types.AddRange(found);
        }

        return types;
    }

    /// <summary>A line for each of the users, all of one assembly, that uses any of some other types.</summary>
    private static string[] Uses(List<Type> users, IEnumerable<Type> used)
    {
        string[] usedNames = [.. used.Where(type => !type.IsNested).Select(type => type.FullName!)];
        TestResult result = Types
            .InAssembly(users[0].Assembly)
            .That()
            .AreOfType([.. users])
            .ShouldNot()
            .HaveDependencyOnAny(usedNames)
            .GetResult();
        return [.. result.FailingTypes.Select(type => $"{type.FullName}: {type.Explanation}")];
    }

    /// <summary>Unlike Assert.Empty, it prints each use in full.</summary>
    private static void AssertNone(string[] uses) => Assert.True(uses.Length == 0, string.Join('\n', uses));

    private static class UseInSignature
    {
        public static bool IsMissing(Market? market) => market is null;
    }

    private static class UseInTypeArgument
    {
        public static int Count() => new List<Market>().Count;
    }

    private static class UseInBody
    {
        public static double Spot() => new Market(100, 0, 0).Spot;
    }

    private static class UseInLambda
    {
        public static Func<double> Spot() => () => new Market(100, 0, 0).Spot;
    }

    private static class UseInIterator
    {
        public static IEnumerable<double> Spots()
        {
            yield return new Market(100, 0, 0).Spot;
        }
    }
}
