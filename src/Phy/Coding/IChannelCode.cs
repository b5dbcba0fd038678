namespace NetSim.Phy.Coding;

/// <summary>A binary linear code of fixed length. Immutable. Bits are stored one to a byte.</summary>
internal interface IChannelCode
{
    int DataBits { get; }

    /// <summary>Bits sent for each word, the tail included and punctured ones left out.</summary>
    int CodedBits { get; }

    void Encode(ReadOnlySpan<byte> data, Span<byte> coded);

    IDecoder CreateDecoder();
}
