using NetSim.Phy.Coding;

namespace NetSim.Phy.Relaying;

/// <summary>Separate channel decoding: the relay demaps and decodes each terminal's word, then takes their XOR.</summary>
internal sealed class Scd(PacketCodec codec) : IPairDecoder
{
    private readonly PairDemapper _demapper = new(codec.Design.Mapping);
    private readonly PacketDecoder _decoder = codec.CreateDecoder();
    private readonly float[] _llrsA = new float[codec.Design.SentBits];
    private readonly float[] _llrsB = new float[codec.Design.SentBits];
    private readonly float[] _extrinsic = new float[codec.Design.SentBits];
    private readonly byte[] _word = new byte[codec.Design.Code.DataBits];

    public PairVerdict Decode(ReadOnlySpan<float> likelihoods, ReadOnlySpan<float> priors, Span<byte> payload, Span<float> extrinsic)
    {
        _demapper.Demap(likelihoods, priors, PairBits.A, _llrsA);
        _demapper.Demap(likelihoods, priors, PairBits.B, _llrsB);
        extrinsic.Clear();
        Array.Clear(_word);
        bool converged = AddWord(_llrsA, PairBits.A, payload, extrinsic) & AddWord(_llrsB, PairBits.B, payload, extrinsic);
        _word.AsSpan(0, codec.Design.PayloadBits).CopyTo(payload);
        return PairVerdict.Of(codec.Design.Crc, _word, converged);
    }

    private bool AddWord(float[] llrs, PairBits terminal, Span<byte> payload, Span<float> extrinsic)
    {
        if (extrinsic.IsEmpty)
        {
            _decoder.Decode(llrs, payload);
        }
        else
        {
            _decoder.Decode(llrs, payload, _extrinsic);
            _demapper.AddPriors(_extrinsic, terminal, extrinsic);
        }

        ReadOnlySpan<byte> word = _decoder.Word;
        for (int i = 0; i < word.Length; i++)
        {
            _word[i] ^= word[i];
        }

        return _decoder.Converged;
    }
}
