using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Coding.Convolutional;

/// <summary>
/// The forward-backward algorithm for a terminated convolutional code, in the logarithmic domain and with a lane for
/// each state: log-MAP or max-log-MAP, as <typeparamref name="TSum"/> says.
/// </summary>
internal sealed class Bcjr<TSum>(Trellis trellis, int dataBits) : IDecoder
    where TSum : struct, ILogSum
{
    private readonly int _steps = dataBits + trellis.Memory;
    private readonly Vector512<float>[] _forward = new Vector512<float>[(dataBits + trellis.Memory + 1) * trellis.Vectors];
    private readonly Vector512<float>[] _backward = new Vector512<float>[trellis.Vectors];

    // By branch: its own metric plus the backward one of its end, and that plus the forward one of its start.
    private readonly Vector512<float>[] _onward = new Vector512<float>[2 * trellis.Vectors];
    private readonly Vector512<float>[] _through = new Vector512<float>[2 * trellis.Vectors];

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> data) => Decode(llrs, data, []);

    public void Decode(ReadOnlySpan<float> llrs, Span<byte> data, Span<float> extrinsic)
    {
        int outputs = trellis.Outputs, vectors = trellis.Vectors;
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length, _steps * outputs);
        RunForward(llrs);
        trellis.StartAtZero(_backward);
        for (int step = _steps - 1; step >= 0; step--)
        {
            ReadOnlySpan<float> received = llrs.Slice(step * outputs, outputs);
            for (int v = 0; v < vectors; v++)
            {
                for (int oldest = 0; oldest < 2; oldest++)
                {
                    Vector512<float> onward = _backward[v] + (trellis.Correlate(received, v, oldest) * 0.5f);
                    _onward[(oldest * vectors) + v] = onward;
                    _through[(2 * v) + oldest] = onward + trellis.AtOrigins(Forward(step), v, oldest);
                }
            }

            if (step < dataBits)
            {
                data[step] = Posterior(outputs) < 0 ? (byte)1 : (byte)0;
            }

            for (int j = 0; j < outputs && !extrinsic.IsEmpty; j++)
            {
                extrinsic[(step * outputs) + j] = Posterior(j) - received[j];
            }

            StepBack();
        }
    }

    /// <summary>State 0 can be reached from both ends at every step, so its metric is finite.</summary>
    private static void Normalise(Span<Vector512<float>> metrics)
    {
        Vector512<float> shift = Vector512.Create(metrics[0].ToScalar());
        foreach (ref Vector512<float> metric in metrics)
        {
            metric -= shift;
        }
    }

    private Span<Vector512<float>> Forward(int step) => _forward.AsSpan(step * _backward.Length, _backward.Length);

    private void RunForward(ReadOnlySpan<float> llrs)
    {
        trellis.StartAtZero(_forward);
        for (int step = 0; step < _steps; step++)
        {
            ReadOnlySpan<float> received = llrs.Slice(step * trellis.Outputs, trellis.Outputs);
            Span<Vector512<float>> current = Forward(step), next = Forward(step + 1);
            for (int v = 0; v < next.Length; v++)
            {
                next[v] = TSum.Add(
                    trellis.AtOrigins(current, v, 0) + (trellis.Correlate(received, v, 0) * 0.5f),
                    trellis.AtOrigins(current, v, 1) + (trellis.Correlate(received, v, 1) * 0.5f));
            }

            Normalise(next);
        }
    }

    /// <summary>State s is left by the branches 2 s and 2 s + 1.</summary>
    private void StepBack()
    {
        int perVector = Math.Min(trellis.States, VectorMath.Lanes);
        Vector512<int> branches = (Vector512<int>.Indices & Vector512.Create(perVector - 1)) << 1;
        Vector512<int> even = branches + ((branches & Vector512.Create(perVector)) * ((VectorMath.Lanes / perVector) - 1));
        for (int v = 0; v < _backward.Length; v++)
        {
            Vector512<float> low = _onward[2 * v], high = _onward[(2 * v) + 1];
            _backward[v] = TSum.Add(VectorLanes.Permute(low, high, even), VectorLanes.Permute(low, high, even + Vector512<int>.One));
        }

        Normalise(_backward);
    }

    private float Posterior(int output)
    {
        Vector512<float> impossible = Vector512.Create(ILogSum.Impossible), zeros = impossible, ones = impossible;
        for (int group = 0; group < _through.Length; group++)
        {
            Vector512<float> isOne = Vector512.LessThan(trellis.Signs[(group * (trellis.Outputs + 1)) + output], Vector512<float>.Zero);
            Vector512<float> asZero = Vector512.ConditionalSelect(isOne, impossible, _through[group]);
            Vector512<float> asOne = Vector512.ConditionalSelect(isOne, _through[group], impossible);
            zeros = group == 0 ? asZero : TSum.Add(zeros, asZero);
            ones = group == 0 ? asOne : TSum.Add(ones, asOne);
        }

        return TSum.AddLanes(zeros) - TSum.AddLanes(ones);
    }
}
