using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Coding.Convolutional;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Coding.Turbo;

/// <summary>
/// Max-log-MAP for one constituent of a <see cref="TurboCode"/>, over the whole block and so without windowing loss. The
/// forward recursion runs in the lower eight lanes while the backward one runs in the upper eight. Once they have met
/// in the middle, each step finds the other's stored metrics and yields two posteriors.
/// </summary>
internal sealed class MaxLogMap(int steps, bool tailBiting)
{
    private const int States = 8;
    private const int StepsBetweenShifts = 16;

    private static readonly Vector512<int> Neighbours0 = ByLane(lane => Neighbour(lane, 0));
    private static readonly Vector512<int> Neighbours1 = ByLane(lane => Neighbour(lane, 1));

    // The sign of the parity bit on the branch with data bit 0. The state's other branch has the opposite of both bits.
    private static readonly Vector512<float> ParitySigns =
        Vector512.ConvertToSingle(ByLane(lane => 1 - (2 * (int)(TurboCode.Constituent.OutputBytes[Branch(lane, 0)] >> 8))));

    private readonly Vector512<float>[] _stored = new Vector512<float>[(steps + 1) / 2];
    private Vector512<float> _start;

    /// <summary>Input: the ratio of each step's data bit, prior included.</summary>
    public float[] Data { get; } = new float[steps];

    public float[] Parity { get; } = new float[steps];

    public float[] DataPosterior { get; } = new float[steps];

    public float[] ParityPosterior { get; } = new float[steps];

    /// <summary>Starts a word. In a tail-biting code each run then starts from the metrics at which the last one ended.</summary>
    public void Reset()
    {
        Vector512<float> atZero = Vector512.Equals(Vector512<int>.Indices & Vector512.Create(States - 1), Vector512<int>.Zero).AsSingle();
        _start = tailBiting ? default : Vector512.AndNot(Vector512.Create(ILogSum.Impossible), atZero);
    }

    /// <param name="withParity">Whether to fill <see cref="ParityPosterior"/> too.</param>
    public void Run(bool withParity)
    {
        float[] data = Data, parity = Parity, dataPosterior = DataPosterior, parityPosterior = ParityPosterior;
        Vector512<float>[] stored = _stored;
        Vector512<float> metrics = _start, signs = ParitySigns;
        Vector512<int> neighbours0 = Neighbours0, neighbours1 = Neighbours1;
        for (int ahead = 0, behind = data.Length - 1; ahead < data.Length; ahead++, behind--)
        {
            if (ahead <= behind)
            {
                stored[ahead] = Vector512.Create(metrics.GetUpper(), metrics.GetLower());
            }

            // Twice the branch metric, which the posteriors make up for.
            Vector512<float> branch = Halves(data[ahead], data[behind]) + (signs * Halves(parity[ahead], parity[behind]));
            Vector512<float> via0 = VectorLanes.Permute(metrics, neighbours0) + branch, via1 = VectorLanes.Permute(metrics, neighbours1) - branch;
            metrics = Vector512.MaxNative(via0, via1);
            if (ahead >= behind)
            {
                via0 += stored[behind];
                via1 += stored[behind];
                Posteriors(via0, via1, out dataPosterior[ahead], out dataPosterior[behind]);
                if (withParity)
                {
                    Vector512<float> flipped = Vector512.LessThan(signs, Vector512<float>.Zero);
                    Posteriors(Vector512.ConditionalSelect(flipped, via1, via0), Vector512.ConditionalSelect(flipped, via0, via1), out parityPosterior[ahead], out parityPosterior[behind]);
                }
            }

            if ((ahead & (StepsBetweenShifts - 1)) == StepsBetweenShifts - 1)
            {
                metrics -= VectorLanes.Permute(metrics, Vector512<int>.Indices & Vector512.Create(States));
            }
        }

        if (tailBiting)
        {
            _start = metrics;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Halves(float lower, float upper) => Vector512.Create(Vector256.Create(lower), Vector256.Create(upper));

    /// <summary>In each half, the best path with a 0 less the best with a 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Posteriors(Vector512<float> zeros, Vector512<float> ones, out float lower, out float upper)
    {
        Vector256<float> ahead = Fold(zeros.GetLower(), ones.GetLower()), behind = Fold(zeros.GetUpper(), ones.GetUpper());
        Vector256<float> best = Vector256.ConditionalSelect(Vector256.Create(-1, -1, 0, 0, -1, -1, 0, 0).AsSingle(), ahead, behind);
        best = Vector256.MaxNative(best, Vector256.Shuffle(best, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)));
        Vector128<float> ratios = (best.GetLower() - best.GetUpper()) * 0.5f;
        (lower, upper) = (ratios[0], ratios[2]);
    }

    /// <summary>Leaves two candidates, each twice, for the greatest of either vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Fold(Vector256<float> zeros, Vector256<float> ones)
    {
        Vector256<float> four = Vector256.MaxNative(zeros.WithUpper(ones.GetLower()), Vector256.Create(zeros.GetUpper(), ones.GetUpper()));
        return Vector256.MaxNative(four, Vector256.Shuffle(four, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)));
    }

    private static Vector512<int> ByLane(Func<int, int> value) => Vector512.Create([.. Enumerable.Range(0, VectorMath.Lanes).Select(value)]);

    /// <summary>The branch with this data bit that enters a forward lane's state, or leaves a backward lane's.</summary>
    private static int Branch(int lane, int bit)
    {
        Trellis trellis = TurboCode.Constituent;
        return lane >= States ? trellis.Branch(lane - States, bit) : trellis.Inputs[lane] == bit ? lane : lane + States;
    }

    private static int Neighbour(int lane, int bit) => lane < States ? Branch(lane, bit) >> 1 : States + (Branch(lane, bit) % States);
}
