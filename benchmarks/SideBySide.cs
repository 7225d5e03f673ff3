using System.Diagnostics;
using System.Linq.Expressions;
using System.Reflection;
using System.Runtime;
using System.Runtime.Loader;
using BenchmarkDotNet.Parameters;
using BenchmarkDotNet.Running;

namespace PdeBinaries.Benchmarks;

/// <summary>
/// Times the benchmarks of this build against those of another. The two take turns in one process, so that a machine
/// whose speed drifts slows both alike.
/// </summary>
internal static class SideBySide
{
    private const int Rounds = 31;
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan TurnOfWarmUp = TimeSpan.FromMilliseconds(500);

    /// <param name="otherFolder">Where the other build of this project is.</param>
    /// <param name="filter">Text that a benchmark's name must contain.</param>
    public static int Run(string otherFolder, string filter)
    {
        Dictionary<string, BenchmarkCase> others = CasesIn(Path.GetFullPath(otherFolder));
        Console.WriteLine("benchmark,other_us,this_us,ratio");
        foreach ((string name, BenchmarkCase ours) in CasesIn(AppContext.BaseDirectory))
        {
            if (name.Contains(filter, StringComparison.Ordinal) && others.TryGetValue(name, out BenchmarkCase? other))
            {
                Compare(name, Workload(other), Workload(ours));
            }
        }

        return 0;
    }

    private static void Compare(string name, Action other, Action ours)
    {
        WarmUp(other, ours);
        List<(double Other, double Ours)> rounds = [];
        for (int round = 0; round < Rounds; round++)
        {
            rounds.Add((Microseconds(other, Turn), Microseconds(ours, Turn)));
        }

        double Median(Func<(double Other, double Ours), double> of) => rounds.Select(of).Order().ElementAt(Rounds / 2);
        double otherTime = Median(round => round.Other);
        double ourTime = Median(round => round.Ours);
        double ratio = Median(round => round.Ours / round.Other);
        Console.WriteLine(FormattableString.Invariant($"{name},{otherTime:F2},{ourTime:F2},{ratio:F3}"));
    }

    /// <summary>Runs both until the runtime has stopped recompiling their hot code.</summary>
    private static void WarmUp(Action other, Action ours)
    {
        long compiled;
        do
        {
            compiled = JitInfo.GetCompiledMethodCount();
            Microseconds(other, TurnOfWarmUp);
            Microseconds(ours, TurnOfWarmUp);
        } while (JitInfo.GetCompiledMethodCount() > compiled);
    }

    /// <summary>The mean time of a call, repeated for at least a duration.</summary>
    private static double Microseconds(Action workload, TimeSpan duration)
    {
        var clock = Stopwatch.StartNew();
        int calls = 0;
        while (clock.Elapsed < duration)
        {
            workload();
            calls++;
        }

        return clock.Elapsed.TotalMicroseconds / calls;
    }

    private static Dictionary<string, BenchmarkCase> CasesIn(string folder) =>
        new Build(folder)
            .LoadFromAssemblyName(new(typeof(SideBySide).Assembly.GetName().Name!))
            .GetExportedTypes()
            .Where(type => type.Name != nameof(QLNetBenchmarks))
            .SelectMany(type => BenchmarkConverter.TypeToBenchmarks(type).BenchmarksCases)
            .ToDictionary(NameOf);

    private static string NameOf(BenchmarkCase benchmark) =>
        string.Join(
            ' ',
            [benchmark.Descriptor.WorkloadMethod.Name, .. benchmark.Parameters.Items.Select(p => p.Value)]
        );

    /// <summary>A call of a benchmark's method, on an instance that is set up as BenchmarkDotNet would.</summary>
    private static Action Workload(BenchmarkCase benchmark)
    {
        Descriptor descriptor = benchmark.Descriptor;
        object instance = Activator.CreateInstance(descriptor.Type)!;
        foreach (ParameterInstance property in benchmark.Parameters.Items.Where(parameter => !parameter.IsArgument))
        {
            descriptor.Type.GetProperty(property.Name)!.SetValue(instance, property.Value);
        }

        descriptor.GlobalSetupMethod?.Invoke(instance, null);
        IEnumerable<Expression> arguments = benchmark
            .Parameters.Items.Where(parameter => parameter.IsArgument)
            .Select(argument => Expression.Constant(argument.Value));
        Expression call = Expression.Call(Expression.Constant(instance), descriptor.WorkloadMethod, arguments);
        return Expression.Lambda<Action>(call).Compile();
    }

    /// <summary>One build's own copies of our assemblies. Every other assembly is shared.</summary>
    private sealed class Build(string folder) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName name) =>
            name.Name?.StartsWith(nameof(PdeBinaries), StringComparison.Ordinal) == true
                ? LoadFromAssemblyPath(Path.Combine(folder, $"{name.Name}.dll"))
                : null;
    }
}
