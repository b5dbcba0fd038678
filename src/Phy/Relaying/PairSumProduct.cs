using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Coding.Ldpc;

namespace NetSim.Phy.Relaying;

/// <summary>
/// Sum-product on the graph of an LDPC code whose variables are the pairs of two words' bits. Both words meet each check,
/// so the pairs on a check add up to (0, 0). Messages are <see cref="PairBelief"/> vectors.
/// </summary>
internal sealed class PairSumProduct(ParityCheckMatrix matrix, bool layered)
{
    // The transform subtracts, so smaller shares of a check's message, whose sum is 4, are rounding noise.
    private const float LeastMessage = 1e-6f;

    private readonly Vector128<float>[] _messages = new Vector128<float>[matrix.Edges];
    private readonly (Vector128<float> Incoming, Vector128<float> Spectrum, Vector128<float> Before)[] _edges =
        new (Vector128<float>, Vector128<float>, Vector128<float>)[matrix.Rows.Max(row => row.Length)];

    /// <summary>Input: what is known of each position from outside the code. It may change between iterations.</summary>
    public Vector128<float>[] Intrinsic { get; } = new Vector128<float>[matrix.Columns];

    /// <summary>Output: the product of the checks' messages to each position.</summary>
    public Vector128<float>[] Extrinsic { get; } = new Vector128<float>[matrix.Columns];

    public void Reset()
    {
        Array.Fill(_messages, Vector128<float>.One);
        Array.Fill(Extrinsic, Vector128<float>.One);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Iterate()
    {
        Vector128<float>[] extrinsic = Extrinsic;
        int edge = 0;
        foreach (int[] row in matrix.Rows)
        {
            UpdateCheck(row, _messages.AsSpan(edge, row.Length));
            edge += row.Length;
        }

        // The layered schedule has kept the products up to date, but forming them anew drops what the floors distorted.
        Array.Fill(extrinsic, Vector128<float>.One);
        edge = 0;
        foreach (int[] row in matrix.Rows)
        {
            foreach (int column in row)
            {
                extrinsic[column] = PairBelief.Normalised(extrinsic[column] * _messages[edge++]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateCheck(int[] row, Span<Vector128<float>> messages)
    {
        Vector128<float>[] intrinsic = Intrinsic, extrinsic = Extrinsic;
        Span<(Vector128<float> Incoming, Vector128<float> Spectrum, Vector128<float> Before)> edges = _edges.AsSpan(0, row.Length);
        Vector128<float> product = Vector128<float>.One;
        for (int i = 0; i < row.Length; i++)
        {
            Vector128<float> others = extrinsic[row[i]] / messages[i], spectrum = PairBelief.WalshHadamard(intrinsic[row[i]] * others);
            spectrum /= Vector128.Create(spectrum.ToScalar());
            edges[i].Incoming = others;
            edges[i].Spectrum = spectrum;
            edges[i].Before = product;
            product *= spectrum;
        }

        product = Vector128<float>.One;
        for (int i = row.Length - 1; i >= 0; i--)
        {
            messages[i] = Vector128.MaxNative(PairBelief.WalshHadamard(edges[i].Before * product), Vector128.Create(LeastMessage));
            product *= edges[i].Spectrum;
            if (layered)
            {
                extrinsic[row[i]] = PairBelief.Normalised(edges[i].Incoming * messages[i]);
            }
        }
    }
}
