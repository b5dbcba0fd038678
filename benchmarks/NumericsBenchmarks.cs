using BenchmarkDotNet.Attributes;
using NetSim.Phy.Numerics;

namespace NetSim.Benchmarks;

/// <summary>The algebra of one slot, with 228 symbols and three candidate sequences for each chip.</summary>
public class NumericsBenchmarks
{
    private const int Symbols = 228;

    private readonly ComplexMatrix _slot = new(), _sequences = new(), _gram = new(), _result = new();
    private readonly HermitianEigen _eigen = new();
    private readonly Cholesky _cholesky = new();
    private ComplexBuffer _samples = new(0);

    [Params(12, 32)]
    public int Chips { get; set; }

    [GlobalSetup]
    public void Prepare()
    {
        _samples = new ComplexBuffer(Chips * Symbols);
        Fill(_slot, Chips, Symbols);
        Fill(_sequences, 3 * Chips, Chips);
        Gram();
    }

    [Benchmark]
    public void Noise() => GaussianNoise.Fill(default, 0, 1, _samples.Span);

    [Benchmark]
    public void Gram() => MatrixProducts.Gram(_slot, _gram);

    [Benchmark]
    public void Correlations() => MatrixProducts.Multiply(_sequences, _slot, _result);

    [Benchmark]
    public void Eigenvectors() => _eigen.Decompose(_gram);

    [Benchmark]
    public void Solve()
    {
        _result.CopyFrom(_slot);
        _cholesky.Factor(_gram);
        _cholesky.Solve(_result);
    }

    private static void Fill(ComplexMatrix matrix, int rows, int columns)
    {
        matrix.Reset(rows, columns);
        for (int row = 0; row < rows; row++)
        {
            GaussianNoise.Fill(RandomKey.ForReplication(rows, row), 0, 1, matrix.Row(row).Slice(0, columns));
        }
    }
}
