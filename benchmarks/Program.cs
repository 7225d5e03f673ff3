using BenchmarkDotNet.Running;
using PdeBinaries.Benchmarks;

if (args is ["sweep", .. var rest])
{
    return SweepReport.Run(rest);
}

BenchmarkSwitcher.FromAssembly(typeof(SweepReport).Assembly).Run(args);
return 0;
