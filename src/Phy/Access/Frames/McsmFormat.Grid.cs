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
        var sequence = new ComplexSpan(stackalloc float[padded], stackalloc float[padded]);
        var chips = new ComplexSpan(stackalloc float[padded], stackalloc float[padded]);
        var redrawn = new ComplexSpan(stackalloc float[VectorMath.Lanes], stackalloc float[VectorMath.Lanes]);
        Span<uint> places = stackalloc uint[padded];
        for (int chip = 0, place = 0; chip < padded; chip++, place = place + 1 == width ? 0 : place + 1)
        {
            places[chip] = (uint)place;
        }

        Sequence(burst.Signature, sequence);
        ReadOnlySpan<uint> lowest = Subcarriers(BandOf(burst.Signature));
        ComplexSpan sent = burst.Symbols.Span;
        for (int p = 0; p < channel.Paths.Length; p++)
        {
            ChannelPath path = channel.Paths[p];
            uint turn = (uint)(long)Math.Round(-path.Delay / Design.Modem.CoreSamples * 4294967296.0);
            var gain = ComplexLanes.Broadcast((float)path.Gain.Real, (float)path.Gain.Imaginary);
            for (int start = 0; start < padded; start += VectorMath.Lanes)
            {
                (ComplexLanes.Load(sequence, start) * gain * ComplexLanes.Phasor(Vector512.Create<uint>(places[start..]) * turn)).Store(chips, start);
            }

            for (int start = 0; start < symbols; start += VectorMath.Lanes)
            {
                ComplexLanes wave = new ComplexLanes(VectorLanes.Load(sent.Re, start), VectorLanes.Load(sent.Im, start))
                    * ComplexLanes.Phasor(Vector512.Create<uint>(lowest[start..]) * turn);
                if (channel.SymbolGains is null)
                {
                    AddColumns(band, symbols, start, chips.Slice(0, _layout.Length), wave);
                    continue;
                }

                for (int step = 0; step < _layout.TileDuration; step++)
                {
                    GatherRedrawnGains(channel, p, start, step, redrawn);
                    AddColumns(band.Slice(step * width * symbols, width * symbols), symbols, start, chips.Slice(step * width, width), wave * ComplexLanes.Load(redrawn, 0));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddColumns(ComplexSpan rows, int rowLength, int start, ComplexSpan chips, ComplexLanes wave)
    {
        // Past a row's end the wave is zero, so a vector may run on into the next row, though not out of the last.
        for (int chip = 0, place = start; chip < chips.Length; chip++, place += rowLength)
        {
            ComplexLanes sum = new ComplexLanes(VectorLanes.Load(rows.Re, place), VectorLanes.Load(rows.Im, place))
                .AddProduct(ComplexLanes.Broadcast(chips.Re[chip], chips.Im[chip]), wave);
            VectorLanes.Store(sum.Re, rows.Re, place);
            VectorLanes.Store(sum.Im, rows.Im, place);
        }
    }

    private void GatherRedrawnGains(LinkChannel channel, int path, int start, int step, ComplexSpan gains)
    {
        int paths = channel.Paths.Length, last = (channel.SymbolGains!.Length / paths) - 1;
        for (int lane = 0; lane < gains.Length; lane++)
        {
            long sample = ((long)(_layout.RowOf(start + lane) * _layout.TileDuration) + step) * Design.SymbolSamples;
            gains[lane] = channel.SymbolGains[((int)Math.Min(sample / channel.SymbolSamples, last) * paths) + path];
        }
    }
}
