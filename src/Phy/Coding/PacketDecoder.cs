namespace NetSim.Phy.Coding;

/// <summary>
/// Undoes a <see cref="PacketCodec"/>, from one finite ratio ln(P(0) / P(1)) for each of the
/// <see cref="PacketDesign.SentBits"/>, in the order sent. It holds scratch space, so it serves one thread.
/// </summary>
internal sealed class PacketDecoder(PacketCodec codec)
{
    /// <summary>The greatest extrinsic ratio given out; the padding gets it.</summary>
    public const float Certain = 1000;

    private readonly IDecoder _decoder = codec.Design.Code.CreateDecoder();
    private readonly byte[] _word = new byte[codec.Design.Code.DataBits];
    private readonly float[] _llrs = new float[codec.Design.Code.CodedBits];
    private readonly float[] _extrinsic = new float[codec.Design.Code.CodedBits];

    /// <summary>The last decision: the payload, then the CRC.</summary>
    public ReadOnlySpan<byte> Word => _word;

    /// <inheritdoc cref="IDecoder.Converged"/>
    public bool Converged => _decoder.Converged;

    /// <returns>Whether the CRC holds; always true without one.</returns>
    public bool Decode(ReadOnlySpan<float> llrs, Span<byte> payload)
    {
        Deinterleave(llrs);
        _decoder.Decode(_llrs, _word);
        return Deliver(payload);
    }

    /// <summary>Also gives each sent bit's posterior ratio less its input, for an iterative receiver.</summary>
    public bool Decode(ReadOnlySpan<float> llrs, Span<byte> payload, Span<float> extrinsic)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(extrinsic.Length, llrs.Length);
        Deinterleave(llrs);
        _decoder.Decode(_llrs, _word, _extrinsic);
        ReadOnlySpan<int> order = codec.Order;
        for (int i = 0; i < order.Length; i++)
        {
            extrinsic[i] = Math.Clamp(_extrinsic[order[i]], -Certain, Certain);
        }

        extrinsic[order.Length..].Fill(Certain);
        return Deliver(payload);
    }

    private void Deinterleave(ReadOnlySpan<float> llrs)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length, codec.Design.SentBits);
        codec.Interleaver.Undo(llrs, _llrs);
    }

    private bool Deliver(Span<byte> payload)
    {
        _word.AsSpan(0, codec.Design.PayloadBits).CopyTo(payload);
        return codec.Design.Crc.Holds(_word);
    }
}
