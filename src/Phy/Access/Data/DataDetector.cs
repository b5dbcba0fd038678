using NetSim.Phy.Air;
using NetSim.Phy.Coding;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>From Y and a set of active senders to their words: a linear filter for each, the demapper and the decoder.</summary>
internal sealed partial class DataDetector
{
    private readonly McsmFormat _format;
    private readonly McsmLayout _layout;
    private readonly PacketDesign _packet;
    private readonly ActivityProblem _problem;
    private readonly McsmReceiverOptions _options;
    private readonly PacketDecoder _decoder;
    private readonly LinearFilters _linear;
    private readonly SymbolBeliefs _despread;
    private readonly SymbolBeliefs _gains;
    private readonly CoherentDemapper? _coherent;
    private readonly KnownChannels? _known;
    private readonly List<int> _signatures = [];
    private readonly List<bool> _accepted = [];
    private readonly List<PhaseSteps> _ramps = [];
    private readonly float[] _pilotPriors;
    private readonly float[] _frameLlrs;
    private readonly float[] _antennaLlrs;
    private readonly float[] _extrinsic;
    private readonly byte[] _decisions;
    private PhaseRamp? _ramp;
    private byte[] _words = [];
    private float[] _llrs = [];

    public DataDetector(McsmFormat format, ActivityProblem problem, McsmReceiverOptions options)
    {
        (_format, _layout, _packet, _problem, _options) = (format, format.Design.Layout, format.Design.Packet, problem, options);
        _decoder = format.Codec.CreateDecoder();
        _linear = new LinearFilters(problem);
        (_despread, _gains) = (new SymbolBeliefs(options.Antennas, _layout.Symbols), new SymbolBeliefs(options.Antennas, _layout.Symbols));
        _coherent = _packet.Mapping.Differential ? null : new CoherentDemapper(_layout, _packet.Mapping);
        _known = options.ChannelsKnown ? new KnownChannels(format, problem.Dictionary.Space) : null;
        (_pilotPriors, _frameLlrs, _antennaLlrs) = (new float[FrameBits], new float[FrameBits], new float[FrameBits]);
        (_extrinsic, _decisions) = (new float[_packet.SentBits], new byte[_packet.SentBits]);
        _pilotPriors.AsSpan().Fill(PacketDecoder.Certain);
        _layout.Scatter<float>(new float[_packet.SentBits], _pilotPriors, Width);
    }

    /// <summary>The model behind the last LMMSE filters.</summary>
    public CovarianceFit Fit => _linear.Fit;

    private int Width => _packet.Mapping.BitsPerSymbol;

    /// <summary>The bits of all symbols, as if pilots and references carried some too.</summary>
    private int FrameBits => _layout.Symbols * Width;

    /// <summary>Whether the CRC of the i-th active sender holds.</summary>
    public bool Accepted(int index) => _accepted[index];

    /// <summary>Its identity, if any, and payload.</summary>
    public Span<byte> Word(int index) => _words.AsSpan(index * _packet.PayloadBits, _packet.PayloadBits);

    /// <param name="revealed">The frames whose channels a receiver with perfect knowledge is told.</param>
    /// <param name="interference">For LMMSE filters that also null signals which are none of the candidates'.</param>
    public void Decode(List<int> active, List<RevealedFrame> revealed, CaponSpectrum? interference = null)
    {
        Despread(active, interference);
        if (_words.Length < active.Count * _packet.PayloadBits)
        {
            (_words, _llrs) = (new byte[2 * active.Count * _packet.PayloadBits], new float[2 * active.Count * _packet.SentBits]);
        }

        _accepted.Clear();
        if (_coherent is not null)
        {
            _gains.Reset(active.Count);
        }

        for (int i = 0; i < active.Count; i++)
        {
            if (_coherent is null)
            {
                DemapDifferential(i);
            }
            else
            {
                DemapCoherent(_coherent, i, revealed);
            }

            _layout.Gather(_frameLlrs, Llrs(i), Width);
            _accepted.Add(_decoder.Decode(Llrs(i), Word(i)));
        }
    }

    /// <summary>How well its soft bits agree with the word decoded from them, encoded again: 1 if in every sign.</summary>
    public double Agreement(int index)
    {
        _format.Codec.Encode(Word(index), _decisions);
        (double agreeing, double all) = (0, 1e-30);
        Span<float> llrs = Llrs(index);
        for (int bit = 0; bit < llrs.Length; bit++)
        {
            (agreeing, all) = (agreeing + (llrs[bit] * (1 - (2 * _decisions[bit]))), all + Math.Abs(llrs[bit]));
        }

        return agreeing / all;
    }

    private static RevealedFrame? Find(List<RevealedFrame> frames, int signature)
    {
        foreach (RevealedFrame frame in frames)
        {
            if (frame.Signature == signature)
            {
                return frame;
            }
        }

        return null;
    }

    private Span<float> Llrs(int index) => _llrs.AsSpan(index * _packet.SentBits, _packet.SentBits);

    private void Despread(List<int> active, CaponSpectrum? interference)
    {
        if (_options.Data == DataDetection.LeastSquares)
        {
            _linear.LeastSquares(active);
        }
        else
        {
            _linear.Lmmse(active, interference);
        }

        _despread.Reset(active.Count);
        _signatures.Clear();
        _ramps.Clear();
        for (int i = 0; i < active.Count; i++)
        {
            _signatures.Add(_problem.Dictionary.Signatures[active[i]]);
            _ramps.Add(default);
            _despread.Variances(i).Fill((float)_linear.Variances[i]);
        }

        for (int antenna = 0; antenna < _options.Antennas; antenna++)
        {
            MatrixProducts.Multiply(_linear.Filters, _problem.Antennas[antenna], _despread.Means[antenna]);
            for (int i = 0; i < active.Count; i++)
            {
                _format.Scramble(_signatures[i], _despread.Means[antenna].Row(i), undo: true);
            }
        }
    }

    /// <summary>The products of neighbours, summed over the antennas. Those that straddle two hops fall on references, and are not used.</summary>
    private void DemapDifferential(int index)
    {
        for (int antenna = 0; antenna < _options.Antennas; antenna++)
        {
            ComplexSpan symbols = _despread.Means[antenna].Row(index).Slice(0, _layout.Symbols);
            DifferentialPsk.Demap(_packet.Mapping.Constellation, symbols, (float)_linear.Variances[index], (antenna == 0 ? _frameLlrs : _antennaLlrs).AsSpan(Width));
            for (int bit = Width; antenna > 0 && bit < FrameBits; bit++)
            {
                _frameLlrs[bit] += _antennaLlrs[bit];
            }
        }
    }

    private void DemapCoherent(CoherentDemapper demapper, int index, List<RevealedFrame> revealed)
    {
        if (_known is null)
        {
            // A phase ramp would spoil the very decisions that could show it, so it is sought without them.
            Constellation points = _packet.Mapping.Constellation;
            _ramp ??= new PhaseRamp(_layout);
            _ramps[index] = _ramp.EstimateBlindly(_despread.Means, index, points.Axis is null ? points.Size : 4);
            foreach (ComplexMatrix antenna in _despread.Means)
            {
                _ramp.Apply(_ramps[index].Reversed, antenna.Row(index));
            }

            demapper.EstimateGains(_despread, index, _pilotPriors, _linear.Powers[index], _gains);
        }
        else if (Find(revealed, _signatures[index]) is { } frame)
        {
            _known.Gains(frame, _gains, index);
        }
        else
        {
            // A false alarm has no channel to be told.
            _gains.Variances(index).Fill((float)_linear.Powers[index]);
        }

        demapper.Demap(_despread, _gains, index, default, _frameLlrs);
    }
}
