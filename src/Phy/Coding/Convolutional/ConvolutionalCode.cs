using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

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
        if (trellis is { IsRecursive: false, Outputs: 2 } && dataBits >= Vector256<byte>.Count)
        {
            Convolve(data, coded);
        }
        else
        {
            FollowTrellis(data, coded);
        }
    }

    public IDecoder CreateDecoder() => logMap ? new Bcjr<ExactLogSum>(trellis, dataBits) : new Viterbi(trellis, dataBits);

    /// <summary>Without feedback an output is the XOR of delayed copies of the data, which takes many steps at once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Convolve(ReadOnlySpan<byte> data, Span<byte> coded)
    {
        int memory = trellis.Memory, steps = dataBits + memory;
        using var scratch = new Scratch<byte>(steps + memory);
        Span<byte> padded = scratch.Span;
        padded.Clear();
        data.CopyTo(padded[memory..]);
        for (int done = 0; done < steps; done += Vector256<byte>.Count)
        {
            // The last vector may overlap the one before.
            int start = Math.Min(done, steps - Vector256<byte>.Count);
            Vector256<byte> first = Tapped(padded, start + memory, trellis.Taps[0]), second = Tapped(padded, start + memory, trellis.Taps[1]);
            (Vector256.WidenLower(first) | (Vector256.WidenLower(second) << 8)).AsByte().CopyTo(coded[(2 * start)..]);
            (Vector256.WidenUpper(first) | (Vector256.WidenUpper(second) << 8)).AsByte().CopyTo(coded[((2 * start) + Vector256<byte>.Count)..]);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector256<byte> Tapped(ReadOnlySpan<byte> bits, int newest, int taps)
        {
            Vector256<byte> sum = default;
            for (; taps != 0; taps &= taps - 1)
            {
                sum ^= Vector256.Create(bits[(newest - BitOperations.TrailingZeroCount(taps))..]);
            }

            return sum;
        }
    }

    private void FollowTrellis(ReadOnlySpan<byte> data, Span<byte> coded)
    {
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
}
