using BenchmarkDotNet.Running;
using PdeBinaries.Benchmarks;

return args switch
{
    ["sweep", .. var rest] => SweepReport.Run(rest),
    ["frontier", string picture] => Frontier.Run(picture),
    _ => BenchmarkSwitcher.FromAssembly(typeof(Books).Assembly).Run(args).Any(summary => summary.HasCriticalValidationErrors) ? 1 : 0,
};
