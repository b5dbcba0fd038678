namespace NetSim.Phy.Coding;

/// <summary>Sends the data as it is and decides each bit by its sign.</summary>
internal sealed class Uncoded(int dataBits) : IChannelCode, IDecoder
{
    public int DataBits => dataBits;

    public int CodedBits => dataBits;

    public void Encode(ReadOnlySpan<byte> data, Span<byte> coded) => data.CopyTo(coded);

    public IDecoder CreateDecoder() => this;

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> data)
    {
        for (int i = 0; i < dataBits; i++)
        {
            data[i] = llrs[i] < 0 ? (byte)1 : (byte)0;
        }
    }

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> data, Span<float> extrinsic)
    {
        Decode(llrs, data);
        extrinsic.Clear();
    }
}
