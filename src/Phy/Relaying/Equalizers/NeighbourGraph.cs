using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Relaying.Equalizers;

/// <summary>
/// The edges of the equalizer's factor graph. A variable is the pair of values that two terminals sent in one data
/// point. It is joined to the observations where either terminal's point is strongest, at every antenna.
/// </summary>
/// <remarks>
/// Observations of like degree are put in groups of sixteen, one to a lane. A group has a slot for each edge,
/// strongest first; lanes that lack an edge are joined with a gain of zero to a spare variable.
/// </remarks>
internal sealed class NeighbourGraph(int[] dataPoints, int neighbours)
{
    private readonly List<Edge> _edges = [];
    private float[] _least = [];
    private float[] _powers = [];
    private int[] _offsets = [];
    private int[] _starts = [];
    private int[] _filled = [];
    private Edge[] _sorted = [];
    private long[] _order = [];
    private int[] _observations = [];
    private int[] _slotStarts = [];
    private int[] _variables = [];
    private float[] _gains = [];

    public int Groups { get; private set; }

    public int Slots => _slotStarts[Groups];

    /// <summary>The variable that fills lanes without an edge.</summary>
    public int Spare => dataPoints.Length;

    /// <summary>A group's observations as antenna times points plus point; -1 in unused lanes.</summary>
    public ReadOnlySpan<int> Observations(int group) => _observations.AsSpan(group * VectorMath.Lanes, VectorMath.Lanes);

    public (int First, int Count) SlotsOf(int group) => (_slotStarts[group], _slotStarts[group + 1] - _slotStarts[group]);

    public ReadOnlySpan<int> Variables(int slot) => _variables.AsSpan(slot * VectorMath.Lanes, VectorMath.Lanes);

    public ComplexLanes Gain(int slot, int terminal) => ComplexLanes.Load(ref _gains[((2 * slot) + terminal) * 2 * VectorMath.Lanes], VectorMath.Lanes);

    /// <param name="channels">For each of the two terminals, its matrix to each antenna.</param>
    /// <param name="floor">Coefficients of less power never become edges.</param>
    public void Build(GridMatrix[][] channels, float floor)
    {
        int points = channels[0][0].Size, kept = Math.Clamp(Math.Max(Diagonals(channels[0]), Diagonals(channels[1])), 1, neighbours);
        Lanes.Scratch(ref _powers, checked(2 * points * kept)).Clear();
        Lanes.Scratch(ref _offsets, 2 * points * kept);
        for (int terminal = 0; terminal < 2; terminal++)
        {
            FindStrongest(channels[terminal], floor, kept, _powers.AsSpan(terminal * points * kept), _offsets.AsSpan(terminal * points * kept));
        }

        ListEdges(channels, kept);
        SortEdges(points * channels[0].Length);
        Arrange(points * channels[0].Length);
    }

    private static int Diagonals(GridMatrix[] matrices)
    {
        int count = 0;
        foreach (GridMatrix matrix in matrices)
        {
            count += matrix.Offsets.Length;
        }

        return count;
    }

    private static bool IsInEarlier(GridMatrix[] matrices, int antenna, int offset)
    {
        for (int earlier = 0; earlier < antenna; earlier++)
        {
            if (matrices[earlier].Find(offset) is not null)
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> PowerOfColumns(GridMatrix[] matrices, int offset, int firstColumn)
    {
        Vector512<float> power = default;
        foreach (GridMatrix matrix in matrices)
        {
            if (matrix.Find(offset) is { } diagonal)
            {
                power += new ComplexLanes(Lanes.Load(diagonal.Re, firstColumn - offset), Lanes.Load(diagonal.Im, firstColumn - offset)).Power();
            }
        }

        return power;
    }

    /// <summary>Keeps, for each data point, the offsets of its strongest coefficients in falling order of power.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindStrongest(GridMatrix[] matrices, float floor, int kept, Span<float> powers, Span<int> offsets)
    {
        Span<float> least = Lanes.Scratch(ref _least, VectorMath.Padded(matrices[0].Size));
        least.Fill(float.PositiveInfinity);
        foreach (int point in dataPoints)
        {
            least[point] = floor;
        }

        for (int antenna = 0; antenna < matrices.Length; antenna++)
        {
            foreach (int offset in matrices[antenna].Offsets)
            {
                for (int start = IsInEarlier(matrices, antenna, offset) ? least.Length : 0; start < least.Length; start += VectorMath.Lanes)
                {
                    Vector512<float> power = PowerOfColumns(matrices, offset, start);
                    for (ulong stronger = Vector512.GreaterThan(power, Lanes.Load(least, start)).ExtractMostSignificantBits(); stronger != 0; stronger &= stronger - 1)
                    {
                        int lane = BitOperations.TrailingZeroCount(stronger), first = (start + lane) * kept, place = first + kept - 1;
                        float value = power[lane];
                        for (; place > first && powers[place - 1] < value; place--)
                        {
                            (powers[place], offsets[place]) = (powers[place - 1], offsets[place - 1]);
                        }

                        (powers[place], offsets[place]) = (value, offset);
                        least[start + lane] = Math.Max(floor, powers[first + kept - 1]);
                    }
                }
            }
        }
    }

    private void ListEdges(GridMatrix[][] channels, int kept)
    {
        _edges.Clear();
        int points = channels[0][0].Size;
        for (int variable = 0; variable < dataPoints.Length; variable++)
        {
            int point = dataPoints[variable];
            ReadOnlySpan<int> listed = [];
            for (int terminal = 0; terminal < 2; terminal++)
            {
                int first = ((terminal * points) + point) * kept, count = _powers.AsSpan(first, kept).IndexOf(0);
                ReadOnlySpan<int> chosen = _offsets.AsSpan(first, count < 0 ? kept : count);
                foreach (int offset in chosen)
                {
                    for (int antenna = listed.Contains(offset) ? channels[0].Length : 0; antenna < channels[0].Length; antenna++)
                    {
                        int row = point - offset;
                        _edges.Add(new Edge((antenna * points) + row, variable, channels[0][antenna][row, point], channels[1][antenna][row, point]));
                    }
                }

                listed = chosen;
            }
        }
    }

    /// <summary>By observation, and the strongest first within each.</summary>
    private void SortEdges(int observations)
    {
        Span<int> starts = Lanes.Scratch(ref _starts, observations + 1), filled = Lanes.Scratch(ref _filled, observations);
        Span<Edge> sorted = Lanes.Scratch(ref _sorted, _edges.Count);
        starts.Clear();
        foreach (Edge edge in _edges)
        {
            starts[edge.Observation + 1]++;
        }

        for (int observation = 0; observation < observations; observation++)
        {
            filled[observation] = starts[observation];
            starts[observation + 1] += starts[observation];
        }

        foreach (Edge edge in _edges)
        {
            int place = filled[edge.Observation]++;
            for (; place > starts[edge.Observation] && sorted[place - 1].Power < edge.Power; place--)
            {
                sorted[place] = sorted[place - 1];
            }

            sorted[place] = edge;
        }
    }

    private void Arrange(int observations)
    {
        Span<long> order = Lanes.Scratch(ref _order, observations);
        int used = 0;
        for (int observation = 0; observation < observations; observation++)
        {
            if (Degree(observation) > 0)
            {
                order[used++] = ((long)-Degree(observation) << 32) + observation;
            }
        }

        order[..used].Sort();
        Groups = VectorMath.Padded(used) / VectorMath.Lanes;
        Lanes.Scratch(ref _observations, Groups * VectorMath.Lanes).Fill(-1);
        Lanes.Scratch(ref _slotStarts, Groups + 1)[0] = 0;
        for (int group = 0; group < Groups; group++)
        {
            _slotStarts[group + 1] = _slotStarts[group] + Degree((int)order[group * VectorMath.Lanes]);
        }

        Lanes.Scratch(ref _variables, Slots * VectorMath.Lanes).Fill(Spare);
        Lanes.Scratch(ref _gains, Slots * 4 * VectorMath.Lanes).Clear();
        for (int index = 0; index < used; index++)
        {
            (int group, int lane) = Math.DivRem(index, VectorMath.Lanes);
            int observation = _observations[index] = (int)order[index], slot = _slotStarts[group];
            foreach (Edge edge in _sorted.AsSpan(_starts[observation], Degree(observation)))
            {
                Span<float> gains = _gains.AsSpan((slot * 4 * VectorMath.Lanes) + lane);
                (gains[0], gains[VectorMath.Lanes], gains[2 * VectorMath.Lanes], gains[3 * VectorMath.Lanes]) = edge.Gains;
                _variables[(slot++ * VectorMath.Lanes) + lane] = edge.Variable;
            }
        }
    }

    private int Degree(int observation) => _starts[observation + 1] - _starts[observation];

    private readonly struct Edge(int observation, int variable, Complex first, Complex second)
    {
        public int Observation => observation;

        public int Variable => variable;

        public (float, float, float, float) Gains { get; } = ((float)first.Real, (float)first.Imaginary, (float)second.Real, (float)second.Imaginary);

        public float Power { get; } = (float)((first * Complex.Conjugate(first)) + (second * Complex.Conjugate(second))).Real;
    }
}
