using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Coding.Ldpc;
using static NetSim.Phy.Relaying.PairBeliefs;

namespace NetSim.Phy.Relaying;

/// <summary>
/// Sum-product on the graph of an LDPC code whose variables are the pairs of two words' bits. Both words meet each check,
/// so the pairs on a check add up to (0, 0). Messages are <see cref="PairBelief"/> vectors, and four nodes of one degree
/// are updated at a time.
/// </summary>
internal sealed class PairSumProduct
{
    // The transform subtracts, so smaller shares of a check's message, whose sum is 4, are rounding noise.
    private const float LeastMessage = 1e-6f;

    private readonly bool _layered;

    // For each group of checks and each of its edges, the variables; for each group of variables, the messages to them.
    private readonly Places[][] _checks;
    private readonly (Places Variables, Places[] Messages)[] _variables;
    private readonly Vector512<float>[] _messages;
    private readonly (Vector512<float> Incoming, Vector512<float> Spectrum, Vector512<float> Before)[] _edges;

    public PairSumProduct(ParityCheckMatrix matrix, bool layered)
    {
        _layered = layered;
        (Intrinsic, Extrinsic) = (new Vector128<float>[matrix.Columns], new Vector128<float>[matrix.Columns]);
        int[][] rows = [.. matrix.Rows];
        int[][] groups = layered ? GroupInOrder(rows) : GroupByDegree(rows.Length, row => rows[row].Length);
        _checks = [.. groups.Select(group => rows[group[0]].Select((_, edge) => Places.Of(group, row => rows[row][edge])).ToArray())];
        _messages = new Vector512<float>[_checks.Sum(edges => edges.Length)];
        _edges = new (Vector512<float>, Vector512<float>, Vector512<float>)[rows.Max(row => row.Length)];

        List<int>[] messagesTo = MessagesToEachVariable(rows, groups, matrix.Columns);
        _variables =
        [
            .. GroupByDegree(matrix.Columns, column => messagesTo[column].Count).Select(group =>
                (Places.Of(group, column => column), messagesTo[group[0]].Select((_, edge) => Places.Of(group, column => messagesTo[column][edge])).ToArray())),
        ];
    }

    /// <summary>Input: what is known of each position from outside the code. It may change between iterations.</summary>
    public Vector128<float>[] Intrinsic { get; }

    /// <summary>Output: the product of the checks' messages to each position.</summary>
    public Vector128<float>[] Extrinsic { get; }

    public void Reset()
    {
        Array.Fill(_messages, Vector512<float>.One);
        Array.Fill(Extrinsic, Vector128<float>.One);
    }

    public void Iterate()
    {
        int first = 0;
        foreach (Places[] edges in _checks)
        {
            UpdateChecks(edges, _messages.AsSpan(first, edges.Length));
            first += edges.Length;
        }

        // The layered schedule has kept the products up to date, but forming them anew drops what the floors distorted.
        UpdateVariables();
    }

    private static int[][] GroupByDegree(int nodes, Func<int, int> degree) => [.. Enumerable.Range(0, nodes).GroupBy(degree).SelectMany(alike => alike.Chunk(Count))];

    /// <summary>Successive checks without a common variable give the same whether they are updated together or in turn.</summary>
    private static int[][] GroupInOrder(int[][] rows)
    {
        List<List<int>> groups = [];
        foreach ((int index, int[] row) in rows.Index())
        {
            if (groups is not [.., { Count: < Count } last] || last.Exists(other => rows[other].Length != row.Length || rows[other].AsSpan().ContainsAny(row)))
            {
                groups.Add([]);
            }

            groups[^1].Add(index);
        }

        return [.. groups.Select(group => group.ToArray())];
    }

    /// <summary>As indices of single beliefs among the messages, in the order of the checks.</summary>
    private static List<int>[] MessagesToEachVariable(int[][] rows, int[][] groups, int columns)
    {
        int[] firstOfRow = new int[rows.Length];
        int first = 0;
        foreach (int[] group in groups)
        {
            foreach ((int lane, int row) in group.Index())
            {
                firstOfRow[row] = first + lane;
            }

            first += Count * rows[group[0]].Length;
        }

        List<int>[] messages = [.. Enumerable.Range(0, columns).Select(_ => new List<int>())];
        foreach ((int row, int[] variables) in rows.Index())
        {
            foreach ((int edge, int column) in variables.Index())
            {
                messages[column].Add(firstOfRow[row] + (Count * edge));
            }
        }

        return messages;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateChecks(ReadOnlySpan<Places> variables, Span<Vector512<float>> messages)
    {
        Span<Vector128<float>> intrinsic = Intrinsic, extrinsic = Extrinsic;
        Span<(Vector512<float> Incoming, Vector512<float> Spectrum, Vector512<float> Before)> edges = _edges.AsSpan(0, variables.Length);
        Vector512<float> product = Vector512<float>.One;
        for (int i = 0; i < variables.Length; i++)
        {
            Vector512<float> others = Gather(extrinsic, variables[i]) / messages[i], spectrum = OverFirst(WalshHadamard(Gather(intrinsic, variables[i]) * others));
            edges[i].Incoming = others;
            edges[i].Spectrum = spectrum;
            edges[i].Before = product;
            product *= spectrum;
        }

        product = Vector512<float>.One;
        for (int i = variables.Length - 1; i >= 0; i--)
        {
            messages[i] = Vector512.MaxNative(WalshHadamard(edges[i].Before * product), Vector512.Create(LeastMessage));
            product *= edges[i].Spectrum;
            if (_layered)
            {
                Scatter(Normalised(edges[i].Incoming * messages[i]), extrinsic, variables[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateVariables()
    {
        Span<Vector128<float>> messages = MemoryMarshal.Cast<Vector512<float>, Vector128<float>>(_messages.AsSpan()), extrinsic = Extrinsic;
        foreach ((Places variables, Places[] edges) in _variables)
        {
            Vector512<float> product = Vector512<float>.One;
            foreach (ref readonly Places edge in edges.AsSpan())
            {
                product = Normalised(product * Gather(messages, edge));
            }

            Scatter(product, extrinsic, variables);
        }
    }
}
