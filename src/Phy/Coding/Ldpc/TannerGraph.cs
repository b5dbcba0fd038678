using NetSim.Phy.Numerics;

namespace NetSim.Phy.Coding.Ldpc;

/// <summary>
/// A parity-check matrix with its encoder, and its edges laid out for sixteen checks at a time. Immutable, and the costly
/// part of a code, so all decoder settings share one.
/// </summary>
internal sealed class TannerGraph
{
    public TannerGraph(ParityCheckMatrix matrix)
    {
        Matrix = matrix;
        Encoder = new SystematicEncoder(matrix);
        Layers = new EdgeGroups(InLayers(matrix), padding: PaddedColumns);
        Checks = new EdgeGroups(matrix.Rows.OrderBy(row => row.Length).Chunk(VectorMath.Lanes), padding: PaddedColumns);
        ILookup<int, int> edgesOf = Enumerable.Range(0, Checks.Targets.Length).ToLookup(edge => Checks.Targets[edge]);
        Variables = new EdgeGroups(Enumerable.Range(0, matrix.Columns).Select(column => edgesOf[column].ToArray()).Chunk(VectorMath.Lanes), padding: Checks.Targets.Length);
    }

    public ParityCheckMatrix Matrix { get; }

    public SystematicEncoder Encoder { get; }

    /// <summary>The columns rounded up to whole vectors. Lanes without an edge point to this position.</summary>
    public int PaddedColumns => VectorMath.Padded(Matrix.Columns);

    /// <summary>The variables of each check, in groups that share none and that act as the rows would in their own order.</summary>
    public EdgeGroups Layers { get; }

    /// <summary>The variables of each check, in groups of like degree.</summary>
    public EdgeGroups Checks { get; }

    /// <summary>For each variable in order, its edges as positions in <see cref="Checks"/>; the padding is the one after the last.</summary>
    public EdgeGroups Variables { get; }

    /// <summary>Each row joins the first group with room that comes after all earlier rows on its variables.</summary>
    private static IEnumerable<int[][]> InLayers(ParityCheckMatrix matrix)
    {
        List<List<int[]>> groups = [];
        int[] freeFrom = new int[matrix.Columns];
        foreach (int[] row in matrix.Rows.Where(row => row.Length > 0))
        {
            int group = row.Max(column => freeFrom[column]);
            while (group < groups.Count && groups[group].Count == VectorMath.Lanes)
            {
                group++;
            }

            if (group == groups.Count)
            {
                groups.Add([]);
            }

            groups[group].Add(row);
            Array.ForEach(row, column => freeFrom[column] = group + 1);
        }

        return groups.Select(group => group.ToArray());
    }
}
