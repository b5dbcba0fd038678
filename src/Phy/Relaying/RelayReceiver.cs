using NetSim.Phy.Air;
using NetSim.Phy.Links;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Modulation;
using NetSim.Phy.Relaying.Equalizers;

namespace NetSim.Phy.Relaying;

/// <summary>
/// Physical-layer network coding at the relay: estimator, equalizer and pair decoder in turn, each pass with what the
/// decoder learnt in the one before. It gives the XOR word if it finds both terminals, and a plain word if only one.
/// </summary>
internal sealed class RelayReceiver : IReceiver
{
    private readonly ReceiverSettings _settings;
    private readonly int[] _terminals;
    private readonly CoherentReceiver _plain;
    private readonly LinearPairEqualizer _linear;
    private readonly FactorGraphEqualizer? _graph;
    private readonly IPairDecoder _decoder;
    private readonly bool _decoderUsesPriors;
    private readonly bool _hasCrc;
    private readonly PairGrid _pairs;
    private readonly float[] _pointPriors;
    private readonly float[] _pointLikelihoods;
    private readonly float[] _priors;
    private readonly float[] _likelihoods;
    private readonly byte[] _previous;

    public RelayReceiver(RelayReceiverDesign design, PlainFrameFormat format, int[] terminals)
    {
        (_settings, _terminals) = (design.Settings, terminals);
        _plain = new CoherentReceiver(format, _settings, terminals);
        (FrameLayout layout, GridModel model) = (format.Design.Layout, FrontEnd.Model);
        Constellation alphabet = layout.PointConstellation!;
        _linear = new LinearPairEqualizer(model, layout.DataPoints, alphabet, new LinearEqualizer(_settings, model));
        _graph = _settings.Equalizer != Equalizer.FactorGraph ? null
            : new FactorGraphEqualizer(model, layout.DataPoints, alphabet, design.Whitening, _settings.Neighbours, _settings.InnerIterations);
        _decoder = design.CreateDecoder(format.Codec);
        _decoderUsesPriors = design.Decoder == RelayDecoder.Scd || (design.Decoder == RelayDecoder.Jcnc && format.Design.Packet.Mapping.BitsPerSymbol > 1);
        _hasCrc = format.Design.Packet.Crc.Bits > 0;
        _pairs = new PairGrid(layout);
        (_pointPriors, _pointLikelihoods) = (new float[_pairs.PointValues], new float[_pairs.PointValues]);
        (_priors, _likelihoods) = (new float[_pairs.SymbolValues], new float[_pairs.SymbolValues]);
        _previous = new byte[format.Design.PayloadBits];
    }

    private GridFrontEnd FrontEnd => _plain.FrontEnd;

    public DecodedWord[] Receive(Observation observation)
    {
        FrontEnd.Start(observation, []);
        if (FrontEnd.Find(_terminals[0]) is { } first && FrontEnd.Find(_terminals[1]) is { } second)
        {
            return [DecodeXor(first, second)];
        }

        // Cancelling the one terminal may still bring a much weaker second one to light.
        ReadOnlySpan<Attempt> attempts = _plain.DecodeAll();
        if (attempts is not [var stronger, var weaker])
        {
            return Attempt.ToWords(attempts);
        }

        byte[] payload = [.. stronger.Payload];
        for (int bit = 0; bit < payload.Length; bit++)
        {
            payload[bit] ^= weaker.Payload[bit];
        }

        return [Xor(payload, stronger.Accepted && weaker.Accepted)];
    }

    private static DecodedWord Xor(byte[] payload, bool accepted) => new(DecodedWord.Xor, DecodedWord.Xor, 0, payload, accepted);

    private DecodedWord DecodeXor(GridSender first, GridSender second)
    {
        bool interferes = !FrontEnd.Model.IsFreeOfInterference([first, second]), cancels = interferes && _settings.SoftCancellation;
        IPairEqualizer equalizer = interferes && _graph is not null ? _graph : _linear;
        bool usesGraph = equalizer == _graph, refined = true;
        byte[] payload = new byte[_previous.Length];
        Array.Clear(_pointPriors);
        for (int pass = 1; ; pass++)
        {
            if (refined)
            {
                equalizer.Prepare(FrontEnd.Model, first, second);
            }

            if (refined || cancels || usesGraph)
            {
                equalizer.Equalize(_pointPriors, _pointLikelihoods);
                _pairs.ToSymbols(_pointLikelihoods, _likelihoods);
            }

            refined = FrontEnd.GainsFromData;
            bool last = pass == _settings.OuterIterations || !(refined || cancels || usesGraph || _decoderUsesPriors);
            PairVerdict verdict = _decoder.Decode(_likelihoods, pass == 1 ? [] : _priors, payload, last ? [] : _priors);
            if (last || verdict.Settled || (!_hasCrc && pass > 1 && payload.AsSpan().SequenceEqual(_previous)))
            {
                return Xor(payload, verdict.Accepted);
            }

            payload.CopyTo(_previous, 0);
            _pairs.ToPoints(_priors, _pointPriors);
            if (refined)
            {
                Refine(first, second);
            }

            // The graph cancels only coefficients that are not its edges, so its own beliefs are news to those observations.
            if (cancels)
            {
                _pairs.Soften(_pointPriors, usesGraph ? _pointLikelihoods : [], first, second);
            }
        }
    }

    private void Refine(GridSender first, GridSender second)
    {
        _pairs.Soften(_pointPriors, _pointLikelihoods, first, second);
        FrontEnd.Refine();
        FrontEnd.Forget(first);
        FrontEnd.Forget(second);
    }
}
