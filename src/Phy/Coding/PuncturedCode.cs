using NetSim.Phy.Numerics;

namespace NetSim.Phy.Coding;

/// <summary>Sends only some bits of a mother code. Its decoder is told nothing about the others.</summary>
/// <param name="kept">The positions that are sent, in rising order.</param>
internal sealed class PuncturedCode(IChannelCode mother, int[] kept) : IChannelCode
{
    public int DataBits => mother.DataBits;

    public int CodedBits => kept.Length;

    /// <summary>Punctures a code whose outputs take turns, with a repeating mask for each output.</summary>
    /// <param name="spared">How many bits at the end are all sent.</param>
    public static PuncturedCode ByMasks(IChannelCode mother, IReadOnlyList<bool[]> masks, int spared = 0)
    {
        bool IsSent(int position)
        {
            (int step, int output) = Math.DivRem(position, masks.Count);
            return position >= mother.CodedBits - spared || masks[output][step % masks[output].Length];
        }

        return new PuncturedCode(mother, [.. Enumerable.Range(0, mother.CodedBits).Where(IsSent)]);
    }

    public void Encode(ReadOnlySpan<byte> data, Span<byte> coded)
    {
        using var scratch = new Scratch<byte>(mother.CodedBits);
        Span<byte> whole = scratch.Span;
        mother.Encode(data, whole);
        for (int i = 0; i < kept.Length; i++)
        {
            coded[i] = whole[kept[i]];
        }
    }

    public IDecoder CreateDecoder() => new Decoder(mother, kept);

    private sealed class Decoder(IChannelCode mother, int[] kept) : IDecoder
    {
        private readonly IDecoder _mother = mother.CreateDecoder();
        private readonly float[] _llrs = new float[mother.CodedBits];
        private readonly float[] _extrinsic = new float[mother.CodedBits];

        public void Decode(ReadOnlySpan<float> llrs, Span<byte> data) => _mother.Decode(Spread(llrs), data);

        public void Decode(ReadOnlySpan<float> llrs, Span<byte> data, Span<float> extrinsic)
        {
            _mother.Decode(Spread(llrs), data, _extrinsic);
            for (int i = 0; i < kept.Length; i++)
            {
                extrinsic[i] = _extrinsic[kept[i]];
            }
        }

        private float[] Spread(ReadOnlySpan<float> llrs)
        {
            for (int i = 0; i < kept.Length; i++)
            {
                _llrs[kept[i]] = llrs[i];
            }

            return _llrs;
        }
    }
}
