namespace NetSim.Phy.Coding.Turbo;

/// <summary>The almost regular permutation (P i + S(i mod Q)) mod K.</summary>
internal static class ArpInterleaver
{
    /// <returns>For each position in the second encoder's input, the data bit that goes there; null if that is no permutation.</returns>
    public static int[]? Create(int size, int period, IReadOnlyList<int> shifts)
    {
        int[] order = [.. Enumerable.Range(0, size).Select(i => (int)((((long)period * i) + shifts[i % shifts.Count]) % size))];
        return order.Distinct().Count() == size ? order : null;
    }
}
