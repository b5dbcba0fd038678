using System.Numerics;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>The modem of a <see cref="SingleCarrier"/>, whose samples are its symbols.</summary>
internal sealed class SingleCarrierModem(SingleCarrier design, int symbols) : IWaveform
{
    public int Subcarriers => 1;

    public int Symbols => symbols;

    public bool IsRealValued => false;

    public int CoreSamples => 1;

    public int SymbolSamples => 1;

    public int Samples => symbols;

    public int Reach { get; } = design.Reach;

    public double Energy => symbols;

    public void Modulate(ComplexSpan grid, ComplexSpan samples) => grid.Slice(0, symbols).CopyTo(samples);

    public void ModulateDelayed(ComplexSpan grid, double fraction, ComplexSpan samples)
    {
        samples.Slice(0, symbols + (2 * Reach)).Clear();
        for (int lag = -Reach; lag <= Reach; lag++)
        {
            Elementwise.AddScaled(design.Response(lag - fraction), grid, samples.Slice(Reach + lag, symbols));
        }
    }

    public void Demodulate(ComplexSpan samples, ComplexSpan grid) => samples.Slice(0, symbols).CopyTo(grid);

    public void AddEffectiveMatrix(LinkChannel channel, double floor, ISparseTarget target)
    {
        // Diagonal i holds the coefficients from symbol n - (latest - i) to sample n, so that columns rise with i.
        ChannelPath[] paths = channel.Paths;
        int earliest = int.MaxValue, latest = int.MinValue;
        foreach (ChannelPath path in paths)
        {
            (earliest, latest) = (Math.Min(earliest, path.SplitDelay().Whole - ReachOf(path)), Math.Max(latest, path.SplitDelay().Whole + ReachOf(path)));
        }

        (earliest, latest) = (Math.Max(1 - symbols, earliest), Math.Min(symbols - 1, latest));
        int count = Math.Max(0, latest - earliest + 1), stride = VectorMath.Padded(symbols);
        using ComplexScratch diagonals = new(checked(count * stride)), gains = new(symbols), rotation = new(symbols);
        ComplexSpan values = diagonals.Span;
        values.Clear();
        for (int first = 0, end; first < paths.Length; first = end)
        {
            end = channel.EndOfTap(first);
            FillTap(channel, first, end, rotation.Span, gains.Span);
            (int whole, double fraction) = paths[first].SplitDelay();
            int reach = ReachOf(paths[first]);
            for (int lag = Math.Max(earliest, whole - reach); lag <= Math.Min(latest, whole + reach); lag++)
            {
                Elementwise.AddScaled(reach == 0 ? 1 : design.Response(lag - whole - fraction), gains.Span, values.Slice((latest - lag) * stride, symbols));
            }
        }

        using var scratch = new Scratch<int>(count);
        Span<int> offsets = scratch.Span;
        var negligible = new Negligible(floor, channel);
        for (int i = 0; i < count; i++)
        {
            offsets[i] = i - latest;
            for (int row = 0, at = i * stride; row < symbols; row += VectorMath.Lanes, at += VectorMath.Lanes)
            {
                negligible.Drop(ComplexLanes.Load(values, at), row + offsets[i], symbols).Store(values, at);
            }
        }

        target.Add(new SparseRows(0, symbols, offsets, values));
    }

    public SparseMatrix? NoiseCovariance(double floor) => null;

    public bool IsDiagonal(double leastDelay, double greatestDelay, bool wholeSampleDelays) => Math.Abs(leastDelay) < 1e-9 && Math.Abs(greatestDelay) < 1e-9;

    private static void FillTap(LinkChannel channel, int first, int end, ComplexSpan rotation, ComplexSpan gains)
    {
        gains.Clear();
        for (int path = first; path < end; path++)
        {
            Phasors.Fill(channel.Paths[path].Shift, 0, rotation);
            for (int n = 0; channel.SymbolGains is not null && n < gains.Length; n++)
            {
                rotation[n] *= channel.GainAt(path, n);
            }

            Elementwise.AddScaled(channel.SymbolGains is null ? channel.Paths[path].Gain : Complex.One, rotation, gains);
        }
    }

    private int ReachOf(ChannelPath path) => ChannelPath.IsWhole(path.Delay) ? 0 : Reach;
}
