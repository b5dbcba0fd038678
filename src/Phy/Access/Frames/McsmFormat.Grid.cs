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
    public void AddToBand(Burst burst, LinkChannel channel, ComplexSpan band)
    {
        int symbols = _layout.Symbols, padded = _weights.Length, paddedSymbols = VectorMath.Padded(symbols);
        using var space = new ComplexScratch((3 * padded) + (3 * paddedSymbols));
        ComplexSpan scratch = space.Span, sequence = scratch.Slice(0, padded), first = scratch.Slice(padded, padded), second = scratch.Slice(2 * padded, padded);
        ComplexSpan firstWave = scratch.Slice(3 * padded, paddedSymbols), secondWave = scratch.Slice((3 * padded) + paddedSymbols, paddedSymbols);
        ComplexSpan sent = SymbolsOf(burst, scratch.Slice((3 * padded) + (2 * paddedSymbols), symbols));
        Sequence(burst.Signature, sequence);
        ReadOnlySpan<uint> lowest = Subcarriers(BandOf(burst.Signature));

        // Fading that is redrawn for every symbol gives each step of a tile waves of its own.
        int steps = channel.SymbolGains is null ? 1 : _layout.TileDuration, chips = _layout.Length / steps;

        // Two paths at a time halve the passes over the grid. A last one on its own is paired with zeros.
        for (int path = 0; path < channel.Paths.Length; path += 2)
        {
            int other = Math.Min(path + 1, channel.Paths.Length - 1);
            uint firstTurn = ChipsBehind(channel.Paths[path], sequence, first);
            uint secondTurn = ChipsBehind(other > path ? channel.Paths[other] : default, sequence, second);
            for (int step = 0; step < steps; step++)
            {
                Turn(sent, lowest, firstTurn, firstWave);
                Turn(sent, lowest, secondTurn, secondWave);
                if (channel.SymbolGains is not null)
                {
                    Redraw(channel, path, step, firstWave);
                    Redraw(channel, other, step, secondWave);
                }

                for (int chip = step * chips; chip < (step + 1) * chips; chip++)
                {
                    Elementwise.AddTwoScaled(first.Re[chip], first.Im[chip], firstWave, second.Re[chip], second.Im[chip], secondWave, band.Slice(chip * symbols, symbols));
                }
            }
        }
    }

    /// <summary>Writes the symbols as a path turns them on their sub-carriers, padded with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Turn(in ComplexSpan sent, ReadOnlySpan<uint> subcarriers, uint turn, in ComplexSpan wave)
    {
        for (int start = 0; start < wave.Length; start += VectorMath.Lanes)
        {
            var values = new ComplexLanes(VectorLanes.Load(sent.Re, start), VectorLanes.Load(sent.Im, start));
            (turn == 0 ? values : values * ComplexLanes.Phasor(Vector512.Create(subcarriers[start..]) * turn)).Store(wave, start);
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

    private void Redraw(LinkChannel channel, int path, int step, ComplexSpan wave)
    {
        using var gains = new ComplexScratch(_layout.Symbols);
        ComplexSpan factors = gains.Span;
        int paths = channel.Paths.Length, last = (channel.SymbolGains!.Length / paths) - 1;
        for (int symbol = 0; symbol < factors.Length; symbol++)
        {
            long sample = ((long)(_layout.RowOf(symbol) * _layout.TileDuration) + step) * Design.SymbolSamples;
            factors[symbol] = channel.SymbolGains[((int)Math.Min(sample / channel.SymbolSamples, last) * paths) + path];
        }

        Elementwise.Multiply(wave, factors, wave.Slice(0, factors.Length));
    }
}
