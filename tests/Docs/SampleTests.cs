using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using PdeBinaries.Tests.Cli;

namespace PdeBinaries.Tests.Docs;

/// <summary>
/// Runs the manual's samples. They use the console and the current folder, so nothing else may run beside them.
/// </summary>
[Collection(nameof(SampleTests))]
[CollectionDefinition(nameof(SampleTests), DisableParallelization = true)]
public partial class SampleTests
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        """;

    private static readonly MetadataReference[] References = AssembliesOfThisProcess();

    public static TheoryData<string, int> Programs => Samples(CSharpBlock());

    public static TheoryData<string, int> Commands => Samples(CommandLine());

    public static TheoryData<string> Examples =>
        [.. new DirectoryInfo(Repository.Path("examples")).GetFiles("*.cs").Select(file => file.Name)];

    private static IEnumerable<string> Pages =>
        Directory
            .GetFiles(Repository.Path("docs"))
            .Select(path => $"docs/{Path.GetFileName(path)}")
            .Append("README.md");

    [Theory]
    [MemberData(nameof(Programs))]
    public void A_program_runs_and_prints_what_its_comments_say(string page, int index) =>
        AssertPrintsWhatItsCommentsSay(Sample(CSharpBlock(), page, index));

    /// <summary>It is compiled on its own, so it can use the public parts only.</summary>
    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_runs_and_prints_what_its_comments_say(string name)
    {
        string source = Read($"examples/{name}");
        Assert.Matches(PromisedNumber(), source);
        AssertPrintsWhatItsCommentsSay(ProjectDirective().Replace(source, ""));
    }

    [Fact]
    public void The_tutorial_quotes_its_example_word_for_word()
    {
        string example = Read("examples/american-knock-out.cs");
        string[] excerpts = [.. Excerpt().Matches(Read("docs/tutorial.md")).Select(match => match.Groups[1].Value)];
        Assert.NotEmpty(excerpts);
        Assert.All(excerpts, excerpt => Assert.Contains(excerpt, example, StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void A_command_succeeds(string page, int index)
    {
        // The command runs in a scratch folder, so an example book needs its full path.
        static string Located(string word) =>
            word.StartsWith("examples/", StringComparison.Ordinal) ? Repository.Path(word) : word;

        string[] arguments = [.. ToolRun.Words(Sample(CommandLine(), page, index)).Select(Located)];
        using var scratch = new Scratch();
        string originalFolder = Environment.CurrentDirectory;
        try
        {
            Environment.CurrentDirectory = scratch[""];
            ToolRun run = ToolRun.Of(arguments);
            Assert.True(run.ExitCode == 0, run.Messages + run.Output);
        }
        finally
        {
            Environment.CurrentDirectory = originalFolder;
        }
    }

    [Fact]
    public void Every_link_leads_to_a_file() =>
        Assert.All(Pages.SelectMany(LinkTargets), target => Assert.True(Path.Exists(target), target));

    private static void AssertPrintsWhatItsCommentsSay(string source)
    {
        string printed = Run(Compile(source));

        double[] numbers = [.. Number().Matches(printed).Select(match => Parse(match.Value))];
        Assert.NotEmpty(numbers);
        foreach (Match promise in PromisedNumber().Matches(source))
        {
            double expected = Parse(promise.Groups[1].Value);
            double lastDigit = Math.Pow(10, -promise.Groups[2].Length);
            bool isPrinted = numbers.Any(number => Math.Abs(number - expected) <= lastDigit);
            Assert.True(isPrinted, $"{expected} is not in: {printed}");
        }
    }

    private static MetadataReference[] AssembliesOfThisProcess()
    {
        string paths = (string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!;
        return [.. paths.Split(Path.PathSeparator).Select(path => MetadataReference.CreateFromFile(path))];
    }

    private static Assembly Compile(string source)
    {
        SyntaxTree[] trees = [CSharpSyntaxTree.ParseText(source), CSharpSyntaxTree.ParseText(ImplicitUsings)];
        using var image = new MemoryStream();
        var emitted = CSharpCompilation.Create("Sample", trees, References).Emit(image);
        Assert.True(emitted.Success, string.Join('\n', emitted.Diagnostics));
        return Assembly.Load(image.ToArray());
    }

    /// <summary>Runs a program in the invariant culture, and returns what it prints.</summary>
    private static string Run(Assembly program)
    {
        using var printed = new StringWriter(CultureInfo.InvariantCulture);
        TextWriter originalOutput = Console.Out;
        CultureInfo originalCulture = CultureInfo.CurrentCulture;
        try
        {
            Console.SetOut(printed);
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            program.EntryPoint!.Invoke(null, [Array.Empty<string>()]);
            return printed.ToString();
        }
        finally
        {
            Console.SetOut(originalOutput);
            CultureInfo.CurrentCulture = originalCulture;
        }
    }

    private static IEnumerable<string> LinkTargets(string page)
    {
        string folder = Path.GetDirectoryName(page)!;
        return Link().Matches(Read(page)).Select(link => Repository.Path(folder, link.Groups[1].Value));
    }

    /// <summary>Each sample of a kind, as its page and its index there.</summary>
    private static TheoryData<string, int> Samples(Regex kind)
    {
        TheoryData<string, int> samples = [];
        foreach (string page in Pages)
        {
            foreach (int index in Enumerable.Range(0, kind.Count(Read(page))))
            {
                samples.Add(page, index);
            }
        }

        return samples;
    }

    private static string Sample(Regex kind, string page, int index) => kind.Matches(Read(page))[index].Groups[1].Value;

    private static string Read(string page) => File.ReadAllText(Repository.Path(page));

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    [GeneratedRegex("```csharp\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex CSharpBlock();

    /// <summary>A part of a program, which cannot run alone.</summary>
    [GeneratedRegex("```cs\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Excerpt();

    /// <summary>A line that tells <c>dotnet run</c> how to build a single file.</summary>
    [GeneratedRegex("^#:.*$", RegexOptions.Multiline)]
    private static partial Regex ProjectDirective();

    [GeneratedRegex("^(?:pdebin|dotnet run --project src/Cli --) (.*)$", RegexOptions.Multiline)]
    private static partial Regex CommandLine();

    /// <summary>A number in a comment beside a WriteLine. The second group holds its decimals.</summary>
    [GeneratedRegex(@"WriteLine\(.*// (-?\d+\.(\d+))")]
    private static partial Regex PromisedNumber();

    [GeneratedRegex(@"-?\d+(\.\d+)?([eE][-+]?\d+)?")]
    private static partial Regex Number();

    /// <summary>The target of a link within the repository, without its anchor.</summary>
    [GeneratedRegex(@"\]\((?!http)([^)#]+)")]
    private static partial Regex Link();
}
