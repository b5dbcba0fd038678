using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Coding.Convolutional;

/// <summary>The most likely word of a terminated convolutional code, with a lane for each state and no quantisation.</summary>
internal sealed class Viterbi(Trellis trellis, int dataBits) : IDecoder
{
    // Metrics are shifted back to zero this often, so that rounding does not grow with the word's length.
    private const int StepsBetweenShifts = 32;

    private readonly ushort[] _decisions = new ushort[(dataBits + trellis.Memory) * trellis.Vectors];
    private readonly Vector512<float>[] _metrics = new Vector512<float>[2 * trellis.Vectors];
    private Bcjr<MaxLogSum>? _soft;

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> data)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length, (dataBits + trellis.Memory) * trellis.Outputs);
        trellis.StartAtZero(_metrics);
        if (trellis.Vectors == 1 && trellis.Outputs == 2)
        {
            SelectInRegister(llrs);
        }
        else
        {
            Select(llrs);
        }

        TraceBack(data[..dataBits]);
    }

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> data, Span<float> extrinsic) =>
        (_soft ??= new Bcjr<MaxLogSum>(trellis, dataBits)).Decode(llrs, data, extrinsic);

    /// <summary>Add, compare and select for rate 1/2 and at most sixteen states.</summary>
    private void SelectInRegister(ReadOnlySpan<float> llrs)
    {
        Vector512<float>[] signs = trellis.Signs;
        Vector512<float> first0 = signs[0], second0 = signs[1], first1 = signs[3], second1 = signs[4], metrics = _metrics[0];
        Vector512<int> origins0 = trellis.Origins[0], origins1 = trellis.Origins[1];
        ushort[] decisions = _decisions;
        for (int step = 0; step < decisions.Length; step++)
        {
            Vector512<float> first = Vector512.Create(llrs[2 * step]), second = Vector512.Create(llrs[(2 * step) + 1]);
            Vector512<float> via0 = VectorLanes.Permute(metrics, origins0) + ((first0 * first) + (second0 * second));
            Vector512<float> via1 = VectorLanes.Permute(metrics, origins1) + ((first1 * first) + (second1 * second));
            decisions[step] = (ushort)Vector512.GreaterThan(via1, via0).ExtractMostSignificantBits();
            metrics = Vector512.MaxNative(via0, via1);
            if ((step & (StepsBetweenShifts - 1)) == StepsBetweenShifts - 1)
            {
                metrics -= Vector512.Create(metrics.ToScalar());
            }
        }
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
                decisions[written++] = (ushort)Vector512.GreaterThan(via1, via0).ExtractMostSignificantBits();
                next[v] = Vector512.MaxNative(via0, via1);
            }

            if ((step & (StepsBetweenShifts - 1)) == StepsBetweenShifts - 1)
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

    private void TraceBack(Span<byte> data)
    {
        ushort[] decisions = _decisions;
        byte[] inputs = trellis.Inputs;
        int vectors = trellis.Vectors, memory = trellis.Memory, state = 0;
        for (int step = data.Length + memory - 1; step >= 0; step--)
        {
            // With one vector the address does not depend on the state, which takes the load off the critical path.
            int chosen = vectors == 1 ? decisions[step] >> state : decisions[(step * vectors) + (state >> 4)] >> (state & 15);
            int branch = state | ((chosen & 1) << memory);
            if (step < data.Length)
            {
                data[step] = inputs[branch];
            }

            state = branch >> 1;
        }
    }
}
