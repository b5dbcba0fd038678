using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

internal sealed partial class McsmFormat
{
    /// <summary>One band's part of the grid rendering: a row of <see cref="McsmLayout.Symbols"/> values for each chip.</summary>
    public ComplexSpan BandOfGrid(ComplexSpan grid, int band) => grid.Slice(band * _layout.Length * _layout.Symbols, _layout.Length * _layout.Symbols);

    public override void AddToGrid(Burst burst, LinkChannel channel, ComplexSpan grid) => AddToBand(burst, channel, BandOfGrid(grid, BandOf(burst.Signature)));

    /// <summary>
    /// Chip q of symbol l meets, on each path, gain exp(-j 2 pi (k_l + k_q) delay / N), where k_l is the tile's lowest
    /// sub-carrier and k_q the chip's within it. So each path adds the outer product of a chip vector and a symbol vector.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddToBand(Burst burst, LinkChannel channel, ComplexSpan band)
    {
        int symbols = _layout.Symbols, width = _layout.TileWidth, padded = _weights.Length;
        var scratch = new ComplexSpan(stackalloc float[3 * padded], stackalloc float[3 * padded]);
        ComplexSpan sequence = scratch.Slice(0, padded), first = scratch.Slice(padded, padded), second = scratch.Slice(2 * padded, padded), sent = burst.Symbols.Span;
        Sequence(burst.Signature, sequence);
        ReadOnlySpan<uint> lowest = Subcarriers(BandOf(burst.Signature));

        // Two paths at a time halve the passes over the grid. A last one on its own is paired with zeros.
        for (int path = 0; path < channel.Paths.Length; path += 2)
        {
            int other = Math.Min(path + 1, channel.Paths.Length - 1);
            uint firstTurn = ChipsBehind(channel.Paths[path], sequence, first);
            uint secondTurn = ChipsBehind(other > path ? channel.Paths[other] : default, sequence, second);
            for (int start = 0; start < symbols; start += VectorMath.Lanes)
            {
                var values = new ComplexLanes(VectorLanes.Load(sent.Re, start), VectorLanes.Load(sent.Im, start));
                Vector512<uint> subcarriers = Vector512.Create(lowest[start..]);
                ComplexLanes firstWave = values * ComplexLanes.Phasor(subcarriers * firstTurn), secondWave = values * ComplexLanes.Phasor(subcarriers * secondTurn);
                if (channel.SymbolGains is null)
                {
                    AddColumns(band, start, first.Slice(0, _layout.Length), firstWave, second, secondWave);
                    continue;
                }

                for (int step = 0; step < _layout.TileDuration; step++)
                {
                    AddColumns(band.Slice(step * width * symbols, width * symbols), start,
                        first.Slice(step * width, width), firstWave * RedrawnGains(channel, path, start, step),
                        second.Slice(step * width, width), secondWave * RedrawnGains(channel, other, start, step));
                }
            }
        }
    }

    /// <summary>Writes the sequence as it arrives on a path, and returns the path's turn from one sub-carrier to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint ChipsBehind(ChannelPath path, ComplexSpan sequence, ComplexSpan chips)
    {
        uint turn = (uint)(long)Math.Round(-path.Delay / Design.Modem.CoreSamples * 4294967296.0);
        var gain = ComplexLanes.Broadcast((float)path.Gain.Real, (float)path.Gain.Imaginary);
        for (int start = 0; start < chips.Length; start += VectorMath.Lanes)
        {
            (ComplexLanes.Load(sequence, start) * gain * ComplexLanes.Phasor(Vector512.Create(_places, start) * turn)).Store(chips, start);
        }

        return turn;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddColumns(ComplexSpan rows, int start, ComplexSpan first, ComplexLanes firstWave, ComplexSpan second, ComplexLanes secondWave)
    {
        // Past a row's end the waves are zero, so a vector may run on into the next row, though not out of the last.
        int chip = 0, place = start, symbols = _layout.Symbols;
        for (; chip < first.Length && place + VectorMath.Lanes <= rows.Length; chip++, place += symbols)
        {
            ComplexLanes.Load(rows, place)
                .AddProduct(ComplexLanes.Broadcast(first.Re[chip], first.Im[chip]), firstWave)
                .AddProduct(ComplexLanes.Broadcast(second.Re[chip], second.Im[chip]), secondWave)
                .Store(rows, place);
        }

        for (; chip < first.Length; chip++, place += symbols)
        {
            ComplexLanes sum = (ComplexLanes.Broadcast(first.Re[chip], first.Im[chip]) * firstWave).AddProduct(ComplexLanes.Broadcast(second.Re[chip], second.Im[chip]), secondWave);
            for (int lane = 0; place + lane < rows.Length; lane++)
            {
                rows.Re[place + lane] += sum.Re[lane];
                rows.Im[place + lane] += sum.Im[lane];
            }
        }
    }

    private ComplexLanes RedrawnGains(LinkChannel channel, int path, int start, int step)
    {
        var gains = new ComplexSpan(stackalloc float[VectorMath.Lanes], stackalloc float[VectorMath.Lanes]);
        int paths = channel.Paths.Length, last = (channel.SymbolGains!.Length / paths) - 1;
        for (int lane = 0; lane < gains.Length; lane++)
        {
            long sample = ((long)(_layout.RowOf(start + lane) * _layout.TileDuration) + step) * Design.SymbolSamples;
            gains[lane] = channel.SymbolGains[((int)Math.Min(sample / channel.SymbolSamples, last) * paths) + path];
        }

        return ComplexLanes.Load(gains, 0);
    }
}
