using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Pilots;

/// <summary>How many cells of the grid hold pilots, and which. All senders of a kind of frame use the same cells.</summary>
/// <param name="Irregular">
/// Whether scattered pilots avoid a lattice. A lattice covers the grid best, but on it a frequency offset can pass
/// for another offset with another delay.
/// </param>
/// <param name="Run">On a single carrier, about how many scattered pilots follow each other, so that echoes of data miss some.</param>
/// <param name="HalfShared">Whether every other pilot is the same for all senders, so that one search finds the frames of them all.</param>
internal sealed record PilotPlan(int Count, PilotPattern Pattern = PilotPattern.Scattered, bool Irregular = false, int Run = 1, bool HalfShared = false)
{
    private const double GoldenRatio = 0.6180339887498949;
    private static readonly Purpose Placement = new("pilot placement");

    public static PilotPlan None { get; } = new(0);

    /// <summary>The cells, rising, with the sub-carrier running fastest.</summary>
    public int[] Cells(int subcarriers, int symbols)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Count, subcarriers * symbols);
        bool[] taken = new bool[subcarriers * symbols];
        int leading = Pattern switch { PilotPattern.Preamble => Count, PilotPattern.Mixed => Count / 2, _ => 0 };
        (int fullSymbols, int rest) = Math.DivRem(leading, subcarriers);
        taken.AsSpan(0, fullSymbols * subcarriers).Fill(true);
        for (int i = 0; i < rest; i++)
        {
            taken[(fullSymbols * subcarriers) + (int)((i + 0.5) * subcarriers / rest)] = true;
        }

        Scatter(Count - leading, subcarriers, fullSymbols, taken);
        return [.. Enumerable.Range(0, taken.Length).Where(cell => taken[cell])];
    }

    /// <summary>One pilot in each of as many equal stretches of time as there are pilots, and likewise along frequency.</summary>
    private void Scatter(int count, int subcarriers, int firstSymbol, bool[] taken)
    {
        RandomStream random = default(RandomKey).For(Placement).Stream();
        int[] strata = [.. Enumerable.Range(0, count)];
        random.Shuffle<int>(strata);
        int symbols = (taken.Length / subcarriers) - firstSymbol;
        int runs = subcarriers == 1 ? Math.Max(1, count / Run) : count;
        double[] jitter = new double[runs];
        foreach (ref double share in jitter.AsSpan())
        {
            share = Irregular && subcarriers == 1 ? random.NextDouble() : 0.5;
        }

        for (int i = 0; i < count; i++)
        {
            // The pilots of a run all aim at its first cell, and each takes the next free one.
            int run = (int)((long)i * runs / count);
            double time = (run + (jitter[run] * (runs == count ? 1 : 1 - ((double)count / symbols)))) / runs;
            double frequency = Irregular ? (strata[i] + 0.5) / count : i * GoldenRatio % 1;
            int cell = ((firstSymbol + (int)(time * symbols)) * subcarriers) + (int)(frequency * subcarriers);
            while (taken[cell])
            {
                cell = (cell + 1) % taken.Length;
            }

            taken[cell] = true;
        }
    }
}
