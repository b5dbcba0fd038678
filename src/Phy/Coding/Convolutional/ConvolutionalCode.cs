using System.Buffers.Binary;

namespace NetSim.Phy.Coding.Convolutional;

/// <summary>A convolutional code whose tail empties the register. The outputs of each step follow in generator order.</summary>
/// <param name="logMap">Decode by exact BCJR; otherwise by Viterbi, or by max-log BCJR where soft output is wanted.</param>
internal sealed class ConvolutionalCode(Trellis trellis, int dataBits, bool logMap = false) : IChannelCode
{
    public int DataBits => dataBits;

    public int CodedBits => (dataBits + trellis.Memory) * trellis.Outputs;

    public void Encode(ReadOnlySpan<byte> data, Span<byte> coded)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(data.Length, dataBits);
        ArgumentOutOfRangeException.ThrowIfNotEqual(coded.Length, CodedBits);
        ulong[] outputs = trellis.OutputBytes;
        int width = trellis.Outputs, mask = trellis.States - 1, branch = 0;
        bool recursive = trellis.IsRecursive;
        for (int step = 0; !coded.IsEmpty; step++, coded = coded[width..])
        {
            int state = branch & mask;
            branch = step >= data.Length ? state << 1 : recursive ? trellis.Branch(state, data[step]) : (state << 1) | data[step];
            if (coded.Length >= sizeof(ulong))
            {
                // One wide store; the next step overwrites the surplus.
                BinaryPrimitives.WriteUInt64LittleEndian(coded, outputs[branch]);
                continue;
            }

            for (int j = 0; j < width; j++)
            {
                coded[j] = (byte)(outputs[branch] >> (8 * j));
            }
        }
    }

    public IDecoder CreateDecoder() => logMap ? new Bcjr<ExactLogSum>(trellis, dataBits) : new Viterbi(trellis, dataBits);
}
