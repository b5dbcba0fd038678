using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Air;
using NetSim.Phy.Coding;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>The MCSM transmitter of one replication: its sequences, hopping pattern and interleaver.</summary>
internal sealed partial class McsmFormat : FrameFormat
{
    private static readonly Purpose Sequences = new("spreading sequences");
    private static readonly Purpose Hopping = new("hopping pattern");
    private static readonly Purpose Scrambling = new("scrambling");
    private static readonly Purpose PoolChoice = new("sequence from the pool");

    private readonly McsmLayout _layout;
    private readonly ChipSource _chips;
    private readonly float[] _weights;
    private readonly uint[] _places;
    private readonly RandomKey _scrambling;
    private readonly uint[][] _subcarriers;

    public McsmFormat(McsmDesign design, RandomKey key, int senders)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(design.Bands, design.Blocks);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(design.Spreading.SequencesPerBand(senders), design.Spreading.Family.Capacity);
        (Design, _layout, Senders) = (design, design.Layout, senders);
        Codec = design.Packet.Draw(key);
        _chips = design.Spreading.Family.Draw(key.For(Sequences), design.Spreading.SequencesPerBand(senders));
        _weights = [.. Enumerable.Range(0, VectorMath.Padded(_layout.Length)).Select(Weight)];
        _places = [.. Enumerable.Range(0, _weights.Length).Select(chip => (uint)(chip % _layout.TileWidth))];
        _scrambling = key.For(Scrambling);
        _subcarriers = DrawHops(key.For(Hopping).Stream());
    }

    public override McsmDesign Design { get; }

    public int Senders { get; }

    public PacketCodec Codec { get; }

    /// <summary>Those that <see cref="SpreadingDictionary.For"/> has made, under its lock.</summary>
    public List<(ChipSpace Space, int[] Candidates, SpreadingDictionary[] Bands)> Dictionaries { get; } = [];

    public override int BandOf(int signature) => signature % Design.Bands;

    /// <summary>For each spread symbol on a band, the lowest sub-carrier of its tile. Padded to whole vectors.</summary>
    public ReadOnlySpan<uint> Subcarriers(int band) => _subcarriers[band];

    /// <summary>Overwrites a padded row with a sequence of unit norm.</summary>
    public void Sequence(int signature, ComplexSpan chips)
    {
        chips.Clear();
        _chips(BandOf(signature), signature / Design.Bands, chips);
        for (int start = 0; start < chips.Length; start += VectorMath.Lanes)
        {
            (ComplexLanes.Load(chips, start) * Vector512.Create<float>(_weights.AsSpan(start))).Store(chips, start);
        }

        RowKernels.Scale(chips, 1 / Math.Sqrt(RowKernels.Energy(chips)));
    }

    /// <summary>
    /// Turns each symbol by the quarter turns of the signature's scrambling code, or back. Without it, what leaks from
    /// a strong frame into a silent sender's filter would decode, CRC and all, as a frame of that sender.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scramble(int signature, ComplexSpan symbols, bool undo = false)
    {
        Vector512<uint> bits = default;
        for (int start = 0; start < symbols.Length; start += VectorMath.Lanes, bits <<= 2)
        {
            if (start % 256 == 0)
            {
                bits = Vector512.CreateSequence((uint)start, 1u);
                Vector512<uint> x1 = Vector512.Create((uint)signature), x2 = default, x3 = default;
                Threefry.Encrypt(_scrambling, ref bits, ref x1, ref x2, ref x3);
            }

            Vector512<float> re = VectorLanes.Load(symbols.Re, start), im = VectorLanes.Load(symbols.Im, start);
            Vector512<float> half = (bits & Vector512.Create(0x8000_0000u)).AsSingle(), quarter = ((bits << 1).AsInt32() >> 31).AsSingle();
            VectorLanes.Store(Vector512.ConditionalSelect(quarter, undo ? im : -im, re) ^ half, symbols.Re, start);
            VectorLanes.Store(Vector512.ConditionalSelect(quarter, undo ? -re : re, im) ^ half, symbols.Im, start);
        }
    }

    public override Burst Encode(int sender, ReadOnlySpan<byte> payload, RandomKey key)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(payload.Length, Design.PayloadBits);
        byte[] labels = new byte[_layout.Symbols];
        if (Design.Spreading is not { Pool: int pool, IdentityBits: int identityBits })
        {
            LabelWord(payload, labels);
            return new Burst(sender, ComplexBuffer.Empty, labels);
        }

        using var word = new Scratch<byte>(identityBits + payload.Length);
        WriteWord(sender, payload, word.Span);
        LabelWord(word.Span, labels);
        return new Burst((key.For(PoolChoice).Stream().NextInt(pool) * Design.Bands) + BandOf(sender), ComplexBuffer.Empty, labels);
    }

    /// <summary>The sender's identity, where there is a pool, and then the payload.</summary>
    public void WriteWord(int sender, ReadOnlySpan<byte> payload, Span<byte> word)
    {
        for (int bit = 0; bit < Design.Spreading.IdentityBits; bit++)
        {
            word[bit] = (byte)(((long)sender >> bit) & 1);
        }

        payload.CopyTo(word[Design.Spreading.IdentityBits..]);
    }

    /// <summary>Who a decoded word says it is from. Under a pool that may be a number that nobody has.</summary>
    public long SenderOf(int signature, ReadOnlySpan<byte> word)
    {
        long sender = Design.Spreading.Pool is null ? signature : 0;
        for (int bit = 0; bit < Design.Spreading.IdentityBits; bit++)
        {
            sender |= (long)word[bit] << bit;
        }

        return sender;
    }

    /// <summary>From a word, which is the identity and the payload, to the scrambled symbols of its frame.</summary>
    public void Modulate(int signature, ReadOnlySpan<byte> word, ComplexSpan symbols)
    {
        using var labels = new Scratch<byte>(_layout.Symbols);
        LabelWord(word, labels.Span);
        Place(signature, labels.Span, symbols.Slice(0, _layout.Symbols));
    }

    /// <summary>From interleaved bits to the symbols of a frame, pilots included, before scrambling.</summary>
    public void Map(ReadOnlySpan<byte> sentBits, ComplexSpan symbols)
    {
        using var scratch = new Scratch<byte>(_layout.Symbols + _layout.DataSymbols);
        Span<byte> labels = scratch.Span[.._layout.Symbols];
        LabelBits(sentBits, scratch.Span[_layout.Symbols..], labels);
        Design.Packet.Mapping.Constellation.Place(labels, symbols.Slice(0, _layout.Symbols));
    }

    public override void Synthesize(Burst burst, ComplexSpan samples)
    {
        ComplexBuffer grid = Spread(burst);
        Design.Modem.Modulate(grid.Span, samples);
        grid.Release();
    }

    public override void SynthesizeDelayed(Burst burst, double fraction, ComplexSpan samples)
    {
        ComplexBuffer grid = Spread(burst);
        Design.Modem.ModulateDelayed(grid.Span, fraction, samples);
        grid.Release();
    }

    private void LabelWord(ReadOnlySpan<byte> word, Span<byte> labels)
    {
        int sentBits = Design.Packet.SentBits;
        using var scratch = new Scratch<byte>(sentBits + _layout.DataSymbols);
        Codec.Encode(word, scratch.Span[..sentBits]);
        LabelBits(scratch.Span[..sentBits], scratch.Span[sentBits..], labels);
    }

    private void LabelBits(ReadOnlySpan<byte> sentBits, Span<byte> dataLabels, Span<byte> labels)
    {
        Mapping mapping = Design.Packet.Mapping;
        mapping.Constellation.Label(sentBits, dataLabels);
        labels.Clear();
        _layout.Scatter<byte>(dataLabels, labels, 1);
        if (mapping.Differential)
        {
            DifferentialPsk.Accumulate(mapping.Constellation, labels, _layout.HopSymbols);
        }
    }

    private void Place(int signature, ReadOnlySpan<byte> labels, ComplexSpan symbols)
    {
        Design.Packet.Mapping.Constellation.Place(labels, symbols);
        Scramble(signature, symbols);
    }

    /// <summary>The scrambled symbols of a burst, which are made in the scratch space if it holds labels.</summary>
    private ComplexSpan SymbolsOf(Burst burst, ComplexSpan scratch)
    {
        if (burst.Labels is null)
        {
            return burst.Symbols.Span;
        }

        Place(burst.Signature, burst.Labels, scratch);
        return scratch;
    }

    /// <summary>The waveform's whole grid, rented, with this frame on it.</summary>
    private ComplexBuffer Spread(Burst burst)
    {
        var chips = new ComplexSpan(stackalloc float[_weights.Length], stackalloc float[_weights.Length]);
        Sequence(burst.Signature, chips);
        int subcarriers = Design.Modem.Subcarriers, width = _layout.TileWidth;
        var buffer = ComplexBuffer.Rent(subcarriers * Design.Modem.Symbols);
        using var scratch = new ComplexScratch(_layout.Symbols);
        ComplexSpan grid = buffer.Span, symbols = SymbolsOf(burst, scratch.Span);
        grid.Clear();
        ReadOnlySpan<uint> lowest = Subcarriers(BandOf(burst.Signature));
        for (int symbol = 0; symbol < _layout.Symbols; symbol++)
        {
            Complex value = symbols[symbol];
            int corner = (_layout.RowOf(symbol) * _layout.TileDuration * subcarriers) + (int)lowest[symbol];
            for (int first = 0; first < _layout.Length; first += width, corner += subcarriers)
            {
                for (int step = 0; step < width; step++)
                {
                    grid[corner + step] = value * chips[first + step];
                }
            }
        }

        return buffer;
    }

    private float Weight(int chip)
    {
        static double Taper(int index, int count) => count == 1 ? 1 : Math.Exp(-Math.PI * Math.Pow((2.0 * index / (count - 1)) - 1, 2));

        return chip >= _layout.Length ? 0
            : Design.Spreading.Weighted ? (float)(Taper(chip % _layout.TileWidth, _layout.TileWidth) * Taper(chip / _layout.TileWidth, _layout.TileDuration))
            : 1;
    }

    /// <summary>Each hop deals distinct blocks to the bands at random.</summary>
    private uint[][] DrawHops(RandomStream random)
    {
        uint[][] subcarriers = [.. Enumerable.Range(0, Design.Bands).Select(_ => new uint[VectorMath.Padded(_layout.Symbols)])];
        int[] blocks = [.. Enumerable.Range(0, Design.Blocks)];
        for (int start = 0; start < _layout.Symbols; start += _layout.HopSymbols)
        {
            for (int band = 0; band < Design.Bands; band++)
            {
                int pick = band + random.NextInt(blocks.Length - band);
                (blocks[band], blocks[pick]) = (blocks[pick], blocks[band]);
                for (int symbol = start; symbol < start + _layout.HopSymbols; symbol++)
                {
                    subcarriers[band][symbol] = (uint)(Design.Margin + (blocks[band] * _layout.BandWidth) + (_layout.PlaceOf(symbol) * _layout.TileWidth));
                }
            }
        }

        return subcarriers;
    }
}
