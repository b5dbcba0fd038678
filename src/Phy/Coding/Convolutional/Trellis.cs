using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Coding.Convolutional;

/// <summary>
/// One section of the trellis of a rate-1/n shift register. A branch is named by the register's content, the newest bit
/// lowest: branch r leads from state r / 2 to state r mod <see cref="States"/>. Immutable.
/// </summary>
internal sealed class Trellis
{
    public const int MaxOutputs = 8;
    public const int MaxMemory = 14;

    private readonly int[] _taps;
    private readonly int _feedbackTaps;

    /// <param name="generators">One for each output. The highest bit of the longest multiplies the newest bit.</param>
    /// <param name="feedback">Of a recursive code, as long as the longest generator; an output with this generator is systematic. Otherwise 0.</param>
    public Trellis(IReadOnlyList<int> generators, int feedback = 0)
    {
        Memory = BitOperations.Log2((uint)Math.Max(generators.Max(), feedback));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(generators.Count, MaxOutputs);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Memory, MaxMemory);
        ArgumentOutOfRangeException.ThrowIfZero(Memory);
        _taps = [.. generators.Select(NewestLowest)];
        _feedbackTaps = feedback == 0 ? 1 : NewestLowest(feedback);
        ArgumentOutOfRangeException.ThrowIfZero(_feedbackTaps & 1, nameof(feedback));
        Inputs = [.. Enumerable.Range(0, 2 * States).Select(branch => (byte)Parity(branch & _feedbackTaps))];
        OutputBytes = [.. Enumerable.Range(0, 2 * States).Select(branch => _taps.Select((taps, j) => (ulong)Parity(branch & taps) << (8 * j)).Aggregate((a, b) => a | b))];
        Labels = [.. Enumerable.Range(0, 2 * Vectors).Select(group => ByLane(group, branch => _taps.Select((taps, j) => Parity(branch & taps) << j).Sum()))];
        Signs =
        [
            .. from index in Enumerable.Range(0, 2 * Vectors)
               from taps in _taps.Append(_feedbackTaps)
               select Vector512.ConvertToSingle(ByLane(index, branch => 1 - (2 * Parity(branch & taps)))),
        ];
        Vector512<int> lanes = Vector512<int>.Indices, lowered = (lanes & Vector512.Create(States - 1)) >> 1;
        Origins = [lowered, lowered + Vector512.Create(Math.Min(States, VectorMath.Lanes) / 2)];
        int[] newestBits = [0, 1];
        Ends = [.. newestBits.Select(newest => ((lanes << 1) | Vector512.Create(newest)) & Vector512.Create(States - 1))];
        LeavingSigns = [.. from newest in newestBits from taps in _taps select Vector512.ConvertToSingle(ByLane(0, state => 1 - (2 * Parity(((state << 1) | newest) & taps))))];
    }

    public int Memory { get; }

    public int States => 1 << Memory;

    public int Outputs => _taps.Length;

    /// <summary>For each output, the bits of the register that it sums, the newest lowest.</summary>
    public ReadOnlySpan<int> Taps => _taps;

    public bool IsRecursive => _feedbackTaps != 1;

    /// <summary>Vectors that hold a metric for each state. Fewer than sixteen states repeat across the lanes.</summary>
    public int Vectors => Math.Max(1, States / VectorMath.Lanes);

    /// <summary>The data bit of each branch.</summary>
    public byte[] Inputs { get; }

    /// <summary>The coded bits of each branch, one to a byte and the first lowest.</summary>
    public ulong[] OutputBytes { get; }

    /// <summary>The coded bits of each branch, the first lowest, by vector of end states and then by oldest bit.</summary>
    public Vector512<int>[] Labels { get; }

    /// <summary>+1 for a 0 and -1 for a 1, by vector of end states, then by oldest bit, then by output with the data bit last.</summary>
    public Vector512<float>[] Signs { get; }

    /// <summary>The lanes where branches start: in the lower and in the upper half of a vector.</summary>
    public Vector512<int>[] Origins { get; }

    /// <summary>The states in which the branches from the first vector of states end, by newest bit.</summary>
    public Vector512<int>[] Ends { get; }

    /// <summary>The signs of those branches' coded bits, by newest bit and then by output.</summary>
    public Vector512<float>[] LeavingSigns { get; }

    /// <summary>The branch that a data bit takes from a state.</summary>
    public int Branch(int state, int bit) => (state << 1) | (bit ^ Inputs[state << 1]);

    /// <summary>Writes the metrics of a register known to be empty.</summary>
    public void StartAtZero(Span<Vector512<float>> metrics)
    {
        Span<float> values = VectorLanes.Floats(metrics[..Vectors]);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (i & (States - 1)) == 0 ? 0 : ILogSum.Impossible;
        }
    }

    /// <summary>The metrics of the states from which branches with this oldest bit lead into a vector of end states.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> AtOrigins(ReadOnlySpan<Vector512<float>> metrics, int vector, int oldest)
    {
        int half = vector + (oldest * metrics.Length);
        return VectorLanes.Permute(metrics[half >> 1], Origins[half & 1]);
    }

    /// <summary>The correlation of those branches' coded bits with the ratios of one step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> Correlate(ReadOnlySpan<float> llrs, int vector, int oldest)
    {
        ReadOnlySpan<Vector512<float>> signs = Signs.AsSpan(((2 * vector) + oldest) * (llrs.Length + 1), llrs.Length);
        Vector512<float> sum = signs[0] * llrs[0];
        for (int j = 1; j < signs.Length; j++)
        {
            sum += signs[j] * llrs[j];
        }

        return sum;
    }

    private static int Parity(int bits) => BitOperations.PopCount((uint)bits) & 1;

    private Vector512<int> ByLane(int group, Func<int, int> ofBranch) =>
        Vector512.Create([.. Enumerable.Range(group / 2 * VectorMath.Lanes, VectorMath.Lanes).Select(state => ofBranch((state % States) + (group % 2 * States)))]);

    private int NewestLowest(int generator) => Enumerable.Range(0, Memory + 1).Sum(delay => ((generator >> (Memory - delay)) & 1) << delay);
}
