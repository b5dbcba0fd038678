using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Coding.Convolutional;

/// <summary>
/// The Viterbi algorithm for rate 1/2 and at most sixteen states. Each step waits for the one before, so it works from
/// both ends of the word at once. The best path passes the middle in the state with the best sum of both metrics.
/// </summary>
internal sealed class TwoEndedViterbi(Trellis trellis, int dataBits)
{
    private readonly ushort[] _decisions = new ushort[dataBits + trellis.Memory];
    private readonly byte[] _inputs = new byte[dataBits + trellis.Memory];

    public static bool Serves(Trellis trellis) => trellis is { Vectors: 1, Outputs: 2 };

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> data)
    {
        Vector512<float> empty = default;
        trellis.StartAtZero(new Span<Vector512<float>>(ref empty));
        Vector512<float> sums = Select(llrs, empty);
        TraceOutwards(BitOperations.TrailingZeroCount(Vector512.Equals(sums, Vector512.Create(VectorLanes.Max(sums))).ExtractMostSignificantBits()) & (trellis.States - 1));
        _inputs.AsSpan(0, dataBits).CopyTo(data);
    }

    /// <summary>The metrics along the branches from these lanes, whose two coded bits have these signs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Extend(Vector512<float> metrics, Vector512<int> lanes, Vector512<float> firstSigns, Vector512<float> first, Vector512<float> secondSigns, Vector512<float> second) =>
        VectorLanes.Permute(metrics, lanes) + VectorMath.Fma(firstSigns, first, secondSigns * second);

    /// <summary>For each state in the middle, the metric of the best word through it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector512<float> Select(ReadOnlySpan<float> llrs, Vector512<float> empty)
    {
        Vector512<float>[] arriving = trellis.Signs, leaving = trellis.LeavingSigns;
        Vector512<float> in00 = arriving[0], in01 = arriving[1], in10 = arriving[3], in11 = arriving[4];
        Vector512<float> out00 = leaving[0], out01 = leaving[1], out10 = leaving[2], out11 = leaving[3];
        Vector512<int> origins0 = trellis.Origins[0], origins1 = trellis.Origins[1], ends0 = trellis.Ends[0], ends1 = trellis.Ends[1];
        Vector512<float> forward = empty, backward = empty;
        ushort[] decisions = _decisions;
        for (int early = 0, late = decisions.Length - 1; early <= late; early++, late--)
        {
            Vector512<float> first = Vector512.Create(llrs[2 * early]), second = Vector512.Create(llrs[(2 * early) + 1]);
            forward = Viterbi.Survivors(Extend(forward, origins0, in00, first, in01, second), Extend(forward, origins1, in10, first, in11, second), out decisions[early]);
            if (early < late)
            {
                first = Vector512.Create(llrs[2 * late]);
                second = Vector512.Create(llrs[(2 * late) + 1]);
                backward = Viterbi.Survivors(Extend(backward, ends0, out00, first, out01, second), Extend(backward, ends1, out10, first, out11, second), out decisions[late]);
            }

            if (Viterbi.ShiftsAfter(early))
            {
                forward -= Vector512.Create(forward.ToScalar());
                backward -= Vector512.Create(backward.ToScalar());
            }
        }

        return forward + backward;
    }

    /// <summary>Decisions before the middle name a branch's oldest bit, and those after it the newest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TraceOutwards(int middle)
    {
        (ushort[] decisions, byte[] decided, byte[] inputs) = (_decisions, _inputs, trellis.Inputs);
        int memory = trellis.Memory, mask = trellis.States - 1, before = middle, after = middle;
        for (int early = (decisions.Length - 1) / 2, late = early + 1; early >= 0; early--, late++)
        {
            int branch = before | (((decisions[early] >> before) & 1) << memory);
            decided[early] = inputs[branch];
            before = branch >> 1;
            if ((uint)late < (uint)decisions.Length)
            {
                branch = (after << 1) | ((decisions[late] >> after) & 1);
                decided[late] = inputs[branch];
                after = branch & mask;
            }
        }
    }
}
