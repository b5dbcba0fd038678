using NetSim.Phy.Coding;

namespace NetSim.Phy.Relaying;

/// <summary>
/// Joint channel decoding and network coding. The XOR of two words of a linear code is one of its words, so the relay
/// demaps the XOR of the coded bits and decodes once.
/// </summary>
internal sealed class Jcnc(PacketCodec codec) : IPairDecoder
{
    private readonly PairDemapper _demapper = new(codec.Design.Mapping);
    private readonly PacketDecoder _decoder = codec.CreateDecoder();
    private readonly float[] _llrs = new float[codec.Design.SentBits];
    private readonly float[] _extrinsic = new float[codec.Design.SentBits];

    public PairVerdict Decode(ReadOnlySpan<float> likelihoods, ReadOnlySpan<float> priors, Span<byte> payload, Span<float> extrinsic)
    {
        _demapper.Demap(likelihoods, priors, PairBits.Xor, _llrs);
        if (extrinsic.IsEmpty)
        {
            _decoder.Decode(_llrs, payload);
        }
        else
        {
            _decoder.Decode(_llrs, payload, _extrinsic);
            extrinsic.Clear();
            _demapper.AddPriors(_extrinsic, PairBits.Xor, extrinsic);
        }

        return PairVerdict.Of(codec.Design.Crc, _decoder.Word, _decoder.Converged);
    }
}
