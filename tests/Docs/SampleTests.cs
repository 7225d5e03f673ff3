using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PdeBinaries.Tests.Cli;

namespace PdeBinaries.Tests.Docs;

/// <summary>Runs the manual's samples. They use the console and the current folder, so nothing else may run beside them.</summary>
[Collection(nameof(SampleTests))]
[CollectionDefinition(nameof(SampleTests), DisableParallelization = true)]
public partial class SampleTests
{
    private const string ImplicitUsings = "global using System; global using System.Collections.Generic; global using System.IO; global using System.Linq; global using System.Threading;";

    private static readonly MetadataReference[] References =
        [.. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!).Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];

    public static TheoryData<string, int> Programs => Samples(CSharpBlock());

    public static TheoryData<string, int> Commands => Samples(CommandLine());

    private static IEnumerable<string> Pages => Directory.GetFiles(Repository.Path("docs")).Select(path => $"docs/{Path.GetFileName(path)}").Append("README.md");

    [Theory]
    [MemberData(nameof(Programs))]
    public void A_program_runs_and_prints_what_its_comments_say(string page, int index)
    {
        string source = Sample(CSharpBlock(), page, index);
        using var image = new MemoryStream();
        var emitted = CSharpCompilation.Create("Sample", [CSharpSyntaxTree.ParseText(source), CSharpSyntaxTree.ParseText(ImplicitUsings)], References).Emit(image);
        Assert.True(emitted.Success, string.Join('\n', emitted.Diagnostics));

        using var printed = new StringWriter(CultureInfo.InvariantCulture);
        (TextWriter console, CultureInfo culture) = (Console.Out, CultureInfo.CurrentCulture);
        try
        {
            Console.SetOut(printed);
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            Assembly.Load(image.ToArray()).EntryPoint!.Invoke(null, [Array.Empty<string>()]);
        }
        finally
        {
            Console.SetOut(console);
            CultureInfo.CurrentCulture = culture;
        }

        double[] numbers = [.. Number().Matches(printed.ToString()).Select(match => double.Parse(match.Value, CultureInfo.InvariantCulture))];
        Assert.NotEmpty(numbers);
        foreach (Match promise in PromisedNumber().Matches(source))
        {
            double expected = double.Parse(promise.Groups[1].Value, CultureInfo.InvariantCulture), lastDigit = Math.Pow(10, -promise.Groups[2].Length);
            Assert.True(numbers.Any(number => Math.Abs(number - expected) <= lastDigit), $"{expected} is not in: {printed}");
        }
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void A_command_succeeds(string page, int index)
    {
        using var scratch = new Scratch();
        string folder = Environment.CurrentDirectory;
        try
        {
            Environment.CurrentDirectory = scratch[""];
            ToolRun run = ToolRun.Of([.. ToolRun.Words(Sample(CommandLine(), page, index)).Select(word => word.StartsWith("examples/", StringComparison.Ordinal) ? Repository.Path(word) : word)]);
            Assert.True(run.ExitCode == 0, run.Messages + run.Output);
        }
        finally
        {
            Environment.CurrentDirectory = folder;
        }
    }

    [Fact]
    public void Every_link_leads_to_a_file() => Assert.All(
        Pages.SelectMany(page => Link().Matches(File.ReadAllText(Repository.Path(page))).Select(link => Repository.Path(Path.GetDirectoryName(page)!, link.Groups[1].Value))),
        target => Assert.True(Path.Exists(target), target));

    private static TheoryData<string, int> Samples(Regex kind)
    {
        TheoryData<string, int> samples = [];
        foreach (string page in Pages)
        {
            for (int index = 0; index < kind.Count(File.ReadAllText(Repository.Path(page))); index++)
            {
                samples.Add(page, index);
            }
        }

        return samples;
    }

    private static string Sample(Regex kind, string page, int index) => kind.Matches(File.ReadAllText(Repository.Path(page)))[index].Groups[1].Value;

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CSharpBlock();

    [GeneratedRegex("^(?:pdebin|dotnet run --project src/Cli --) (.*)$", RegexOptions.Multiline)]
    private static partial Regex CommandLine();

    [GeneratedRegex(@"WriteLine\(.*// (-?\d+\.(\d+))")]
    private static partial Regex PromisedNumber();

    [GeneratedRegex(@"-?\d+(\.\d+)?([eE][-+]?\d+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"\]\((?!http)([^)#]+)")]
    private static partial Regex Link();
}
