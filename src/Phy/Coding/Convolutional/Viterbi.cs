using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Coding.Convolutional;

/// <summary>The most likely word of a terminated convolutional code, with a lane for each state and no quantisation.</summary>
internal sealed class Viterbi(Trellis trellis, int dataBits) : IDecoder
{
    private readonly ushort[] _decisions = new ushort[(dataBits + trellis.Memory) * trellis.Vectors];
    private readonly Vector512<float>[] _metrics = new Vector512<float>[2 * trellis.Vectors];
    private readonly TwoEndedViterbi? _twoEnded = TwoEndedViterbi.Serves(trellis) ? new(trellis, dataBits) : null;
    private Bcjr<MaxLogSum>? _soft;

    /// <summary>Metrics are shifted back to zero every 32 steps, so that rounding does not grow with the word's length.</summary>
    public static bool ShiftsAfter(int step) => (step & 31) == 31;

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> data)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length, (dataBits + trellis.Memory) * trellis.Outputs);
        if (_twoEnded is not null)
        {
            _twoEnded.Decode(llrs, data);
            return;
        }

        trellis.StartAtZero(_metrics);
        if (trellis is { Vectors: 4, Outputs: <= 4 })
        {
            SelectInFourRegisters(llrs);
        }
        else
        {
            Select(llrs);
        }

        TraceBack(data[..dataBits]);
    }

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> data, Span<float> extrinsic) =>
        (_soft ??= new Bcjr<MaxLogSum>(trellis, dataBits)).Decode(llrs, data, extrinsic);

    /// <summary>Keeps the better of two paths into each state, and notes which it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Survivors(Vector512<float> via0, Vector512<float> via1, out ushort decisions)
    {
        decisions = (ushort)Vector512.GreaterThan(via1, via0).ExtractMostSignificantBits();
        return Vector512.MaxNative(via0, via1);
    }

    /// <summary>For 64 states. One vector holds the metrics of all outputs that a branch can have, and each branch looks its own up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SelectInFourRegisters(ReadOnlySpan<float> llrs)
    {
        Vector512<float> a = _metrics[0], b = _metrics[1], c = _metrics[2], d = _metrics[3];
        Vector512<int> lower = trellis.Origins[0], upper = trellis.Origins[1];
        ReadOnlySpan<Vector512<int>> labels = trellis.Labels.AsSpan(0, 8);
        int outputs = trellis.Outputs;
        for (int step = 0; step < _decisions.Length / 4; step++)
        {
            Vector512<float> table = default;
            Vector512<int> bits = Vector512<int>.Indices;
            foreach (float llr in llrs.Slice(step * outputs, outputs))
            {
                table += Vector512.Create(llr) ^ (bits << 31).AsSingle();
                bits >>= 1;
            }

            Span<ushort> decisions = _decisions.AsSpan(4 * step, 4);
            Vector512<float> nextA = Survivors(Extend(a, lower, table, labels[0]), Extend(c, lower, table, labels[1]), out decisions[0]);
            Vector512<float> nextB = Survivors(Extend(a, upper, table, labels[2]), Extend(c, upper, table, labels[3]), out decisions[1]);
            c = Survivors(Extend(b, lower, table, labels[4]), Extend(d, lower, table, labels[5]), out decisions[2]);
            d = Survivors(Extend(b, upper, table, labels[6]), Extend(d, upper, table, labels[7]), out decisions[3]);
            a = nextA;
            b = nextB;
            if (ShiftsAfter(step))
            {
                Vector512<float> shift = Vector512.Create(a.ToScalar());
                a -= shift;
                b -= shift;
                c -= shift;
                d -= shift;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static Vector512<float> Extend(Vector512<float> metrics, Vector512<int> origins, Vector512<float> table, Vector512<int> labels) =>
            VectorLanes.Permute(metrics, origins) + VectorLanes.Permute(table, labels);
    }

    private void Select(ReadOnlySpan<float> llrs)
    {
        Trellis section = trellis;
        int vectors = section.Vectors, outputs = section.Outputs, written = 0;
        Span<Vector512<float>> current = _metrics.AsSpan(0, vectors), next = _metrics.AsSpan(vectors);
        ushort[] decisions = _decisions;
        for (int step = 0; written < decisions.Length; step++)
        {
            ReadOnlySpan<float> received = llrs.Slice(step * outputs, outputs);
            for (int v = 0; v < next.Length; v++)
            {
                Vector512<float> via0 = section.AtOrigins(current, v, 0) + section.Correlate(received, v, 0);
                Vector512<float> via1 = section.AtOrigins(current, v, 1) + section.Correlate(received, v, 1);
                next[v] = Survivors(via0, via1, out decisions[written++]);
            }

            if (ShiftsAfter(step))
            {
                Vector512<float> shift = Vector512.Create(next[0].ToScalar());
                foreach (ref Vector512<float> metrics in next)
                {
                    metrics -= shift;
                }
            }

            Span<Vector512<float>> spare = current;
            current = next;
            next = spare;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TraceBack(Span<byte> data)
    {
        ushort[] decisions = _decisions;
        byte[] inputs = trellis.Inputs;
        int vectors = trellis.Vectors, memory = trellis.Memory, state = 0;
        for (int step = data.Length + memory - 1; step >= 0; step--)
        {
            int chosen = decisions[(step * vectors) + (state >> 4)] >> (state & 15);
            int branch = state | ((chosen & 1) << memory);
            if (step < data.Length)
            {
                data[step] = inputs[branch];
            }

            state = branch >> 1;
        }
    }
}
