using System.Numerics;
using System.Runtime.Intrinsics;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Links;

/// <summary>The effective matrix where it is diagonal: one gain for each grid point.</summary>
internal static class DiagonalGains
{
    public static bool Holds(IWaveform waveform, LinkChannel channel)
    {
        (double least, double greatest, bool whole) = (double.PositiveInfinity, double.NegativeInfinity, true);
        foreach (ChannelPath path in channel.Paths)
        {
            if (path.Shift != 0)
            {
                return false;
            }

            (least, greatest, whole) = (Math.Min(least, path.Delay), Math.Max(greatest, path.Delay), whole && ChannelPath.IsWhole(path.Delay));
        }

        return (channel.SymbolGains is null || channel.SymbolSamples == waveform.SymbolSamples) && waveform.IsDiagonal(least, greatest, whole);
    }

    /// <summary>Overwrites a grid with the sum over paths of gain exp(-j 2 pi k delay / core samples).</summary>
    public static void Fill(IWaveform waveform, LinkChannel channel, ComplexSpan gains)
    {
        int width = waveform.Subcarriers;
        if (channel.SymbolGains is not null)
        {
            for (int symbol = 0; symbol < waveform.Symbols; symbol++)
            {
                FillSymbol(waveform, channel, symbol, gains.Slice(symbol * width, width));
            }

            return;
        }

        FillSymbol(waveform, channel, 0, gains.Slice(0, width));
        for (int done = width; done < gains.Length; done *= 2)
        {
            int count = Math.Min(done, gains.Length - done);
            gains.Slice(0, count).CopyTo(gains.Slice(done, count));
        }
    }

    private static void FillSymbol(IWaveform waveform, LinkChannel channel, int symbol, ComplexSpan gains)
    {
        if (gains.Length == 1)
        {
            Complex total = 0;
            for (int path = 0; path < channel.Paths.Length; path++)
            {
                total += channel.GainAt(path, symbol * waveform.SymbolSamples);
            }

            gains[0] = total;
            return;
        }

        for (int start = 0; start < gains.Length; start += VectorMath.Lanes)
        {
            Vector512<uint> subcarriers = Vector512<uint>.Indices + Vector512.Create((uint)start);
            ComplexLanes sum = default;
            for (int path = 0; path < channel.Paths.Length; path++)
            {
                Complex gain = channel.GainAt(path, symbol * waveform.SymbolSamples);
                uint step = (uint)(long)Math.Round(-channel.Paths[path].Delay / waveform.CoreSamples * 4294967296.0);
                sum = sum.AddProduct(ComplexLanes.Broadcast((float)gain.Real, (float)gain.Imaginary), ComplexLanes.Phasor(subcarriers * step));
            }

            VectorLanes.Store(sum.Re, gains.Re, start);
            VectorLanes.Store(sum.Im, gains.Im, start);
        }
    }
}
