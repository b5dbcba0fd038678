using NetSim.Phy.Coding;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Links;

/// <summary>Empty symbols before and after a frame's content, which its early and late echoes fall into.</summary>
internal readonly record struct Margins(int Head, int Tail)
{
    public int Symbols => Head + Tail;
}

/// <summary>
/// Where data and pilots lie on a waveform's grid. A cell holds one symbol: it is one point, or on a real grid two
/// points half a symbol apart, for the real and the imaginary part. Cells that are left over stay empty. Immutable.
/// </summary>
internal sealed class FrameLayout
{
    private readonly int _subcarriers;
    private readonly int _parts;
    private readonly int _head;
    private readonly bool _halfShared;
    private readonly PilotSequences _sequences;

    public FrameLayout(IWaveform waveform, PacketDesign packet, PilotPlan pilots, Margins margins)
    {
        (_subcarriers, _parts, _head) = (waveform.Subcarriers, waveform.IsRealValued ? 2 : 1, margins.Head);
        int symbols = (waveform.Symbols / _parts) - margins.Symbols;
        ArgumentOutOfRangeException.ThrowIfLessThan(symbols, SymbolsNeeded(_subcarriers, packet, pilots.Count));
        Points = _subcarriers * waveform.Symbols;
        Pilots = pilots.Count;
        _sequences = new PilotSequences(Pilots, pilots.HalfShared);
        _halfShared = pilots.HalfShared;
        int[] pilotCells = pilots.Cells(_subcarriers, symbols);
        PilotPoints = PointsOf(pilotCells, _parts);

        Constellation constellation = packet.Mapping.Constellation;
        bool isReal = constellation.BitsPerSymbol == 1;
        PointsPerSymbol = isReal ? 1 : _parts;
        PointConstellation = PointsPerSymbol == 1 ? constellation : constellation.Axis;
        HasRealData = isReal || waveform.IsRealValued;
        Runs = packet.Mapping.Differential ? DifferentialRuns(packet.Symbols) : [];
        DataPoints = PointsOf(
            packet.Mapping.Differential
                ? Runs.SelectMany((length, subcarrier) => Enumerable.Range(0, length).Select(symbol => (symbol * _subcarriers) + subcarrier))
                : Enumerable.Range(0, _subcarriers * symbols).Where(cell => Array.BinarySearch(pilotCells, cell) < 0).Take(packet.Symbols),
            PointsPerSymbol);
        DataVariance = new float[VectorMath.Padded(Points)];
        foreach (int point in DataPoints)
        {
            DataVariance[point] = 1f / PointsPerSymbol;
        }
    }

    public int Points { get; }

    /// <summary>Pilot symbols.</summary>
    public int Pilots { get; }

    public int[] PilotPoints { get; }

    /// <summary>In the order of the mapper's output, reference symbols included.</summary>
    public int[] DataPoints { get; }

    /// <summary>2 where the parts of a data symbol lie in two real points.</summary>
    public int PointsPerSymbol { get; }

    /// <summary>What one data point carries; null for 8-PSK on a real grid, whose parts share their bits.</summary>
    public Constellation? PointConstellation { get; }

    public bool HasRealData { get; }

    /// <summary>Of each point before anything is known of the data; 0 for pilots and empty points. Padded.</summary>
    public float[] DataVariance { get; }

    /// <summary>Under differential mapping, the symbols along time on each sub-carrier in use, its reference included.</summary>
    public int[] Runs { get; }

    /// <summary>Symbols of unit energy in a frame.</summary>
    public int SentSymbols => Pilots + (DataPoints.Length / PointsPerSymbol);

    /// <summary>The least length of a grid, in whole symbols, that holds the frame without its margins.</summary>
    public static int SymbolsNeeded(int subcarriers, PacketDesign packet, int pilots) =>
        (int)((packet.Symbols + (long)pilots + subcarriers - 1) / subcarriers) + (packet.Mapping.Differential ? 1 : 0);

    /// <summary>Writes a sender's pilots and leaves the other points as they are.</summary>
    public void PlacePilots(int sender, ComplexSpan grid)
    {
        var block = new ComplexSpan(stackalloc float[VectorMath.Lanes], stackalloc float[VectorMath.Lanes]);
        for (int start = 0; start < Pilots; start += VectorMath.Lanes)
        {
            _sequences.Block(sender, start).Store(block, 0);
            Place(block.Slice(0, Math.Min(VectorMath.Lanes, Pilots - start)), PilotPoints.AsSpan(start * _parts), _parts, grid);
        }
    }

    /// <summary>Writes the pilots that all senders have in common to an empty grid: half of them, or all of a lone sender's.</summary>
    public void PlaceSharedPilots(ComplexSpan grid)
    {
        PlacePilots(0, grid);
        for (int index = 0; _halfShared && index < PilotPoints.Length; index++)
        {
            if (index / _parts % 2 == 1)
            {
                grid[PilotPoints[index]] = 0;
            }
        }
    }

    /// <summary>Writes the data symbols and leaves the other points as they are.</summary>
    public void PlaceData(ComplexSpan symbols, ComplexSpan grid) => Place(symbols, DataPoints, PointsPerSymbol, grid);

    private static void Place(ComplexSpan symbols, ReadOnlySpan<int> points, int parts, ComplexSpan grid)
    {
        Span<float> re = grid.Re, im = parts == 1 ? grid.Im : grid.Re;
        for (int i = 0, first = 0; i < symbols.Length; i++, first += parts)
        {
            re[points[first]] = symbols.Re[i];
            im[points[first + parts - 1]] = symbols.Im[i];
        }
    }

    private int[] DifferentialRuns(int dataSymbols) =>
        [.. Enumerable.Range(0, Math.Min(_subcarriers, dataSymbols)).Select(subcarrier => 1 + ((dataSymbols + _subcarriers - 1 - subcarrier) / _subcarriers))];

    private int[] PointsOf(IEnumerable<int> cells, int parts) =>
        [.. cells.SelectMany(cell => Enumerable.Range(0, parts).Select(part => (((((cell / _subcarriers) + _head) * _parts) + part) * _subcarriers) + (cell % _subcarriers)))];
}
