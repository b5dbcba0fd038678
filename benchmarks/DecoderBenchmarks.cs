using BenchmarkDotNet.Attributes;

namespace NetSim.Benchmarks;

public class DecoderBenchmarks
{
    private DecoderWorkload _workload = null!;

    [Params("viterbi-16-states", "viterbi", "bcjr", "ldpc", "ldpc-layered", "ldpc-min-sum", "turbo")]
    public string Decoder { get; set; } = "";

    [GlobalSetup]
    public void Prepare() => _workload = DecoderWorkload.Named(Decoder);

    [Benchmark]
    public bool Word() => _workload.DecodeNext();
}
