using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using NetSim.Benchmarks;

// The form that benchmarks/compare calls, with the same arguments and output as the IT++ program.
if (args is ["time", string name, string seconds])
{
    (double microseconds, double errorRate) = DecoderWorkload.Named(name).Time(TimeSpan.FromSeconds(double.Parse(seconds, CultureInfo.InvariantCulture)));
    Console.WriteLine(FormattableString.Invariant($"{microseconds} {errorRate}"));
    return;
}

// The form that benchmarks/scale times.
if (args is ["bare", string scenario, string replications])
{
    Console.WriteLine(BareLoop.Run(scenario, int.Parse(replications, CultureInfo.InvariantCulture)).ToString(CultureInfo.InvariantCulture));
    return;
}

// In process, since BenchmarkDotNet looks for a project file that is named after the assembly.
IConfig config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance).AsDefault()).AddDiagnoser(MemoryDiagnoser.Default);
BenchmarkSwitcher.FromAssembly(typeof(DecoderWorkload).Assembly).Run(args, config);
