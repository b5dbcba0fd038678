using System.Numerics;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Tests.Waveforms;

/// <summary>Signals for tests, and plain arithmetic on them.</summary>
internal static class Signals
{
    public static ComplexBuffer Noise(int length, int seed, bool real = false)
    {
        RandomStream random = RandomKey.ForReplication(seed, 0).Stream();
        var noise = new ComplexBuffer(length);
        ComplexSpan values = noise.Span;
        for (int i = 0; i < length; i++)
        {
            values[i] = real ? random.NextGaussian() : random.NextComplexGaussian();
        }

        return noise;
    }

    public static ComplexBuffer Grid(IWaveform waveform, int seed) => Noise(waveform.Subcarriers * waveform.Symbols, seed, waveform.IsRealValued);

    public static ComplexBuffer Impulse(int length, int index)
    {
        var impulse = new ComplexBuffer(length);
        impulse.Re[index] = 1;
        return impulse;
    }

    /// <summary>Modulator, channel and demodulator, sample by sample.</summary>
    public static ComplexBuffer Chain(IWaveform waveform, LinkChannel channel, ComplexBuffer grid)
    {
        ComplexBuffer samples = new(waveform.Samples), received = new(grid.Length);
        TimeDomainChannel.Add(new ModulatedGrid(waveform, grid), channel, 0, samples.Span);
        waveform.Demodulate(samples.Span, received.Span);
        return received;
    }

    public static Complex[] Row(SparseMatrix matrix, int row)
    {
        var values = new Complex[matrix.Columns];
        for (int entry = matrix.RowStarts[row]; entry < matrix.RowStarts[row + 1]; entry++)
        {
            Assert.True(entry == matrix.RowStarts[row] || matrix.ColumnIndices[entry] > matrix.ColumnIndices[entry - 1]);
            values[matrix.ColumnIndices[entry]] = matrix.Values.Span[entry];
        }

        return values;
    }

    public static Complex[] Multiply(SparseMatrix matrix, ComplexBuffer vector) =>
        [.. Enumerable.Range(0, matrix.Rows).Select(row => Row(matrix, row)).Select(row => Sum(row.Length, column => row[column] * vector.Span[column]))];

    public static Complex Sum(int count, Func<int, Complex> term) => Enumerable.Range(0, count).Aggregate(Complex.Zero, (sum, index) => sum + term(index));

    public static double Power(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    public static Complex[] ToArray(ComplexSpan values)
    {
        var array = new Complex[values.Length];
        for (int i = 0; i < array.Length; i++)
        {
            array[i] = values[i];
        }

        return array;
    }

    public static void AssertClose(Complex[] expected, ComplexSpan actual, double tolerance) => AssertClose(expected, ToArray(actual), tolerance);

    public static void AssertClose(Complex[] expected, Complex[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        for (int i = 0; i < expected.Length; i++)
        {
            if (!((expected[i] - actual[i]).Magnitude <= tolerance))
            {
                Assert.Fail($"Value {i} of {expected.Length} is {actual[i]}, not {expected[i]}.");
            }
        }
    }
}
