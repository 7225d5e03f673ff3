using BenchmarkDotNet.Running;
using PdeBinaries.Benchmarks;

return args switch
{
    ["sweep", .. var rest] => SweepReport.Run(rest),
    ["frontier", string picture] => Frontier.Run(picture),
    ["grid", string picture] => GridPicture.Run(picture),
    ["beside", string otherBuild] => SideBySide.Run(otherBuild, filter: ""),
    ["beside", string otherBuild, string filter] => SideBySide.Run(otherBuild, filter),
    _ => RunBenchmarks(args),
};

static int RunBenchmarks(string[] args)
{
    var summaries = BenchmarkSwitcher.FromAssembly(typeof(Books).Assembly).Run(args);
    return summaries.Any(summary => summary.HasCriticalValidationErrors) ? 1 : 0;
}
