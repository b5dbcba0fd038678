using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// Chips of equal magnitude whose phases are chosen to keep the largest correlation between two sequences small: a
/// projected gradient descent on the sum of |s_u^H s_v|^18. The set depends on its size alone; each replication deals it out anew.
/// </summary>
internal sealed class LowCoherenceSequences(int length) : SequenceFamily(length)
{
    private static readonly ConcurrentDictionary<(int Length, int Count), Lazy<ComplexMatrix>> Designs = new();

    /// <summary>The work of the design grows with the length and the square of the count.</summary>
    public override int Capacity => Math.Min(4096, (int)Math.Sqrt((1 << 30) / Length));

    public override ChipSource Draw(RandomKey key, int count)
    {
        ComplexMatrix sequences = Designs.GetOrAdd((Length, count), size => new(() => Design(size.Length, size.Count))).Value;
        int[] order = [.. Enumerable.Range(0, count)];
        RandomStream random = key.Stream();
        random.Shuffle<int>(order);
        return (_, index, chips) => sequences.Row(order[index]).CopyTo(chips);
    }

    private static ComplexMatrix Design(int length, int count)
    {
        ComplexMatrix sequences = new(count, length), adjoint = new(), correlations = new(1, count), gradient = new(1, length);
        ChipSource start = new RandomPhaseSequences(length).Draw(default, count);
        for (int u = 0; u < count; u++)
        {
            start(0, u, sequences.Row(u));
            EqualizeMagnitudes(sequences.Row(u), length);
        }

        adjoint.SetAdjoint(sequences);
        int sweeps = (int)Math.Clamp(4e9 / ((double)count * count * length), 20, 400);
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            double step = 0.3 * (sweeps - sweep) / sweeps / Math.Sqrt(length);
            for (int u = 0; u < count; u++)
            {
                ComplexSpan sequence = sequences.Row(u), weights = correlations.Row(0), slope = gradient.Row(0);
                RowKernels.Combine(sequence, adjoint, weights);
                weights[u] = 0;
                StressTheLargest(weights);
                RowKernels.Combine(weights, sequences, slope);
                RowKernels.AddScaled(slope, -RowKernels.Dot(sequence, slope), sequence);
                RowKernels.AddScaled(sequence, -step / Math.Sqrt(RowKernels.Energy(slope) + 1e-30), slope);
                EqualizeMagnitudes(sequence, length);
                for (int chip = 0; chip < length; chip++)
                {
                    adjoint[chip, u] = Complex.Conjugate(sequence[chip]);
                }
            }
        }

        return sequences;
    }

    /// <summary>c becomes c (|c| / largest)^16.</summary>
    private static void StressTheLargest(ComplexSpan correlations)
    {
        float largest = 1e-20f;
        for (int i = 0; i < correlations.Length; i++)
        {
            largest = Math.Max(largest, (correlations.Re[i] * correlations.Re[i]) + (correlations.Im[i] * correlations.Im[i]));
        }

        for (int i = 0; i < correlations.Length; i += VectorMath.Lanes)
        {
            var values = ComplexLanes.Load(correlations, i);
            Vector512<float> weight = Vector512.Max(values.Power() / largest, Vector512.Create(0.01f));
            weight *= weight;
            weight *= weight;
            (values * (weight * weight)).Store(correlations, i);
        }
    }

    private static void EqualizeMagnitudes(ComplexSpan sequence, int length)
    {
        sequence.Slice(length, sequence.Length - length).Clear();
        for (int chip = 0; chip < length; chip++)
        {
            sequence[chip] /= sequence[chip].Magnitude * Math.Sqrt(length);
        }
    }
}
